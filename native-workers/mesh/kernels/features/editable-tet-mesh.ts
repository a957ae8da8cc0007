/** The mesh that is being edited, as a `TetMesh` with room to grow. mesh/editable-tet-mesh.ts writes the record. */
import { Point, pointAt } from '../../../geometry/kernels/point';
import { at, Bytes, Doubles, int, Ints, setInt, space } from '../../../runtime/kernels/memory';
import { earlierOf, labelsOf, linksOf, meshOf } from '../block-mesh';
import { KEYS_PER_BLOCK, VERTEX_BITS } from '../constants';
import { placeOf, VERTEX_MASK } from '../shared-vertices';
import { nextCorner } from '../topology';
import { CORNERS } from '../workspace';

/** Each step of the feature pass has this many keys for new vertices, from -1 - MOST_SPLITS · step downwards. */
export const MOST_SPLITS = 256;
/** The head of a vertex whose corners no one has asked for yet. */
export const UNLINKED = -2;

@unmanaged
export class EditableTetMesh {
  vertexCount: i32;
  elementCount: i32;
  /** The most vertices and elements that edits may bring it to. */
  vertexRoom: i32;
  elementRoom: i32;
  positions: Doubles;
  elements: Ints;
  /** Until `openPinches`, also the faces of three surface vertices that two elements share. */
  openFaces: Bytes;
  flags: Bytes;
  marks: Bytes;
  keys: Ints;
  remeshed: Bytes;
  /** 1 if the elements at a vertex, or any of their vertices, may differ from the last mesh at the same stage. */
  changed: Bytes;
  /** A vertex's corners are a list from its head, through `links`, to -1. */
  heads: Ints;
  links: Ints;
  firstVertices: Ints;
  copies: Ints;
  /** For each copy its vertex or, while the blocks are being joined, ~ the place of an earlier copy. */
  localToGlobal: Ints;
  places: Ints;
  table: Ints;
  /** For each block, 0 if no vertex of the last mesh with one of its keys has changed or gone. */
  touched: Bytes;
}

export let tets = changetype<EditableTetMesh>(0);

export function useTets(record: EditableTetMesh): void {
  tets = record;
}

export function positionOf(vertex: i32): Point {
  return pointAt(tets.positions, vertex);
}

export function flagsOf(vertex: i32): i32 {
  return load<u8>(tets.flags + vertex);
}

export function marksOf(vertex: i32): i32 {
  return load<u8>(tets.marks + vertex);
}

export function keyOf(vertex: i32): i32 {
  return int(tets.keys, vertex);
}

export function firstCorner(vertex: i32): i32 {
  if (int(tets.heads, vertex) == UNLINKED) linkCorners(vertex);
  return int(tets.heads, vertex);
}

function linkCorners(vertex: i32): void {
  const corners = space + CORNERS;
  let link = at(tets.heads, vertex, 4);
  for (let i = 0, count = listStuffedCorners(vertex, corners); i < count; i++) {
    store<i32>(link, int(corners, i));
    link = at(tets.links, int(corners, i), 4);
  }
  store<i32>(link, -1);
}

/** Writes the corners that a vertex has in its blocks, in falling order, and returns their number. */
export function listStuffedCorners(vertex: i32, out: usize): i32 {
  let count = 0;
  for (let copy = int(tets.copies, keyOf(vertex)); copy >= 0;) {
    const mesh = meshOf(tets.table, copy >> VERTEX_BITS),
      first = 4 * int(tets.places, 2 * (copy >> VERTEX_BITS)),
      own = copy & VERTEX_MASK;
    const links = linksOf(mesh);
    for (let c = int(labelsOf(mesh), 2 * own + 1) >> 16; c >= 0; c = load<i16>(at(links, c, 2)))
      setInt(out, count++, first + c);
    copy = int(earlierOf(mesh), own);
  }
  return count;
}

/** `firstCorner`, for a caller that has not named the mesh. */
export function headOf(tets: EditableTetMesh, vertex: i32): i32 {
  useTets(tets);
  return firstCorner(vertex);
}

/** The next corner at the same vertex, or -1. */
export function cornerAfter(corner: i32): i32 {
  return int(tets.links, corner);
}

export function vertexAt(corner: i32): i32 {
  return int(tets.elements, corner);
}

/** The place of a vertex in an element, or -1. */
export function placeIn(element: i32, vertex: i32): i32 {
  const found = i32x4.bitmask(i32x4.eq(v128.load(at(tets.elements, element, 16)), i32x4.splat(vertex)));
  return found ? ctz(found) : -1;
}

/** The stuffed vertex that has a key, or -1. */
export function findStuffed(tets: EditableTetMesh, key: i32): i32 {
  const copy = int(tets.copies, key);
  return copy < 0 ? -1 : globalVertexAt(tets.localToGlobal, placeOf(copy, tets.places));
}

/** The vertex of the copy at a place. */
export function globalVertexAt(localToGlobal: usize, place: i32): i32 {
  let vertex = int(localToGlobal, place);
  while (vertex < 0) vertex = int(localToGlobal, ~vertex);
  return vertex;
}

/** A bit for each open face that has this corner. */
export function facesAt(corner: i32): i32 {
  return i32(load<u8>(tets.openFaces + (corner >> 2))) & ~(1 << (corner & 3));
}

/** In the face opposite the element's corner `face`, the vertex that follows a corner, and the one before it. */
export function following(face: i32, corner: i32): i32 {
  return vertexAt((corner & ~3) + nextCorner(face, corner & 3));
}

export function preceding(face: i32, corner: i32): i32 {
  return vertexAt((corner & ~3) + (face ^ nextCorner(face, corner & 3) ^ (corner & 3)));
}

/** Writes the other two corners of each boundary triangle at a vertex, in order, and returns how many it wrote. */
export function listFan(tets: EditableTetMesh, vertex: i32, out: Ints): i32 {
  useTets(tets);
  let count = 0;
  for (let corner = firstCorner(vertex); corner >= 0; corner = cornerAfter(corner)) {
    for (let open = facesAt(corner); open; open &= open - 1, count += 2) {
      store<i32>(at(out, count, 4), following(ctz(open), corner));
      store<i32>(at(out, count, 4), preceding(ctz(open), corner), 4);
    }
  }
  return count;
}

/** Notes that a vertex differs from the last mesh, which its neighbours see too. */
export function markChanged(tets: EditableTetMesh, vertex: i32): void {
  useTets(tets);
  mark(vertex);
  for (let corner = firstCorner(vertex); corner >= 0; corner = cornerAfter(corner))
    for (let other = 1; other < 4; other++) mark(vertexAt(corner ^ other));
}

function mark(vertex: i32): void {
  if (load<u8>(tets.changed + vertex)) return;
  store<u8>(tets.changed + vertex, 1);
  if (keyOf(vertex) >= 0) store<u8>(tets.touched + keyOf(vertex) / KEYS_PER_BLOCK, 1);
}

/** Whether the vertex that had this key in the last mesh has changed or gone, as far as its block tells. */
export function mayHaveChanged(key: i32): bool {
  return key < 0 || load<u8>(tets.touched + key / KEYS_PER_BLOCK) != 0;
}
