/**
 * From the blocks of one level set to those of the next, in three kernels. A set of samples in a brick is given as a
 * bit for each i, j and k that they have, in bytes 0, 1 and 2.
 */
import { at, int, setInt } from '../memory';
import { ALTERED, BlockMesh, isSameMesh, meshOf, REBUILT, wordsOf } from './block-mesh';
import { TOTAL_ELEMENTS, TOTAL_REUSED, TOTAL_VERTICES, TOTAL_WORDS } from './constants';
import { cutsDiffer } from './cuts';
import { NODE_MARGIN } from './nodes';
import { cellsNear, findLeaves, LEAF_REACH } from './octree';
import { brickAt, i0, j0, k0, LevelSet, Scene, scene, uniformValue, useBlock, useScene } from './scene';
import { copyStuffed, stuff } from './stuffing';

/** For each brick, `values` receives the samples that differ, and `signs` those that differ in sign. */
export function compareBricks(
  from: i32,
  to: i32,
  before: LevelSet,
  after: LevelSet,
  values: usize,
  signs: usize,
): void {
  for (let brick = from; brick < to; brick++) {
    const old = int(before.slots, brick),
      now = int(after.slots, brick);
    let unlike = 0,
      flipped = 0;
    for (let row = 0; (old >= 0 || old != now) && row < 64; row++) {
      const a = rowOf(before, old, row),
        b = rowOf(after, now, row);
      if (!v128.any_true(v128.xor(a, b))) continue;
      const place = (0x100 << (row & 7)) | (0x10000 << (row >> 3)),
        flips = i16x8.bitmask(i16x8.ne(signsOf(a), signsOf(b)));
      unlike |= place | i16x8.bitmask(i16x8.ne(a, b));
      flipped |= select<i32>(place | flips, 0, flips != 0);
    }
    setInt(values, brick, unlike);
    setInt(signs, brick, flipped);
  }
}

function rowOf(levelSet: LevelSet, slot: i32, row: i32): v128 {
  return slot < 0
    ? i16x8.splat(i16(uniformValue(slot)))
    : v128.load(at(levelSet.samples, 64 * slot + row, 16));
}

function signsOf(row: v128): v128 {
  return i16x8.max_s(i16x8.min_s(row, i16x8.splat(1)), i16x8.splat(-1));
}

/** Renews each block's 64 bits in `leaves`, and writes those that changed to `turned`. With `signs` 0 all are found anew. */
export function updateLeaves(
  from: i32,
  to: i32,
  record: Scene,
  levelSet: LevelSet,
  signs: usize,
  leaves: usize,
  turned: usize,
): void {
  useScene(record);
  // A block's leaves depend on the signs from 2 below its corner to 10 above.
  const reads = (1 << (NODE_MARGIN - 2)) | (1 << (NODE_MARGIN + 10));
  for (let block = from; block < to; block++) {
    useBlock(block);
    const old = load<u64>(at(leaves, block, 8));
    const now = !signs || meets(signs, reads, reads, reads, 0) ? findLeaves(levelSet) : old;
    store<u64>(at(leaves, block, 8), now);
    store<u64>(at(turned, block, 8), now ^ old);
  }
}

/**
 * Stuffs the blocks that have read something that changed, and copies the others from `oldTable`, or with that 0
 * stuffs all. The meshes go to `words` in any order, and their addresses to `table`. `totals` start at zero; if
 * TOTAL_WORDS ends above `room`, the kernel must be run again with more. Sets `changed` for the bricks of altered blocks.
 */
export function updateBlocks(
  from: i32,
  to: i32,
  record: Scene,
  before: LevelSet,
  after: LevelSet,
  values: usize,
  signs: usize,
  leaves: usize,
  turned: usize,
  oldTable: usize,
  table: usize,
  words: usize,
  room: i32,
  totals: usize,
  changed: usize,
): void {
  useScene(record);
  let vertices = 0,
    elements = 0,
    reused = 0;
  for (let block = from; block < to; block++) {
    useBlock(block);
    const old = meshOf(oldTable, block);
    const stale =
      !oldTable ||
      meets(signs, old.signsI, old.signsJ, old.signsK, 0) ||
      hasNewCubes(old, turned) ||
      // A cut also reads one sample beyond each end of its edge.
      (meets(values, old.valuesI, old.valuesJ, old.valuesK, 1) && cutsDiffer(old, before, after));
    const source = stale ? stuff(after, leaves) : old;
    const size = wordsOf(source),
      start = atomic.add<i32>(at(totals, TOTAL_WORDS, 4), size);
    if (start + size > room) continue;
    const mesh = changetype<BlockMesh>(at(words, start, 4));
    setInt(table, block, changetype<i32>(mesh));
    if (stale) copyStuffed(mesh);
    else memory.copy(changetype<usize>(mesh), changetype<usize>(old), 4 * size);
    mesh.state = !stale ? 0 : oldTable && isSameMesh(old, mesh) ? REBUILT : REBUILT | ALTERED;
    const brick = int(scene.blocks, block);
    if (mesh.state & ALTERED) setInt(changed, brick, 1);
    vertices += mesh.vertexCount;
    elements += mesh.elementCount;
    if (!stale) reused += mesh.elementCount;
  }
  atomic.add<i32>(at(totals, TOTAL_VERTICES, 4), vertices);
  atomic.add<i32>(at(totals, TOTAL_ELEMENTS, 4), elements);
  atomic.add<i32>(at(totals, TOTAL_REUSED, 4), reused);
}

/** Beyond the next cell only coarser cubes change. Those are never cut, so they leave an empty block empty. */
function hasNewCubes(mesh: BlockMesh, turned: usize): bool {
  const reach = mesh.elementCount ? LEAF_REACH : 1;
  for (let bk = -1; bk < 2; bk++) {
    for (let bj = -1; bj < 2; bj++)
      for (let bi = -1; bi < 2; bi++) if (cellsNear(turned, bi, bj, bk, reach)) return true;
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
