import { add, boundsOf, pointAt, scale, type Bounds, type Vec3 } from '../../src-shared/vector.ts';
import { combine } from './boolean.ts';
import { uniteBodies } from './contacts.ts';
import { fillHoles } from './holes.ts';
import { diagonalOf, enclosedVolume, grow, noiseOf, spread, samplesOf, surfaceArea } from './measure.ts';
import { resample } from './resample.ts';
import { dropDoubles, orientSheets, shellsOf } from './shells.ts';
import { stitch } from './stitch.ts';
import type { Surface } from './surface.ts';
import { concatenate, insideOut, isClosed, labelCount, weld, type Soup } from './topology.ts';
import { queryOf, type TreeQuery } from './triangle-tree.ts';
import { windingField, windingNumber } from './winding.ts';

/** What was wrong with a file's triangles. Lengths are in mm; the rest are counts. */
export interface Repairs {
  /** Width of the widest seam closed, unless rounding or tessellation explains it. */
  seamWidth: number;
  doubled: number;
  flipped: number;
  holes: number;
  /** Sheets and fins that enclose nothing. */
  loose: number;
  /** Bodies that overlap others. */
  overlapping: boolean;
  /** Places where a shell passes through itself, too small to be worth a rebuild. */
  selfOverlap: boolean;
  /** The cell size, if the solid had to be rebuilt on a grid. */
  rebuiltAt: number;
}

export interface Solid {
  /** Empty if the triangles enclose nothing. */
  surface: Surface;
  /** Separate solids in the file, before they were united. */
  bodies: number;
  /** Those solids; none if the whole was rebuilt. */
  separate: Surface[];
  repairs: Repairs;
}

/**
 * Makes one solid of the meshes in a file: everything with a winding number of at least 1. The file's own
 * triangles and face ids are kept, unless `repairs.rebuiltAt` says otherwise. Seams up to `chordShare` of the
 * diagonal are no fault of the file: they come from tessellating its faces one by one.
 */
export async function solidify(meshes: Soup[], chordShare: number): Promise<Solid> {
  const repairs: Repairs = {
    seamWidth: 0,
    doubled: 0,
    flipped: 0,
    holes: 0,
    loose: 0,
    overlapping: false,
    selfOverlap: false,
    rebuiltAt: 0,
  };
  // A closed mesh is a body in its own right. Open ones may be the faces of one.
  const { whole = [], broken = [] } = Object.groupBy(meshes.map(weld), ({ triangles }) =>
    isClosed(triangles) ? 'whole' : 'broken',
  );
  const given = [...whole];
  const closed = [...whole];
  if (broken.length) {
    const mended = mendSheets(weld(concatenate(broken)), chordShare, repairs);
    let faces = meshes.reduce((count, { faceIds }) => Math.max(count, labelCount(faceIds)), 0);
    const { soup, holes } = await fillHoles(mended, () => faces++);
    repairs.holes = holes;
    given.push(mended);
    closed.push(soup);
  }
  const bodies: Surface[] = [];
  for (const soup of closed) for (const body of await bodiesOf(shellsOf(soup), repairs)) bodies.push(body);
  const surface = bodies.length ? await uniteBodies(bodies) : concatenate([]);
  const summed = bodies.reduce((sum, body) => sum + enclosedVolume(body), 0);
  repairs.overlapping = bodies.length > 1 && enclosedVolume(surface) < 0.999 * summed;

  const buried = bodies.length ? buriedShare(surface) : 0;
  repairs.selfOverlap = buried > 0;
  const source = concatenate(given);
  if (buried < 0.005 && (repairs.holes === 0 || missedShare(surface, source) < 0.02))
    return { surface, bodies: bodies.length, separate: bodies, repairs };
  const rebuilt = await resample(source);
  const solids = shellsOf(rebuilt.surface).filter(
    (shell) => Math.abs(enclosedVolume(shell)) > 8 * rebuilt.cell ** 3,
  );
  return {
    surface: concatenate(solids),
    bodies: solids.filter((shell) => enclosedVolume(shell) > 0).length,
    separate: [],
    repairs: { ...repairs, loose: 0, rebuiltAt: rebuilt.cell },
  };
}

function mendSheets(welded: Soup, chordShare: number, repairs: Repairs): Soup {
  const single = dropDoubles(welded);
  const stitched = stitch(single.soup);
  const again = dropDoubles(stitched.soup);
  const { soup, flipped } = orientSheets(again.soup);
  const explained = 10 * noiseOf(welded.positions) + chordShare * diagonalOf(welded.positions);
  repairs.seamWidth = stitched.widest > explained ? stitched.widest : 0;
  repairs.doubled = single.doubled + again.doubled;
  repairs.flipped = flipped;
  return soup;
}

interface Shell {
  surface: Surface;
  volume: number;
  bounds: Bounds;
  query?: TreeQuery;
  /** Whether the outermost shell around this one is inside out, and so presumably this one too. */
  reversed: boolean;
  cavities: Surface[];
}

/** A shell that looks inward is a cavity if another encloses it, and otherwise a body that is inside out. */
async function bodiesOf(surfaces: Surface[], repairs: Repairs): Promise<Surface[]> {
  const shells = surfaces
    .map((surface): Shell => ({
      surface,
      volume: enclosedVolume(surface),
      bounds: boundsOf(surface.positions),
      reversed: false,
      cavities: [],
    }))
    .filter(({ surface, volume }) => Math.abs(volume) > noiseOf(surface.positions) * surfaceArea(surface))
    .sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
  repairs.loose += surfaces.length - shells.length;
  const solids: Shell[] = [];
  for (const shell of shells) {
    const host = solids.findLast((solid) => (shell.volume < 0 || solid.reversed) && encloses(solid, shell));
    shell.reversed = host ? host.reversed : shell.volume < 0;
    if (shell.reversed) repairs.flipped += shell.surface.faceIds.length;
    if (shell.volume < 0) shell.surface = insideOut(shell.surface);
    if (host && shell.volume < 0 !== shell.reversed) host.cavities.push(shell.surface);
    else solids.push(shell);
  }
  return Promise.all(solids.map(({ surface, cavities }) => combine('difference', [surface, ...cavities])));
}

function encloses(outer: Shell, inner: Shell): boolean {
  const { positions } = inner.surface;
  const noise = noiseOf(outer.bounds.min.concat(outer.bounds.max));
  const { min, max } = grow(outer.bounds, noise);
  if (min.some((low, k) => inner.bounds.min[k] < low || inner.bounds.max[k] > max[k])) return false;
  const query = (outer.query ??= queryOf(outer.surface));
  const stride = Math.ceil(positions.length / 3 / 100);
  for (let vertex = 0; vertex < positions.length / 3; vertex += stride) {
    const point = pointAt(positions, vertex);
    if (windingNumber(query, point) === 0 && query.closest(...point) > noise) return false;
  }
  return true;
}

/** The share of a closed surface's area that does not have empty space in front of it, by sampling. */
function buriedShare(surface: Surface): number {
  const samples = 2000;
  const query = queryOf(surface);
  const lift = noiseOf(surface.positions) / 100;
  let buried = 0;
  for (const { point, normal } of samplesOf(surface, surfaceArea(surface) / samples))
    if (windingNumber(query, add(point, scale(normal, lift))) !== 0) buried++;
  return buried / samples;
}

/** The share of what open triangles clearly wrap that is missing from the solid made of them, by sampling. */
function missedShare(surface: Surface, source: Soup): number {
  const winding = windingField(queryOf(source).tree);
  const query = queryOf(surface);
  const { min, max } = boundsOf(source.positions);
  const wrapped = Array.from(
    { length: 4000 },
    (_, i) => spread(i + 1).map((share, k) => min[k] + share * (max[k] - min[k])) as Vec3,
  ).filter((point) => Math.abs(winding(point)) > 0.7);
  return wrapped.filter((point) => windingNumber(query, point) === 0).length / Math.max(wrapped.length, 1);
}
