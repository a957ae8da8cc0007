/**
 * Material that carries little load would be cut, although the part needs it: the way to a kept region, or the tie
 * between two halves. When a step does that, a thin strut is kept from then on, along the shortest way between
 * material that is well used.
 */
import { distance, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { buildTriangleTree } from '../geometry/triangle-tree.ts';
import { combine, interpolate, type LevelSet } from '../levelset/level-set.ts';
import { imagesOf } from '../levelset/symmetry.ts';
import { sampleLayer } from '../levelset/sampling.ts';
import { findPieces, type TetMesh } from '../mesh/tet-mesh.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import type { Pool } from '../runtime/pool.ts';
import type { DesignRules } from './rules.ts';

/** A polyline in lattice coordinates, as x, y, z. */
export type Tether = number[];

const LEAST_RADIUS = 1;
/** A vertex this deep in a kept region, in cells, is more than a shaving of it. */
const KEPT_DEPTH = 0.45;
/** A piece with less than this share of the main one's strain energy is a crumb. */
const LEAST_SHARE = 0.002;
/**
 * A vertex is lost this `gap` outside a trial, and carries much from that `use` on. It has `room` at that share of the least
 * wall from the design space's. The `most` points are a `pitch` apart.
 */
const CUT = { gap: 0.2, use: 2, room: 0.3, most: 12, pitch: 0.8 };

/** The vertices of loose pieces that are well inside a kept region. */
export function looseKept({ loose }: MeshedDesign, ceiling: LevelSet): number[] {
  const found: number[] = [];
  for (let i = 0; i < loose.length; i += 3) {
    if (interpolate(ceiling, loose[i], loose[i + 1], loose[i + 2]) < -KEPT_DEPTH)
      found.push(loose[i], loose[i + 1], loose[i + 2]);
  }
  return found;
}

const keyOf = (points: ArrayLike<number>, v: number): string => pointAt(points, v).map(Math.round).join();

/** The way through `design` from the kept material that `trial` cut loose. `topological` is 1 for average material. */
export function findTether(
  design: MeshedDesign,
  trial: MeshedDesign,
  ceiling: LevelSet,
  topological: Float32Array,
): Tether | undefined {
  const { positions, flags } = design.tets;
  const [lost, loose] = [looseKept(trial, ceiling), trial.loose].map(
    (points) => new Set(Array.from({ length: points.length / 3 }, (_, v) => keyOf(points, v))),
  );
  return shortestWay(
    design.tets,
    (v) => lost.has(keyOf(positions, v)),
    (v) => !flags[v] && topological[v] > 1 && !loose.has(keyOf(positions, v)),
  );
}

/** The way through `design` between two pieces that `trial` parts. It ends in the better half of the material of each. */
export function findTie(
  pool: Pool,
  design: TetMesh,
  trial: TetMesh,
  topological: Float32Array,
): Tether | undefined {
  const { pieceOf } = findPieces(pool, trial);
  const pieceAt = new Map<number, number>();
  trial.keys.forEach((key, v) => trial.flags[v] || pieceAt.set(key, pieceOf[v]));
  const members = new Map<number, number[]>();
  design.keys.forEach((key, v) => {
    const piece = design.flags[v] ? undefined : pieceAt.get(key);
    if (piece !== undefined) members.getOrInsert(piece, []).push(v);
  });
  const cores = [...members.values()]
    .map((vertices) => ({ vertices, sum: vertices.reduce((sum, v) => sum + topological[v], 0) }))
    .sort((a, b) => b.sum - a.sum)
    .filter(({ sum }, _, [most]) => sum > LEAST_SHARE * most.sum)
    .map(
      ({ vertices }) =>
        new Set(
          vertices.sort((a, b) => topological[b] - topological[a]).slice(0, Math.ceil(vertices.length / 2)),
        ),
    );
  for (const core of cores.slice(1)) {
    const way = shortestWay(
      design,
      (v) => core.has(v),
      (v) => cores.some((other) => other !== core && other.has(v)),
    );
    if (way) return way;
  }
  return undefined;
}

/** The way from what is well used of a design to the nearest support, for a step that would lift it off them all. */
export const findMooring = (
  { tets, constraints }: MeshedDesign,
  topological: Float32Array,
): Tether | undefined =>
  wayTo(
    tets,
    constraints[0].supports.flatMap(({ restraints }) => restraints.map(({ node }) => node)),
    topological,
  );

/** The way through `design` to the first of the patches `names` that a `trial` has left. Undefined if it reaches them all. */
export function findLeftPatch(
  design: MeshedDesign,
  trial: MeshedDesign,
  names: string[],
  topological: Float32Array,
): Tether | undefined {
  const nodesOf = ({ mesh }: MeshedDesign, name: string): Int32Array | undefined =>
    mesh.patches.find((patch) => patch.name === name)?.nodes;
  const left = names.find((name) => !nodesOf(trial, name)?.length);
  return left === undefined ? undefined : wayTo(design.tets, nodesOf(design, left) ?? [], topological);
}

function wayTo(tets: TetMesh, vertices: Iterable<number>, topological: Float32Array): Tether | undefined {
  const ends = new Set(vertices);
  return shortestWay(
    tets,
    (v) => !tets.flags[v] && topological[v] > 1,
    (v) => ends.has(v),
  );
}

/** Points along the members that carry much and that a `trial` has lost, where the design space has room for a wall. */
export function findCutMembers(
  { scene, model, lattice }: Problem,
  { positions }: TetMesh,
  trial: LevelSet,
  topological: Float32Array,
): Tether[] {
  const depth = (CUT.room * (model.study.casting?.minWall ?? 0)) / lattice.size;
  const hasRoom = (point: Vec3): boolean =>
    interpolate(scene.domain.distance, ...point) <= -Math.min(1.5, depth);
  const lost = [...topological.keys()]
    .filter((v) => topological[v] > CUT.use && interpolate(trial, ...pointAt(positions, v)) > CUT.gap)
    .sort((a, b) => topological[b] - topological[a]);
  const points: Vec3[] = [];
  for (const point of lost.map((v) => pointAt(positions, v)).filter(hasRoom))
    if (points.length < CUT.most && points.every((other) => distance(other, point) > CUT.pitch))
      points.push(point);
  return points.map((point) => [...point, ...point].map((x) => +x.toFixed(2)));
}

function shortestWay(
  { positions, elements, flags }: TetMesh,
  isStart: (vertex: number) => boolean,
  isEnd: (vertex: number) => boolean,
): Tether | undefined {
  const neighbours = Array.from(flags, () => new Set<number>());
  for (let i = 0; i < elements.length; i++)
    for (let k = 1; k < 4; k++) neighbours[elements[i]].add(elements[i ^ k]);

  const parents = new Map<number, number>();
  flags.forEach((_, v) => isStart(v) && parents.set(v, -1));
  // A map's iteration reaches the entries added meanwhile, so this is a breadth-first search.
  for (const vertex of parents.keys()) {
    if (isEnd(vertex)) {
      const path: number[] = [];
      for (let v = vertex; v >= 0; v = parents.get(v) ?? -1) path.push(...pointAt(positions, v));
      return straightened(path.length > 3 ? path : [...path, ...path]);
    }
    const inward = [...neighbours[vertex]].sort((a, b) => flags[a] - flags[b]);
    for (const next of inward) if (!parents.has(next)) parents.set(next, vertex);
  }
  return undefined;
}

function straightened(path: number[]): Tether {
  for (let round = 0; round < 8; round++) {
    for (let i = 3; i < path.length - 3; i++) path[i] = (path[i - 3] + 2 * path[i] + path[i + 3]) / 4;
  }
  return path.map((x) => +x.toFixed(2));
}

export function withTether(problem: Problem, rules: DesignRules, tether: Tether): DesignRules {
  const points = Array.from({ length: tether.length / 3 }, (_, v) =>
    imagesOf(Float64Array.from(pointAt(tether, v)), rules.symmetries).flatMap((image) => [...image]),
  );
  const copies = points[0].length / 3;
  const segments = Array.from({ length: (points.length - 1) * copies }, (_, v) => [
    v,
    v + copies,
    v + copies,
  ]);
  const radius = Math.max(LEAST_RADIUS, rules.minWall / 2);
  const strut = sampleLayer(
    problem.pool,
    buildTriangleTree(points.flat(), segments.flat()),
    problem.lattice.bricks,
    radius,
    radius,
  );
  return { ...rules, ceiling: combine(rules.ceiling, strut, Math.min) };
}
