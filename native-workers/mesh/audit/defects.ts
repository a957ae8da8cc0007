/** The audit of a mesh against the part: the same pieces and openings, no perforated wall and no bridged gap. */
import { pointAt } from '../../../src-shared/vector.ts';
import { enclosedVolume, surfaceArea } from '../../geometry/measure.ts';
import type { Surface } from '../../geometry/surface.ts';
import { treeRecord } from '../../geometry/tree-memory.ts';
import { queryOf } from '../../geometry/triangle-tree.ts';
import type { LevelSet } from '../../levelset/level-set.ts';
import { findNearest } from '../../levelset/nearest.ts';
import type { Pool } from '../../runtime/pool.ts';
import type { Scene } from '../scene.ts';
import type { TetMesh } from '../tet-mesh.ts';
import { type Boundary, levelSetBoundary, triangleBoundary } from './boundary.ts';
import { isWeb } from './features.ts';
import { type Place, placesOf } from './places.ts';
import { Comparison, type Probe } from './probes.ts';
import { genusOf, joinedShells, severedPiece, worstFit } from './topology.ts';

/**
 * `grave` changes the answer, and `minor` changes it nearby. `detail` is harmless but for the stress in it, and `play`
 * is a gap so narrow that its sides are taken to bear on each other.
 */
export type Severity = 'grave' | 'minor' | 'play' | 'detail';

export const isFault = (severity: Severity): boolean => severity === 'grave' || severity === 'minor';

export interface Defect extends Place {
  severity: Severity;
  /** Whether it is on the level set, which a finer lattice would make anew, and not on a CAD solid. */
  optimized: boolean;
}

export interface Meshed {
  scene: Scene;
  levelSet: LevelSet;
  tets: TetMesh;
}

export interface AuditInput extends Meshed {
  /** The scene's domain in CAD coordinates, and the edge of a cell in mm. */
  domain: Surface;
  size: number;
  /** Whether the part is all of the domain. */
  whole: boolean;
  /** Vertices of pieces that were left out of `tets` on purpose, as x, y, z. */
  loose: number[];
}

const SEVERITIES: Severity[] = ['grave', 'minor', 'play', 'detail'];
/** A gap is play if it is within both: in mm, and in cells. */
const PLAY = { millimetres: 0.05, cells: 0.1 };
/** A web with a hole of this many cells² is open, and so are webs whose holes add up to this share of the surface. */
const [OPEN_AREA, OPEN_SHARE] = [8, 0.002];
/** Detail that adds up to this share of the volume is no detail. */
const VOLUME_SHARE = 0.02;
/** In cells. A thinner web of the level set is one that the optimizer is taking away. */
const LEAST_WEB = 1;
/** The least area of a pinhole's rim, in cells². Less is a dent. */
const PINHOLE = 0.6;
/** In cells: a triangle whose middle is nearer to a CAD surface lies on it, and one further from a level set does not. */
const [ON_SURFACE, OFF_SURFACE] = [0.02, 0.25];

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

/** The worst come first. */
export function findDefects(pool: Pool, input: AuditInput): Defect[] {
  const { scene, levelSet, tets, whole, loose } = input;
  const solids = [scene.domain, ...(whole ? [] : scene.bodies)];
  const boundaries = solids.map(({ tree, distance }) => triangleBoundary(tree, distance));
  const [domain, ...bodies] = boundaries;
  const free = levelSetBoundary(levelSet, scene.domain.distance);
  const comparison = new Comparison(tets, (point) =>
    Math.max(
      domain.distance(point),
      whole ? -1 : Math.min(...[free, ...bodies].map((one) => one.distance(point))),
    ),
  );
  const centres = centresOf(tets);
  const nearest = solids.map(({ tree }, n) =>
    pool.heap.scope(() => findNearest(pool, n ? treeRecord(pool.heap, tree) : scene.domainTree, centres, 1)),
  );
  const leftOut = queryOf({ positions: loose, triangles: loose.map((_, i) => Math.floor(i / 3)) });
  const probe = (boundary: Boundary, triangles: number[]): Probe[] =>
    [...comparison.missed(boundary), ...comparison.crossed(boundary, triangles)].filter(
      ({ kind, middle }) => kind === 'gap' || leftOut.closest(...middle, 1) >= 1,
    );

  const probes = boundaries.flatMap((boundary, n) => {
    const { distances } = nearest[n];
    return probe(
      boundary,
      [...distances.keys()].filter((t) => distances[t] > ON_SURFACE && distances[t] < 1),
    );
  });
  const places = placesOf(probes, comparison);
  // What the probes cannot see: corners that touch, and necks without parallel sides.
  places.push(...joinedShells(input.domain, scene.domain.tree, tets, nearest[0].triangles));
  if (whole) places.push(...severedPiece(input.domain, domain, tets));
  const openings = whole && !loose.length ? genusOf(tets.boundary) - genusOf(input.domain.triangles) : 0;
  if (openings && !places.length) places.push(worstFit(domain, centres, nearest[0].distances));

  const severityOf = grading(input, probes, places, openings !== 0);
  const defects = places.map((place): Defect => ({
    ...place,
    severity: severityOf(place),
    optimized: false,
  }));
  for (const place of whole ? [] : placesOf(probe(free, offSurface(free, centres)), comparison)) {
    // A member that thins away is the optimizer's doing, and the part is what the mesh leaves of it.
    const { feature, width, area } = place;
    const wrong = area > PINHOLE && (feature === 'cut' || (feature === 'web' && width > LEAST_WEB));
    defects.push({ ...place, severity: wrong ? 'minor' : 'detail', optimized: true });
  }
  const rank = ({ severity }: Defect): number => SEVERITIES.indexOf(severity);
  return defects.sort((a, b) => rank(a) - rank(b) || b.area - a.area);
}

/** The quick part of the audit, for every mesh of a run: whether a web of the level set has a pinhole. */
export function isPerforated({ scene, levelSet, tets }: Meshed): boolean {
  const free = levelSetBoundary(levelSet, scene.domain.distance);
  const rims = new Comparison(tets, free.distance)
    .crossed(free, offSurface(free, centresOf(tets)))
    .filter((probe) => probe.kind === 'wall' && probe.width > LEAST_WEB && isWeb(probe));
  return sum(rims.map(({ area }) => area)) > PINHOLE;
}

/** The severity of a place on a CAD solid, which depends on all the others too. */
function grading(
  { tets, size }: AuditInput,
  probes: Probe[],
  places: Place[],
  otherOpenings: boolean,
): (place: Place) => Severity {
  const skin = { positions: tets.positions, triangles: tets.boundary };
  const [volume, surface] =
    places.length && tets.boundary.length ? [enclosedVolume(skin), surfaceArea(skin)] : [0, 0];
  const [wall, gap] = ['wall', 'gap'].map((kind) =>
    sum(probes.map((one) => (one.kind === kind ? one.volume : 0))),
  );
  const webArea = sum(places.map(({ feature, area }) => (feature === 'web' ? area : 0)));
  return ({ kind, feature, width, area }) => {
    if (feature === 'cut') return width < PLAY.cells && width * size <= PLAY.millimetres ? 'play' : 'grave';
    if (feature === 'tie' || { wall, gap }[kind] > VOLUME_SHARE * volume) return 'grave';
    if (feature === 'web') return area > OPEN_AREA || webArea > OPEN_SHARE * surface ? 'grave' : 'minor';
    return feature === 'notch' || (feature === 'hole' && otherOpenings) ? 'minor' : 'detail';
  };
}

/** The triangles whose middles are well off a level set. */
function offSurface(free: Boundary, centres: Float64Array): number[] {
  const off: number[] = [];
  for (let t = 0; t < centres.length / 3; t++)
    if (Math.abs(free.estimate(pointAt(centres, t))) > OFF_SURFACE) off.push(t);
  return off;
}

function centresOf({ positions, boundary }: TetMesh): Float64Array {
  const centres = new Float64Array(boundary.length);
  for (let i = 0; i < boundary.length; i++) {
    const first = i - (i % 3);
    for (let k = 0; k < 3; k++) centres[first + k] += positions[3 * boundary[i] + k] / 3;
  }
  return centres;
}
