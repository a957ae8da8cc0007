/**
 * From the blocks of one level set to those of the next, kernel by kernel. A set of samples in a brick is given as a
 * bit for each i, j and k that they have, in bytes 0, 1 and 2.
 */
import { at, int, Ints, setInt } from '../../runtime/kernels/memory';
import { BlockMesh, Blocks, isSameMesh, meshOf, wordsOf } from './block-mesh';
import { ALTERED, REBUILT } from './constants';
import { cutsDiffer } from './cuts';
import { NODE_MARGIN } from './nodes';
import { cellsNear, findCubes, findLeaves, LEAF_REACH } from './octree';
import { brickAt, i0, j0, k0, LevelSet, scene, uniformValue, useBlock, useScene } from './scene';
import { copyStuffed, stuff } from './stuffing';

/** The items are bricks. Fills `changedBricks` and `signs`. */
export function compareBricks(from: i32, to: i32, blocks: Blocks): void {
  const before = blocks.oldLevelSet,
    after = blocks.levelSet;
  for (let brick = from; brick < to; brick++) {
    const old = int(before.slots, brick),
      now = int(after.slots, brick);
    let unlike = 0,
      flipped = 0;
    for (let row = isSameBrick(before, old, after, now) ? 64 : 0; row < 64; row++) {
      const a = rowOf(before, old, row),
        b = rowOf(after, now, row);
      if (!v128.any_true(v128.xor(a, b))) continue;
      const place = (0x100 << (row & 7)) | (0x10000 << (row >> 3));
      // A node's i, j and k are all even or all odd.
      const nodes = (row ^ (row >> 3)) & 1 ? 0 : 0x55 << (row & 1);
      const flips = nodes & i16x8.bitmask(i16x8.ne(signsOf(a), signsOf(b)));
      unlike |= place | i16x8.bitmask(i16x8.ne(a, b));
      flipped |= select<i32>(place | flips, 0, flips != 0);
    }
    setInt(blocks.changedBricks, brick, unlike);
    setInt(blocks.signs, brick, flipped);
  }
}

function isSameBrick(before: LevelSet, old: i32, after: LevelSet, now: i32): bool {
  if (old < 0 || now < 0) return old == now;
  let differences = i32x4.splat(0);
  for (
    let a = at(before.samples, old, 1024), b = at(after.samples, now, 1024), end = a + 1024;
    a < end;
    a += 32, b += 32
  ) {
    const pair = v128.or(v128.xor(v128.load(a), v128.load(b)), v128.xor(v128.load(a, 16), v128.load(b, 16)));
    differences = v128.or(differences, pair);
  }
  return !v128.any_true(differences);
}

function rowOf(levelSet: LevelSet, slot: i32, row: i32): v128 {
  return slot < 0
    ? i16x8.splat(i16(uniformValue(slot)))
    : v128.load(at(levelSet.samples, 64 * slot + row, 16));
}

function signsOf(row: v128): v128 {
  return i16x8.max_s(i16x8.min_s(row, i16x8.splat(1)), i16x8.splat(-1));
}

/** Runs as one chunk. Sets the state to REBUILT for each block that may read a brick which has changed. */
export function markNear(_from: i32, bricks: i32, blocks: Blocks): void {
  useScene(blocks.scene);
  // What a block reads, itself or through its neighbours' leaves, is at most two bricks away.
  for (let brick = 0; brick < bricks; brick++) {
    if (!int(blocks.changedBricks, brick)) continue;
    for (let k = -2; k <= 2; k++) {
      for (let j = -2; j <= 2; j++) {
        const middle = brick + scene.across * (j + scene.along * k);
        for (let other = max(middle - 2, 0); other <= min(middle + 2, bricks - 1); other++)
          if (int(scene.blockOf, other) >= 0) store<u8>(blocks.states + int(scene.blockOf, other), REBUILT);
      }
    }
  }
}

/** Renews each listed block's `leaves` and `turned`. The `first` time all are found anew. */
export function updateLeaves(from: i32, to: i32, blocks: Blocks, first: bool): void {
  useScene(blocks.scene);
  // A block's leaves depend on the signs from 2 below its corner to 10 above.
  const reads = (1 << (NODE_MARGIN - 2)) | (1 << (NODE_MARGIN + 10));
  for (let n = from; n < to; n++) {
    const block = int(blocks.list, n);
    useBlock(block);
    const old = load<u64>(at(blocks.leaves, block, 8));
    const now = first || meets(blocks.signs, reads, reads, reads, 0) ? findLeaves(blocks.levelSet) : old;
    store<u64>(at(blocks.leaves, block, 8), now);
    store<u64>(at(blocks.turned, block, 8), now ^ old);
  }
}

/** Sets the state of each listed block that has read something that changed to REBUILT, and of the others to 0. */
export function findStale(from: i32, to: i32, blocks: Blocks): void {
  useScene(blocks.scene);
  for (let n = from; n < to; n++) {
    const block = int(blocks.list, n);
    useBlock(block);
    const mesh = meshOf(blocks.oldTable, block);
    const stale =
      meets(blocks.signs, mesh.signsI, mesh.signsJ, mesh.signsK, 0) ||
      hasNewCubes(mesh, blocks.leaves, blocks.turned) ||
      // A cut also reads one sample beyond each end of its edge.
      (meets(blocks.changedBricks, mesh.valuesI, mesh.valuesJ, mesh.valuesK, 1) &&
        cutsDiffer(mesh, blocks.oldLevelSet, blocks.levelSet));
    store<u8>(blocks.states + block, stale ? REBUILT : 0);
  }
}

/**
 * Of the listed blocks, stuffs those that are REBUILT and copies the others from `oldTable`. The meshes go to `words` in
 * any order from `used` on, and their addresses to `table`. If `used` ends above `room`, the kernel must be run again
 * with more. A block that is ALTERED, as all are the `first` time, also has its brick set in `changedBricks`.
 */
export function stuffBlocks(from: i32, to: i32, blocks: Blocks, first: bool, words: Ints, room: i32): void {
  useScene(blocks.scene);
  for (let n = from; n < to; n++) {
    const block = int(blocks.list, n);
    useBlock(block);
    const stale = load<u8>(blocks.states + block) != 0;
    const source = stale ? stuff(blocks.levelSet, blocks.leaves) : meshOf(blocks.oldTable, block);
    const size = wordsOf(source),
      start = atomic.add<i32>(blocks.used, size);
    if (start + size > room) continue;
    const mesh = changetype<BlockMesh>(at(words, start, 4));
    setInt(blocks.table, block, changetype<i32>(mesh));
    if (stale) copyStuffed(mesh);
    else memory.copy(changetype<usize>(mesh), changetype<usize>(source), 4 * size);
    if (!stale || (!first && isSameMesh(meshOf(blocks.oldTable, block), mesh))) continue;
    store<u8>(blocks.states + block, REBUILT | ALTERED);
    setInt(blocks.changedBricks, int(scene.blocks, block), 1);
  }
}

/** Beyond the next cell only coarser cubes change. Those are never cut, so they leave an empty block empty. */
function hasNewCubes(mesh: BlockMesh, leaves: usize, turned: usize): bool {
  if (!hasAnyNear(turned, LEAF_REACH)) return false;
  return hasAnyNear(turned, 1) || (mesh.elementCount != 0 && findCubes(leaves) != mesh.coarseCubes);
}

function hasAnyNear(cells: usize, reach: i32): bool {
  for (let bk = -1; bk < 2; bk++) {
    for (let bj = -1; bj < 2; bj++)
      for (let bi = -1; bi < 2; bi++) if (cellsNear(cells, bi, bj, bk, reach)) return true;
  }
  return false;
}

/** Whether any brick's set of samples meets the box round some packed coordinates, once that is widened. */
function meets(sets: usize, is: i32, js: i32, ks: i32, wider: i32): bool {
  if (!is) return false;
  const iLow = lowest(is, i0) - wider,
    iHigh = highest(is, i0) + wider,
    jLow = lowest(js, j0) - wider,
    jHigh = highest(js, j0) + wider,
    kLow = lowest(ks, k0) - wider,
    kHigh = highest(ks, k0) + wider;
  for (let k = kLow & ~7; k <= kHigh; k += 8) {
    for (let j = jLow & ~7; j <= jHigh; j += 8) {
      for (let i = iLow & ~7; i <= iHigh; i += 8) {
        const set = int(sets, brickAt(i, j, k));
        if (
          set &&
          hasAny(set, iLow - i, iHigh - i) &&
          hasAny(set >> 8, jLow - j, jHigh - j) &&
          hasAny(set >> 16, kLow - k, kHigh - k)
        )
          return true;
      }
    }
  }
  return false;
}

function lowest(bits: i32, origin: i32): i32 {
  return origin - NODE_MARGIN + ctz(bits);
}

function highest(bits: i32, origin: i32): i32 {
  return origin - NODE_MARGIN + 31 - clz(bits);
}

/** Whether the lowest byte has a bit from `low` to `high`. */
function hasAny(bits: i32, low: i32, high: i32): bool {
  return (bits & (255 << max(low, 0)) & (255 >> max(7 - high, 0))) != 0;
}
