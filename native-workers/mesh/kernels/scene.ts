/** The scene of mesh/scene.ts as the kernels see it, and samples of its level sets. mesh/scene-record.ts writes the records. */
import { Tree } from '../../geometry/kernels/tree';
import { BAND, SOLID } from '../../levelset/kernels/constants';
import { at, Bytes, Doubles, int, Ints, Shorts } from '../../runtime/kernels/memory';
import { KEYS_PER_BLOCK } from './constants';

/** As in levelset/level-set.ts. */
@unmanaged
export class LevelSet {
  slots: Ints;
  samples: Shorts;
}

/** A solid's distance, and its triangles. */
@unmanaged
export class Solid extends LevelSet {
  tree: Tree;
}

/** As in geometry/creases.ts. */
@unmanaged
export class Creases {
  points: Doubles;
  curveOf: Ints;
  curves: Ints;
  frames: Doubles;
  tree: Tree;
  /** Where the part may have a corner, as targets, block after block; and each block's first. */
  sites: Doubles;
  firstSites: Ints;
  /** A byte for each cell of each block, which starts as zero. */
  clearances: Bytes;
}

@unmanaged
export class Scene {
  /** Bricks along x and along y. */
  across: i32;
  along: i32;
  blocks: Ints;
  blockOf: Ints;
  bodyCount: i32;
  /** The domain, and then the bodies. */
  solids: Ints;
  creases: Creases;
}

export let scene = changetype<Scene>(0);
/** The first sample of the block in hand. */
export let i0 = 0,
  j0 = 0,
  k0 = 0;

/** A kernel calls this first. It holds for the calling thread alone. */
export function useScene(record: Scene): void {
  scene = record;
}

export function useBlock(block: i32): void {
  const brick = int(scene.blocks, block);
  i0 = 8 * (brick % scene.across);
  j0 = 8 * ((brick / scene.across) % scene.along);
  k0 = 8 * (brick / (scene.across * scene.along));
}

/** Solid 0 is the domain, and the bodies follow. */
export function solid(index: i32): Solid {
  return changetype<Solid>(at(scene.solids, index, offsetof<Solid>()));
}

/** The lattice's margin keeps all samples near the part in range. */
export function brickAt(i: i32, j: i32, k: i32): i32 {
  return (i >> 3) + scene.across * ((j >> 3) + scene.along * (k >> 3));
}

export function blockAt(i: i32, j: i32, k: i32): i32 {
  return int(scene.blockOf, brickAt(i, j, k));
}

/** The key of the lattice node at a sample; negative if no block has it. The keys of its edges follow. */
export function nodeKey(i: i32, j: i32, k: i32): i32 {
  return KEYS_PER_BLOCK * blockAt(i, j, k) + 8 * ((i & 7) + 4 * (j & 6) + 16 * (k & 6));
}

/** The value of all samples of a brick whose slot is negative. */
export function uniformValue(slot: i32): i32 {
  return select<i32>(-BAND, BAND, slot == SOLID);
}

export function sampleAt(levelSet: LevelSet, i: i32, j: i32, k: i32): i32 {
  const slot = int(levelSet.slots, brickAt(i, j, k));
  if (slot < 0) return uniformValue(slot);
  return load<i16>(at(levelSet.samples, (slot << 9) | ((k & 7) << 6) | ((j & 7) << 3) | (i & 7), 2));
}
