/**
 * The vertices that blocks share. Each block has its own copy of a vertex, numbered block · 2^VERTEX_BITS + local
 * vertex. The copies of one key are a list in falling order, from `copies[key]` through the blocks' `earlierOf` to -1,
 * and the last one owns the joined vertex. The lists outlive a mesh, so that only rebuilt blocks look up their keys.
 */
import { at, int, setInt } from '../../runtime/kernels/memory';
import { Blocks, earlierOf, labelsOf, meshOf } from './block-mesh';
import { KEYS_PER_BLOCK, MOST_VERTICES, VERTEX_BITS } from './constants';

export const VERTEX_MASK = MOST_VERTICES - 1;

/** The copy whose link the last `linkBelow` gave, or -1 if that was the head of the list. */
let above = -1;

/** Runs as one chunk. Takes the old vertices of the listed blocks, which ascend, out of the lists. */
export function unlinkBlocks(_from: i32, count: i32, blocks: Blocks): void {
  const table = blocks.oldTable;
  for (let n = count - 1; n >= 0; n--) {
    const b = int(blocks.list, n);
    const mesh = meshOf(table, b);
    for (let i = 0, labels = labelsOf(mesh), earlier = earlierOf(mesh); i < mesh.vertexCount; i++) {
      store<i32>(linkBelow(table, blocks.copies, int(labels, 2 * i), b + 1), int(earlier, i));
      if (above >= 0 && int(earlier, i) < 0) addOwned(blocks.owned, above >> VERTEX_BITS, 1);
    }
    setInt(blocks.owned, b, 0);
  }
}

/** Puts those of `count` listed blocks in. The items are the blocks that keys belong to, so each list has one writer. */
export function linkBlocks(from: i32, to: i32, blocks: Blocks, count: i32): void {
  const table = blocks.table;
  for (let n = 0; n < count; n++) {
    const b = int(blocks.list, n);
    const mesh = meshOf(table, b);
    let own = 0;
    for (let i = 0, labels = labelsOf(mesh), earlier = earlierOf(mesh); i < mesh.vertexCount; i++) {
      const key = int(labels, 2 * i);
      if (key < KEYS_PER_BLOCK * from || key >= KEYS_PER_BLOCK * to) continue;
      const link = linkBelow(table, blocks.copies, key, b);
      const below = load<i32>(link);
      setInt(earlier, i, below);
      store<i32>(link, (b << VERTEX_BITS) | i);
      own += i32(below < 0);
      if (above >= 0 && below < 0) addOwned(blocks.owned, above >> VERTEX_BITS, -1);
    }
    if (own) addOwned(blocks.owned, b, own);
  }
}

/** Runs as one chunk. Fills `places` and `firstVertices`. */
export function placeBlocks(_from: i32, count: i32, blocks: Blocks): void {
  for (let b = 0, elements = 0, copies = 0, vertices = 0; b < count; b++) {
    setInt(blocks.places, 2 * b + 2, (elements += meshOf(blocks.table, b).elementCount));
    setInt(blocks.places, 2 * b + 3, (copies += meshOf(blocks.table, b).vertexCount));
    setInt(blocks.firstVertices, b + 1, (vertices += int(blocks.owned, b)));
  }
}

/** A copy's place among all. */
export function placeOf(copy: i32, places: usize): i32 {
  return int(places, 2 * (copy >> VERTEX_BITS) + 1) + (copy & VERTEX_MASK);
}

/** The address of the first link of a key that leads to a block below this one, or nowhere. */
function linkBelow(table: usize, copies: usize, key: i32, block: i32): usize {
  let link = at(copies, key, 4);
  above = -1;
  while (load<i32>(link) >> VERTEX_BITS >= block) {
    above = load<i32>(link);
    link = at(earlierOf(meshOf(table, above >> VERTEX_BITS)), above & VERTEX_MASK, 4);
  }
  return link;
}

function addOwned(owned: usize, block: i32, count: i32): void {
  atomic.add<i32>(at(owned, block, 4), count);
}
