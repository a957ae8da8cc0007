/** All that the mesher needs and that never changes during a run, in lattice coordinates. */
import type { Vec3 } from '../../src-shared/vector.ts';
import { type Creases, findCreases } from '../geometry/creases.ts';
import type { Surface } from '../geometry/surface.ts';
import { treeRecord } from '../geometry/tree-memory.ts';
import { buildTriangleTree, type TriangleTree } from '../geometry/triangle-tree.ts';
import { toLattice } from '../levelset/lattice.ts';
import { brickCoordinates, EMPTY, interpolate, type LevelSet } from '../levelset/level-set.ts';
import { sampleSolid } from '../levelset/sampling.ts';
import type { Lattice } from '../records.ts';
import type { HeapRecord } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { sceneRecord } from './scene-record.ts';

/** A CAD solid. Signs come from its samples, and exact points of its surface from its triangles. */
export interface Solid {
  tree: TriangleTree;
  distance: LevelSet;
}

/** The part is (level set ∪ bodies) ∩ domain. */
export interface Scene {
  bricks: Vec3;
  domain: Solid;
  bodies: Solid[];
  /** The bricks that the domain reaches, along a Z-order curve. The mesh is built and numbered block by block. */
  blocks: Int32Array;
  /** For each brick its block, or -1. */
  blockOf: Int32Array;
  creases: Creases;
  /** The record of the domain's tree. */
  domainTree: HeapRecord<'Tree'>;
  /** All of this on the pool's heap, for the kernels. */
  record: HeapRecord<'Scene'>;
}

export interface SceneInput {
  domain: Surface;
  bodies?: Surface[];
  /** For each triangle of the domain a number that changes at patch borders. */
  labels?: Int32Array;
}

/** Slivers longer than this many cells are split in the triangle trees. */
const TREE_EXTENT = 3;

export function treeOnLattice(
  lattice: Lattice,
  positions: Float64Array,
  triangles: ArrayLike<number>,
): TriangleTree {
  return buildTriangleTree(toLattice(lattice, positions), triangles, TREE_EXTENT);
}

export function sampleSurface(pool: Pool, lattice: Lattice, surface: Surface): Solid {
  const tree = treeOnLattice(lattice, surface.positions, surface.triangles);
  return { tree, distance: sampleSolid(pool, tree, lattice.bricks) };
}

/** Allocates on the heap, so the scene lives within the scope that is open. */
export function buildScene(pool: Pool, lattice: Lattice, input: SceneInput): Scene {
  const { bricks } = lattice;
  const bodies = input.bodies ?? [];
  const domain = sampleSurface(pool, lattice, input.domain);
  const placed = (surface: Surface): Surface => ({
    ...surface,
    positions: toLattice(lattice, surface.positions),
  });
  // Where a body meets the domain's surface the mesher finds the seam by itself.
  const admits = (point: Vec3): boolean =>
    point.every((x, axis) => x > 0 && x < 4 * bricks[axis] - 1) &&
    interpolate(domain.distance, ...point) < -0.05;
  const creases = findCreases([
    { surface: placed(input.domain), onDomain: true, labels: input.labels },
    ...bodies.map((body) => ({ surface: placed(body), onDomain: false, admits })),
  ]);
  const reached: [number, number][] = [];
  domain.distance.slots.forEach((slot, brick) => {
    if (slot !== EMPTY) reached.push([zOrder(brickCoordinates(bricks, brick)), brick]);
  });
  const blocks = Int32Array.from(
    reached.sort((a, b) => a[0] - b[0]),
    ([, brick]) => brick,
  );
  const blockOf = new Int32Array(domain.distance.slots.length).fill(-1);
  blocks.forEach((brick, block) => (blockOf[brick] = block));
  const scene = {
    bricks,
    domain,
    bodies: bodies.map((body) => sampleSurface(pool, lattice, body)),
    blocks,
    blockOf,
    creases,
    domainTree: treeRecord(pool.heap, domain.tree),
  };
  return { ...scene, record: sceneRecord(pool.heap, scene) };
}

function zOrder([x, y, z]: Vec3): number {
  let code = 0;
  for (let bit = 15; bit >= 0; bit--)
    code = 8 * code + ((x >> bit) & 1) + 2 * ((y >> bit) & 1) + 4 * ((z >> bit) & 1);
  return code;
}
