import {
  add,
  boundsOf,
  distance,
  dot,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { CutMesh } from '../geometry/cut-mesh.ts';
import { chordErrors } from '../geometry/faces.ts';
import {
  areaOf,
  between,
  boundsAround,
  boundsMeet,
  centroidOf,
  cornersOf,
  diagonalOf,
  grow,
  noiseOf,
  normalOf,
  PARALLEL_COSINE,
  roundingOf,
  spread,
} from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { nextEdge, soupOf, triangleOf, trianglesWhere, twinsOf, type Soup } from '../geometry/topology.ts';
import { queryOf, type TreeQuery } from '../geometry/triangle-tree.ts';
import { windingNumber } from '../geometry/winding.ts';

/** A surface cut along the border of a selection. */
export interface Imprint {
  surface: Surface;
  /** For each triangle the one that it was cut from. */
  parents: number[];
  /** The selected triangles. */
  chosen: number[];
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 0);

/**
 * Selects what lies inside or on a solid, among the `eligible` triangles. "On" allows for the chords of both
 * tessellations, but only along the normal: where the solid crosses the surface, the border is exact.
 */
export function imprintSolid(
  surface: Surface,
  solid: Surface,
  eligible: (triangle: number) => boolean,
): Imprint {
  const noise = noiseOf(surface.positions) + roundingOf(solid.positions);
  const [ownErrors, solidErrors] = [chordErrors(surface), chordErrors(solid)];
  const reach = noise + STRAY * (largest(ownErrors) + largest(solidErrors));
  const query = queryOf(solid);
  const candidates = trianglesNear(surface, solid, reach).filter(eligible);
  const mesh = cutBy(surface, candidates, solid, query, noise, reach);

  const chosen = new Uint8Array(mesh.parents.length);
  const range = diagonalOf(surface.positions);
  const hoverAt: HoverAt = (piece, point) => {
    const parent = mesh.parents[piece];
    const across = facingTriangle(query, point, normalOf(cornersOf(surface, parent)), range);
    if (!across) return undefined;
    const face = solid.faceIds[across.triangle];
    return {
      face,
      gap: across.gap,
      tolerance: noise + ownErrors[surface.faceIds[parent]] + solidErrors[face],
    };
  };
  const near = new Map<number, Hover>();
  for (const piece of piecesOf(mesh, candidates)) {
    const centre = centroidOf(cornersOf(mesh, piece));
    const inside = windingNumber(query, centre) > 0;
    const hover = inside ? undefined : hoverAt(piece, centre);
    if (inside || (hover && hover.gap <= noise)) chosen[piece] = 1;
    else if (hover && hover.gap <= STRAY * hover.tolerance) near.set(piece, hover);
  }
  chooseCoincident(mesh, near, hoverAt, chosen);
  return mesh.finish(chosen);
}

/** A piece just outside the solid and parallel to one of its faces. */
interface Hover {
  face: number;
  tolerance: number;
  gap: number;
}

type HoverAt = (piece: number, point: Vec3) => Hover | undefined;

/** A region that touches the solid may stray this many tolerances from it, as a slightly skew pin does. */
const STRAY = 4;

/**
 * Chooses the regions that touch the solid and stay close to it. A narrow band that leads on to pieces farther
 * away is no such region: there the solid crosses the surface at a shallow angle.
 */
function chooseCoincident(
  mesh: CutMesh,
  near: Map<number, Hover>,
  hoverAt: HoverAt,
  chosen: Uint8Array,
): void {
  const visited = new Set<number>();
  for (const [seed, { gap, face, tolerance }] of near) {
    if (gap > tolerance || visited.has(seed)) continue;
    const region = [seed];
    visited.add(seed);
    let area = 0;
    let departure = 0;
    for (const member of region) {
      area += areaOf(cornersOf(mesh, member));
      for (const { piece, ends } of mesh.neighbours(member)) {
        if (chosen[piece] || visited.has(piece)) continue;
        if (near.get(piece)?.face === face) {
          visited.add(piece);
          region.push(piece);
          continue;
        }
        const justBeyond = between(between(...ends, 0.5), centroidOf(cornersOf(mesh, piece)), 0.05);
        if (hoverAt(piece, justBeyond)?.face === face) departure += distance(...ends);
      }
    }
    if (area >= 100 * STRAY * tolerance * departure) for (const member of region) chosen[member] = 1;
  }
}

/** Selects what a sheet of triangles covers, among the `eligible` triangles. The sheet may look either way. */
export function imprintSheet(
  surface: Surface,
  sheet: Soup,
  eligible: (triangle: number) => boolean,
): Imprint {
  const noise = noiseOf(surface.positions) + roundingOf(sheet.positions);
  const reach =
    1e-3 * diagonalOf(surface.positions) + largest(chordErrors(surface)) + largest(chordErrors(sheet));
  const candidates = trianglesNear(surface, sheet, reach).filter(eligible);
  const fence = fenceAround(sheet, reach);
  const mesh = cutBy(surface, candidates, fence, queryOf(fence), noise, reach);
  const query = queryOf(sheet);
  const chosen = new Uint8Array(mesh.parents.length);
  for (const piece of piecesOf(mesh, candidates)) {
    const normal = normalOf(cornersOf(surface, mesh.parents[piece]));
    if (facingTriangle(query, centroidOf(cornersOf(mesh, piece)), normal, reach)) chosen[piece] = 1;
  }
  return mesh.finish(chosen);
}

/** Walls that stand on the border of a sheet and reach `height` to either side of it. */
function fenceAround(sheet: Soup, height: number): Soup {
  const positions: number[] = [];
  const triangles: number[] = [];
  twinsOf(sheet.triangles).forEach((twin, h) => {
    if (twin >= 0) return;
    const up = scale(normalOf(cornersOf(sheet, triangleOf(h))), height);
    const [a, b] = [h, nextEdge(h)].map((corner) => pointAt(sheet.positions, sheet.triangles[corner]));
    const first = positions.length / 3;
    positions.push(...subtract(a, up), ...subtract(b, up), ...add(b, up), ...add(a, up));
    triangles.push(first, first + 1, first + 2, first, first + 2, first + 3);
  });
  return soupOf(positions, triangles);
}

function trianglesNear(surface: Surface, other: Soup, reach: number): number[] {
  const bounds = grow(boundsOf(other.positions), reach);
  return trianglesWhere(surface, (t) => boundsMeet(boundsAround(cornersOf(surface, t)), bounds));
}

function cutBy(
  surface: Surface,
  candidates: number[],
  blades: Soup,
  query: TreeQuery,
  noise: number,
  reach: number,
): CutMesh {
  const mesh = new CutMesh(surface, noise);
  for (const parent of candidates) {
    const { min, max } = grow(boundsAround(cornersOf(surface, parent)), reach);
    const near: number[] = [];
    query.overlapping(min, max, (blade) => near.push(blade));
    // Going round a circle in order would shave ever thinner slivers off one piece.
    near.sort((a, b) => spread(a)[0] - spread(b)[0]);
    for (const blade of near) mesh.cut(parent, cornersOf(blades, blade), reach);
  }
  return mesh;
}

function piecesOf(mesh: CutMesh, parents: number[]): number[] {
  const wanted = new Set(parents);
  return mesh.parents.flatMap((parent, piece) => (wanted.has(parent) ? [piece] : []));
}

/** The nearest triangle straight above or below a point, if it is about parallel to the surface there. */
function facingTriangle(
  query: TreeQuery,
  point: Vec3,
  normal: Vec3,
  range: number,
): { triangle: number; gap: number } | undefined {
  const [above, below] = [range, -range].map((step) => ({
    gap: range * query.cast(...point, ...scale(normal, step)),
    triangle: query.triangle,
  }));
  const nearest = above.gap < below.gap ? above : below;
  if (nearest.triangle < 0) return undefined;
  return Math.abs(dot(query.normal(nearest.triangle), normal)) > PARALLEL_COSINE ? nearest : undefined;
}
