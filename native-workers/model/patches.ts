import { studyError, type StudyPath } from '../../src-shared/errors.ts';
import type { PatchSelector } from '../../src-shared/study.ts';
import { boundsOf, dot, normalize, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { chordErrors } from '../geometry/faces.ts';
import {
  areaOf,
  boundsMeet,
  cornersOf,
  grow,
  noiseOf,
  normalOf,
  roundingOf,
  surfaceArea,
} from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { labelCount, membersOf, subsetOf, trianglesWhere } from '../geometry/topology.ts';
import { queryOf } from '../geometry/triangle-tree.ts';
import { windingNumber } from '../geometry/winding.ts';
import { imprintSheet, imprintSolid, type Imprint } from './imprint.ts';
import type { Patch } from './model.ts';
import { fileBytes, solidOf, type Sources } from './shapes.ts';
import { withEnclosedSlivers } from './sliver-faces.ts';

/** Slightly generous, so that a face at exactly 30° is taken whole. */
const FACING_COSINE = Math.cos(Math.PI / 6) - 1e-6;

/** Selects among the triangles of a surface whose faces are those of the design space, or later ones. */
type Selection = (surface: Surface) => Imprint;

/** Cuts the borders of all patches into `domain`, which is the `bonded` design space less the avoided regions. */
export async function selectPatches(
  selectors: Record<string, PatchSelector>,
  designSpace: Surface,
  domain: Surface,
  sources: Sources,
  bonded = designSpace,
): Promise<{ domain: Surface; patches: Patch[] }> {
  let surface = domain;
  let patches: Patch[] = [];
  for (const [name, selector] of Object.entries(selectors)) {
    const path = ['patches', name];
    const select = await selectionOf(selector, path, designSpace, sources);
    const { surface: cut, parents, chosen } = select(surface);
    if (chosen.length === 0) {
      if (domain !== bonded && select(bonded).chosen.length > 0)
        throw studyError(path, '"avoid" removes all of this patch.');
      if (bonded !== designSpace && select(designSpace).chosen.length > 0)
        throw studyError(
          path,
          'all of this patch lies in the play between two bodies, which are bonded. Choose a face that stays outside.',
        );
      throw studyError(path, whyEmpty(selector, designSpace));
    }
    if (cut !== surface) {
      patches = patches.map((patch) => {
        const members = new Set(patch.triangles);
        return { ...patch, triangles: Uint32Array.from(trianglesWhere(cut, (t) => members.has(parents[t]))) };
      });
    }
    patches.push({ name, triangles: Uint32Array.from(chosen) });
    surface = cut;
  }
  return { domain: surface, patches };
}

async function selectionOf(
  selector: PatchSelector,
  path: StudyPath,
  designSpace: Surface,
  sources: Sources,
): Promise<Selection> {
  const faceCount = labelCount(designSpace.faceIds);
  if ('faces' in selector) {
    const stray = selector.faces.findIndex((face) => face >= faceCount);
    if (stray < 0) return wholeFaces(withEnclosedSlivers(designSpace, selector.faces));
    const cause = `the design space has no face ${selector.faces[stray]}. Its faces are 0 to ${faceCount - 1}.`;
    throw studyError([...path, 'faces', stray], cause);
  }
  if ('facesWithin' in selector) {
    const shape = selector.facesWithin;
    const solid = await solidOf(shape, [...path, 'facesWithin'], sources);
    const faces = facesWithCornersIn(designSpace, solid);
    const convex = 'box' in shape || 'cylinder' in shape || 'sphere' in shape;
    return wholeFaces(
      withEnclosedSlivers(designSpace, convex ? faces : facesCoveredBy(designSpace, faces, solid)),
    );
  }
  if ('within' in selector) {
    const solid = await solidOf(selector.within, [...path, 'within'], sources);
    const facing = selector.facing && normalize(selector.facing);
    return (surface) =>
      imprintSolid(
        surface,
        solid,
        (t) =>
          surface.faceIds[t] < faceCount &&
          (!facing || dot(normalOf(cornersOf(surface, t)), facing) >= FACING_COSINE),
      );
  }
  const { loadSheet } = await import('./part.ts');
  const sheet = await loadSheet(selector.file, fileBytes(selector.file, path, sources), selector.units);
  return (surface) => {
    const imprint = imprintSheet(surface, sheet, (t) => surface.faceIds[t] < faceCount);
    const share = surfaceArea(subsetOf(imprint.surface, imprint.chosen)) / surfaceArea(sheet);
    if (Math.abs(share - 1) > 0.05) {
      sources.warnings.add(
        `Patch "${path[1]}" has ${Math.round(100 * share)}% of the area of ${selector.file}. Check that the file lies on the surface.`,
      );
    }
    return imprint;
  };
}

function wholeFaces(wanted: ReadonlySet<number>): Selection {
  return (surface) => ({
    surface,
    parents: Array.from(surface.faceIds.keys()),
    chosen: trianglesWhere(surface, (t) => wanted.has(surface.faceIds[t])),
  });
}

/** The faces with all their vertices inside a solid, or as near to it as the two tessellations can tell. */
function facesWithCornersIn(surface: Surface, solid: Surface): number[] {
  const query = queryOf(solid);
  const noise = 5 * noiseOf(surface.positions) + roundingOf(solid.positions);
  const solidErrors = chordErrors(solid);
  const slack = solidErrors.reduce((most, error) => Math.max(most, error));
  const bounds = boundsOf(solid.positions);
  return membersOf(surface.faceIds).flatMap((triangles, id) => {
    const first = pointAt(surface.positions, surface.triangles[3 * triangles[0]]);
    if (!boundsMeet(grow(bounds, 100 * noise + slack), { min: first, max: first })) return [];
    const face = subsetOf(surface, triangles);
    const tolerance = noise + chordErrors({ ...face, faceIds: new Uint32Array(triangles.length) })[0];
    for (let vertex = 0; vertex < face.positions.length / 3; vertex++) {
      const point = pointAt(face.positions, vertex);
      if (windingNumber(query, point) > 0) continue;
      const gap = query.closest(...point, 2 * (tolerance + slack));
      if (query.triangle < 0 || gap > tolerance + solidErrors[solid.faceIds[query.triangle]]) return [];
    }
    return [id];
  });
}

/** A solid that is not convex can hold a face's vertices and still miss its middle. */
function facesCoveredBy(surface: Surface, faces: number[], solid: Surface): number[] {
  const wanted = new Set(faces);
  const { surface: cut, chosen } = imprintSolid(surface, solid, (t) => wanted.has(surface.faceIds[t]));
  const areas = (triangles: Iterable<number>): Float64Array => {
    const sums = new Float64Array(labelCount(cut.faceIds));
    for (const t of triangles) sums[cut.faceIds[t]] += areaOf(cornersOf(cut, t));
    return sums;
  };
  const [covered, whole] = [areas(chosen), areas(cut.faceIds.keys())];
  return faces.filter((face) => covered[face] > 0.998 * whole[face]);
}

function whyEmpty(selector: PatchSelector, designSpace: Surface): string {
  const { min, max } = boundsOf(designSpace.positions);
  const show = (point: Vec3): string => `[${point.map((value) => Number(value.toFixed(3))).join(', ')}]`;
  let cause = 'The file does not lie on the surface.';
  if ('facesWithin' in selector)
    cause = 'No whole face lies inside the shape; "within" takes part of a face.';
  if ('within' in selector)
    cause = `No surface ${selector.facing ? 'that faces this way ' : ''}lies inside the shape.`;
  return `the patch selects nothing. ${cause} The design space spans ${show(min)} to ${show(max)} mm.`;
}
