/**
 * Joining the blocks into one mesh, in which vertices of one key become one. A holder is a vertex of a block, as
 * block · 2^VERTEX_BITS + vertex. Those of one key are a list in falling order, from `holders[key]` through the
 * blocks' `earlierOf` to -1. The lists outlive a mesh, so that only rebuilt blocks look up their keys.
 */
import { at, int, setInt } from '../memory';
import { earlierOf, elementsOf, firstCornersOf, labelsOf, linksOf, meshOf, pointsOf } from './block-mesh';
import { ALTERED, KEYS_PER_BLOCK, MOST_VERTICES, REBUILT, VERTEX_BITS } from './constants';
import { pointAt } from './point';

const VERTEX_MASK = MOST_VERTICES - 1;

/** Runs as one chunk. `places` receives each block's first element and its first place in `joints`, and then their ends. */
export function placeBlocks(_from: i32, count: i32, table: usize, places: usize): void {
  for (let b = 0, elements = 0, joints = 0; b < count; b++) {
    setInt(places, 2 * b + 2, (elements += meshOf(table, b).elementCount));
    setInt(places, 2 * b + 3, (joints += meshOf(table, b).vertexCount));
  }
}

/** Runs as one chunk. Takes the vertices of the listed blocks, which ascend, out of the lists. */
export function unlinkBlocks(_from: i32, count: i32, list: usize, table: usize, holders: usize): void {
  for (let n = count - 1; n >= 0; n--) {
    const b = int(list, n);
    const mesh = meshOf(table, b);
    for (let i = 0; i < mesh.vertexCount; i++)
      store<i32>(linkBelow(table, holders, int(labelsOf(mesh), 2 * i), b + 1), int(earlierOf(mesh), i));
  }
}

/** Runs as one chunk. Puts them in. */
export function linkBlocks(_from: i32, count: i32, list: usize, table: usize, holders: usize): void {
  for (let n = 0; n < count; n++) {
    const b = int(list, n);
    const mesh = meshOf(table, b);
    for (let i = 0, labels = labelsOf(mesh), earlier = earlierOf(mesh); i < mesh.vertexCount; i++) {
      const link = linkBelow(table, holders, int(labels, 2 * i), b);
      setInt(earlier, i, load<i32>(link));
      store<i32>(link, (b << VERTEX_BITS) | i);
    }
  }
}

/** The address of the first link of a key that leads to a block below this one, or nowhere. */
function linkBelow(table: usize, holders: usize, key: i32, block: i32): usize {
  let link = at(holders, key, 4);
  for (let holder = load<i32>(link); holder >> VERTEX_BITS >= block; holder = load<i32>(link))
    link = at(earlierOf(meshOf(table, holder >> VERTEX_BITS)), holder & VERTEX_MASK, 4);
  return link;
}

/** The joined vertex of a holder, or -1 for none. */
export function vertexOfHolder(holder: i32, joints: usize, places: usize): i32 {
  return holder < 0 ? -1 : int(joints, int(places, 2 * (holder >> VERTEX_BITS) + 1) + (holder & VERTEX_MASK));
}

/**
 * Runs as one chunk. `joints` receives the joined vertex for each vertex of each block, and `heads` that one's last
 * corner. The other arrays are those of features/draft.ts.
 */
export function joinVertices(
  _from: i32,
  count: i32,
  table: usize,
  joints: usize,
  places: usize,
  firstVertices: usize,
  states: usize,
  keys: usize,
  flags: usize,
  marks: usize,
  remeshed: usize,
  changed: usize,
  touched: usize,
  heads: usize,
): void {
  let vertices = 0;
  for (let b = 0, joint = joints; b < count; b++) {
    setInt(firstVertices, b, vertices);
    const own = int(places, 2 * b + 3) - int(places, 2 * b + 1);
    if (!own) continue;
    const labels = labelsOf(meshOf(table, b)),
      earlier = earlierOf(meshOf(table, b)),
      firstCorner = 4 * int(places, 2 * b),
      state = load<u8>(states + b);
    for (let i = 0; i < own; i++, joint += 4) {
      const label = int(labels, 2 * i + 1);
      let vertex = vertexOfHolder(int(earlier, i), joints, places);
      if (vertex >= 0) {
        if (label & 0xff00) store<u8>(marks + vertex, load<u8>(marks + vertex) | (label >> 8));
      } else {
        setInt(keys, (vertex = vertices++), int(labels, 2 * i));
        store<u8>(flags + vertex, label);
        store<u8>(marks + vertex, label >> 8);
      }
      if (state & REBUILT) store<u8>(remeshed + vertex, 1);
      if (state & ALTERED) {
        store<u8>(changed + vertex, 1);
        store<u8>(touched + int(labels, 2 * i) / KEYS_PER_BLOCK, 1);
      }
      store<i32>(joint, vertex);
      setInt(heads, vertex, firstCorner + (label >> 16));
    }
  }
  setInt(firstVertices, count, vertices);
}

/** Follows `joinVertices`. A vertex may have lost the elements of a block that it is no longer in, and so have changed. */
export function markLeavers(
  from: i32,
  to: i32,
  oldTable: usize,
  joints: usize,
  places: usize,
  states: usize,
  holders: usize,
  changed: usize,
  touched: usize,
): void {
  for (let b = from; b < to; b++) {
    if (!(load<u8>(states + b) & ALTERED)) continue;
    const mesh = meshOf(oldTable, b);
    for (let i = 0, labels = labelsOf(mesh); i < mesh.vertexCount; i++) {
      const key = int(labels, 2 * i);
      const vertex = vertexOfHolder(int(holders, key), joints, places);
      if (vertex >= 0) store<u8>(changed + vertex, 1);
      store<u8>(touched + key / KEYS_PER_BLOCK, 1);
    }
  }
}

/** `links` leads from each corner to the one before at its vertex, or to -1. This does not need the joined vertices. */
export function linkCorners(from: i32, to: i32, table: usize, places: usize, links: usize): void {
  for (let b = from; b < to; b++) {
    const mesh = meshOf(table, b);
    const first = 4 * int(places, 2 * b);
    const out = at(links, first, 4);
    for (let e = 0, count = mesh.elementCount, own = linksOf(mesh); e < count; e++) {
      const before = v128.load16x4_s(at(own, e, 8));
      v128.store(at(out, e, 16), v128.or(i32x4.add(before, i32x4.splat(first)), i32x4.shr_s(before, 31)));
    }
    for (let i = 0, earlier = earlierOf(mesh), firsts = firstCornersOf(mesh); i < mesh.vertexCount; i++)
      if (int(earlier, i) >= 0)
        setInt(out, load<u16>(at(firsts, i, 2)), lastCornerOf(int(earlier, i), table, places));
  }
}

function lastCornerOf(holder: i32, table: usize, places: usize): i32 {
  const label = int(labelsOf(meshOf(table, holder >> VERTEX_BITS)), 2 * (holder & VERTEX_MASK) + 1);
  return 4 * int(places, 2 * (holder >> VERTEX_BITS)) + (label >> 16);
}

/** Follows `joinVertices`. */
export function joinElements(
  from: i32,
  to: i32,
  table: usize,
  allJoints: usize,
  places: usize,
  firstVertices: usize,
  positions: usize,
  elements: usize,
  openFaces: usize,
): void {
  for (let b = from; b < to; b++) {
    const mesh = meshOf(table, b);
    const points = pointsOf(mesh),
      joints = at(allJoints, int(places, 2 * b + 1), 4);
    for (let i = 0, own = mesh.vertexCount, firstVertex = int(firstVertices, b); i < own; i++)
      if (int(joints, i) >= firstVertex) pointAt(positions, int(joints, i)).copy(pointAt(points, i));
    let local = elementsOf(mesh);
    for (let e = int(places, 2 * b), end = int(places, 2 * b + 2); e < end; e++, local += 8) {
      const leading: i32 = load<u16>(local),
        element = at(elements, e, 16);
      store<u8>(openFaces + e, leading >> VERTEX_BITS);
      store<i32>(element, int(joints, leading & VERTEX_MASK));
      store<i32>(element, int(joints, load<u16>(local, 2)), 4);
      store<i32>(element, int(joints, load<u16>(local, 4)), 8);
      store<i32>(element, int(joints, load<u16>(local, 6)), 12);
    }
  }
}
