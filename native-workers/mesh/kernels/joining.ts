/** Joining the blocks into one mesh, in which vertices of one key become one. The items are blocks. */
import { pointAt } from '../../geometry/kernels/point';
import { at, Bytes, int, MaybeInts, setInt } from '../../runtime/kernels/memory';
import { BlockMesh, earlierOf, elementsOf, labelsOf, meshOf, pointsOf } from './block-mesh';
import { ALTERED, KEYS_PER_BLOCK, REBUILT, VERTEX_BITS } from './constants';
import {
  EditableTetMesh,
  findStuffed,
  globalVertexAt,
  tets,
  UNLINKED,
  useTets,
} from './features/editable-tet-mesh';
import { placeOf, VERTEX_MASK } from './shared-vertices';

/** Writes the vertices that each block owns. Its others lead to their earlier copies in `localToGlobal`. */
export function joinVertices(from: i32, to: i32, tets: EditableTetMesh, states: Bytes): void {
  const places = tets.places,
    positions = tets.positions,
    keys = tets.keys,
    flags = tets.flags,
    marks = tets.marks;
  for (let b = from; b < to; b++) {
    const mesh = meshOf(tets.table, b);
    if (!mesh.vertexCount) continue;
    const points = pointsOf(mesh),
      labels = labelsOf(mesh),
      earlier = earlierOf(mesh),
      localToGlobal = at(tets.localToGlobal, int(places, 2 * b + 1), 4);
    let vertex = int(tets.firstVertices, b);
    startVertices(tets, vertex, int(tets.firstVertices, b + 1), load<u8>(states + b));
    for (let first = 0; first < mesh.vertexCount; first += 64) {
      const own = negativesOf(earlier, first, mesh.vertexCount);
      for (let left = own; left; left &= left - 1, vertex++) {
        const i = first + i32(ctz(left));
        setInt(localToGlobal, i, vertex);
        setInt(keys, vertex, int(labels, 2 * i));
        store<u8>(flags + vertex, load<u8>(at(labels, i, 8), 4));
        store<u8>(marks + vertex, load<u8>(at(labels, i, 8), 5));
        pointAt(positions, vertex).copy(pointAt(points, i));
      }
      for (let left = ~own & bitsBelow(mesh.vertexCount - first); left; left &= left - 1) {
        const i = first + i32(ctz(left));
        setInt(localToGlobal, i, ~placeOf(int(earlier, i), places));
      }
    }
  }
}

/** Follows `joinVertices`. `oldTable` has the blocks of the last mesh, or is 0. */
export function joinElements(
  from: i32,
  to: i32,
  tets: EditableTetMesh,
  states: Bytes,
  oldTable: MaybeInts,
): void {
  useTets(tets);
  const elements = tets.elements,
    openFaces = tets.openFaces;
  for (let b = from; b < to; b++) {
    const mesh = meshOf(tets.table, b),
      state = load<u8>(states + b),
      localToGlobal = at(tets.localToGlobal, int(tets.places, 2 * b + 1), 4);
    shareVertices(mesh, localToGlobal, state);
    if (oldTable && state & ALTERED) {
      touchBlocks(mesh);
      touchBlocks(meshOf(oldTable, b));
      markLeavers(meshOf(oldTable, b));
    }
    let local = elementsOf(mesh);
    for (let e = int(tets.places, 2 * b), end = e + mesh.elementCount; e < end; e++, local += 8) {
      const leading: i32 = load<u16>(local),
        element = at(elements, e, 16);
      store<u8>(openFaces + e, leading >> VERTEX_BITS);
      store<i32>(element, int(localToGlobal, leading & VERTEX_MASK));
      store<i32>(element, int(localToGlobal, load<u16>(local, 2)), 4);
      store<i32>(element, int(localToGlobal, load<u16>(local, 4)), 8);
      store<i32>(element, int(localToGlobal, load<u16>(local, 6)), 12);
    }
  }
}

function startVertices(tets: EditableTetMesh, from: i32, to: i32, state: i32): void {
  for (let vertex = from, heads = tets.heads; vertex < to; vertex++) setInt(heads, vertex, UNLINKED);
  if (state & REBUILT) memory.fill(tets.remeshed + from, 1, to - from);
  if (state & ALTERED) memory.fill(tets.changed + from, 1, to - from);
}

/** Completes a block's `localToGlobal`, and adds what it knows to the vertices that others own. Threads may meet at those. */
function shareVertices(mesh: BlockMesh, localToGlobal: usize, state: i32): void {
  for (let first = 0, labels = labelsOf(mesh); first < mesh.vertexCount; first += 64) {
    for (let left = negativesOf(localToGlobal, first, mesh.vertexCount); left; left &= left - 1) {
      const i = first + i32(ctz(left));
      const vertex = globalVertexAt(tets.localToGlobal, ~int(localToGlobal, i)),
        marks = load<u8>(at(labels, i, 8), 5);
      setInt(localToGlobal, i, vertex);
      if (marks) atomic.or<u8>(tets.marks + vertex, marks);
      if (state & REBUILT) store<u8>(tets.remeshed + vertex, 1);
      if (state & ALTERED) store<u8>(tets.changed + vertex, 1);
    }
  }
}

function touchBlocks(mesh: BlockMesh): void {
  for (let i = 0, labels = labelsOf(mesh); i < mesh.vertexCount; i++)
    store<u8>(tets.touched + int(labels, 2 * i) / KEYS_PER_BLOCK, 1);
}

/** A vertex may have lost the elements of a block that it is no longer in, and so have changed. */
function markLeavers(old: BlockMesh): void {
  for (let i = 0, labels = labelsOf(old); i < old.vertexCount; i++) {
    const vertex = findStuffed(tets, int(labels, 2 * i));
    if (vertex >= 0) store<u8>(tets.changed + vertex, 1);
  }
}

/** A bit for each negative one of up to 64 integers from `first` on. Loops over bits spare unpredictable branches. */
function negativesOf(array: usize, first: i32, end: i32): u64 {
  let bits: u64 = 0;
  for (let i = 0; i < min(64, end - first); i += 4)
    bits |= u64(i32x4.bitmask(v128.load(at(array, first + i, 4)))) << u64(i);
  return bits & bitsBelow(end - first);
}

function bitsBelow(count: i32): u64 {
  return u64.MAX_VALUE >> u64(max(0, 64 - count));
}
