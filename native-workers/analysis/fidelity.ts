/** How true a mesh is to the CAD model. */
import { distance, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { ON_DOMAIN } from '../mesh/kernels/constants.ts';
import { levelSetRecord } from '../mesh/scene-record.ts';
import { flatTriangles } from '../formats/boundary.ts';
import { describeLength, describePoint } from '../problem/describe.ts';
import type { Skin } from '../problem/patches.ts';
import type { Problem } from '../problem/problem.ts';
import type { Deviation, IsIdle } from './idle-places.ts';

export interface Fidelity {
  maxDeviation: number;
  edgesFollowed: number;
  warnings: string[];
  /** The worst deviation that would be worth a warning, were its place not idle. */
  harmless?: Deviation;
}

/** In cells: a crease is followed within this, and a deviation beyond the other is worth a warning. */
const FOLLOWED = 0.06;
const NOTABLE = 0.5;
const REACH = 4;

/** Visits those points of the CAD surface that are on the part beyond doubt. */
function forEachShowing(
  { pool, scene }: Problem,
  levelSet: LevelSet,
  points: Float64Array,
  visit: (point: Vec3, index: number) => void,
): void {
  const { heap } = pool;
  heap.scope(() => {
    const shows = heap.bytes(points.length / 3);
    const inputs = { scene: scene.record, levelSet: levelSetRecord(heap, levelSet) };
    pool.kernel('findShowing', shows.length, 1024, { ...inputs, points: heap.copy(points), out: shows });
    for (let n = 0; n < shows.length; n++) if (shows[n]) visit(pointAt(points, n), n);
  });
}

/** Measures both ways: from the mesh to the CAD surface, and from the CAD edges and faces that show to the mesh. */
export function measureFidelity(problem: Problem, levelSet: LevelSet, skin: Skin, isIdle?: IsIdle): Fidelity {
  const { scene, lattice } = problem;
  const { positions, flags, boundary, width } = skin;
  const domain = new TreeQuery(scene.domain.tree);
  const flat = flatTriangles(boundary, width / 3);
  let worst: Deviation = { distance: 0, point: [0, 0, 0] };
  let harmless: Deviation | undefined;
  const measure = (query: TreeQuery, point: Vec3): void => {
    const distance = query.closest(...point, REACH);
    if (distance <= worst.distance) return;
    if (distance <= NOTABLE || distance >= REACH || !isIdle?.(point, distance)) worst = { distance, point };
    else if (distance > (harmless?.distance ?? 0)) harmless = { distance, point };
  };

  const edges: number[] = [];
  for (let t = 0; t < flat.length; t += 3) {
    const [a, b, c] = flat.subarray(t, t + 3);
    if (flags[a] & flags[b] & flags[c] & ON_DOMAIN && [a, b, c].some((v) => flags[v] === ON_DOMAIN))
      measure(domain, pointAt(middlesOf(positions, [a, b, c], 3), 0));
    for (const [p, q] of [
      [a, b],
      [b, c],
      [c, a],
    ])
      if (p < q && flags[p] & flags[q] & ON_DOMAIN) edges.push(p, q, q);
  }
  const surface = new TreeQuery(buildTriangleTree(positions, flat));
  const lines = new TreeQuery(buildTriangleTree(positions, edges));
  const { points, curves } = scene.creases;
  let [total, followed] = [0, 0];
  const segments = curves
    .filter((curve) => curve.onDomain)
    .flatMap(({ first, last }) => Array.from({ length: last - first }, (_, s) => first + s));
  const ends = segments.flatMap((s) => [s, s + 1]);
  forEachShowing(problem, levelSet, middlesOf(points, ends, 2), (point, n) => {
    const length = distance(pointAt(points, segments[n]), pointAt(points, segments[n] + 1));
    total += length;
    if (lines.closest(...point, FOLLOWED) < FOLLOWED) followed += length;
    measure(surface, point);
  });
  const { corners } = scene.domain.tree;
  const centres = middlesOf(
    corners,
    new Int32Array(corners.length / 3).map((_, n) => n),
    3,
  );
  forEachShowing(problem, levelSet, centres, (point) => measure(surface, point));

  const warnings: string[] = [];
  if (worst.distance > NOTABLE) {
    const amount = (worst.distance < REACH ? '' : 'more than ') + describeLength(problem, worst.distance);
    warnings.push(
      `The mesh misses the CAD surface by ${amount} at ${describePoint(problem, worst.point)}. A smaller mesh size would follow it better.`,
    );
  }
  return {
    maxDeviation: Math.max(worst.distance, harmless?.distance ?? 0) * lattice.size,
    edgesFollowed: total ? followed / total : 1,
    warnings,
    harmless,
  };
}

/** The mean position of each group of `size` nodes. */
function middlesOf(positions: Float64Array, nodes: ArrayLike<number>, size: number): Float64Array {
  const middles = new Float64Array((3 * nodes.length) / size);
  for (let i = 0; i < middles.length; i++) {
    const first = size * Math.floor(i / 3);
    for (let n = first; n < first + size; n++) middles[i] += positions[3 * nodes[n] + (i % 3)];
    middles[i] /= size;
  }
  return middles;
}
