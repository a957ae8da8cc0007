/** The mesh that is being edited, as mesh/draft.ts describes it and writes this record. */
import { at, int } from '../memory';
import { KEYS_PER_BLOCK } from '../mesh/constants';
import { vertexOfHolder } from '../mesh/joining';
import { Point, pointAt } from '../mesh/point';
import { nextCorner } from '../mesh/topology';

/** Each step of the feature pass has this many keys for new vertices, from -1 - MOST_SPLITS · step downwards. */
export const MOST_SPLITS = 256;

@unmanaged
export class Draft {
  vertexCount: i32;
  elementCount: i32;
  vertexRoom: i32;
  elementRoom: i32;
  positions: usize;
  elements: usize;
  openFaces: usize;
  flags: usize;
  marks: usize;
  keys: usize;
  remeshed: usize;
  changed: usize;
  heads: usize;
  links: usize;
  firstVertices: usize;
  holders: usize;
  joints: usize;
  places: usize;
  /** For each block, 0 if no vertex of the last mesh with one of its keys has changed or gone. */
  touched: usize;
}

export let draft = changetype<Draft>(0);

export function useDraft(record: Draft): void {
  draft = record;
}

export function positionOf(vertex: i32): Point {
  return pointAt(draft.positions, vertex);
}

export function flagsOf(vertex: i32): i32 {
  return load<u8>(draft.flags + vertex);
}

export function marksOf(vertex: i32): i32 {
  return load<u8>(draft.marks + vertex);
}

export function keyOf(vertex: i32): i32 {
  return int(draft.keys, vertex);
}

export function firstCorner(vertex: i32): i32 {
  return int(draft.heads, vertex);
}

/** The next corner at the same vertex, or -1. */
export function cornerAfter(corner: i32): i32 {
  return int(draft.links, corner);
}

export function vertexAt(corner: i32): i32 {
  return int(draft.elements, corner);
}

/** The place of a vertex in an element, or -1. */
export function placeIn(element: i32, vertex: i32): i32 {
  const found = i32x4.bitmask(i32x4.eq(v128.load(at(draft.elements, element, 16)), i32x4.splat(vertex)));
  return found ? ctz(found) : -1;
}

/** The stuffed vertex that has a key, or -1. */
export function findStuffed(record: Draft, key: i32): i32 {
  return vertexOfHolder(int(record.holders, key), record.joints, record.places);
}

/** A bit for each open face that has this corner. */
export function facesAt(corner: i32): i32 {
  return i32(load<u8>(draft.openFaces + (corner >> 2))) & ~(1 << (corner & 3));
}

/** In the face opposite the element's corner `face`, the vertex that follows a corner, and the one before it. */
export function following(face: i32, corner: i32): i32 {
  return vertexAt((corner & ~3) + nextCorner(face, corner & 3));
}

export function preceding(face: i32, corner: i32): i32 {
  return vertexAt((corner & ~3) + (face ^ nextCorner(face, corner & 3) ^ (corner & 3)));
}

/** Writes the other two corners of each boundary triangle at a vertex, in order, and returns how many it wrote. */
export function listFan(record: Draft, vertex: i32, out: usize): i32 {
  useDraft(record);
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
export function markChanged(record: Draft, vertex: i32): void {
  useDraft(record);
  mark(vertex);
  for (let corner = firstCorner(vertex); corner >= 0; corner = cornerAfter(corner))
    for (let other = 1; other < 4; other++) mark(vertexAt(corner ^ other));
}

function mark(vertex: i32): void {
  if (load<u8>(draft.changed + vertex)) return;
  store<u8>(draft.changed + vertex, 1);
  if (keyOf(vertex) >= 0) store<u8>(draft.touched + keyOf(vertex) / KEYS_PER_BLOCK, 1);
}

/** Whether the vertex that had this key in the last mesh has changed or gone, as far as its block tells. */
export function mayHaveChanged(key: i32): bool {
  return key < 0 || load<u8>(draft.touched + key / KEYS_PER_BLOCK) != 0;
}
