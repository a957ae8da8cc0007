/** Splits edges of the mesh, and can take the last split back. */
import { at, setInt } from '../../../runtime/kernels/memory';
import { cornerAfter, tets, firstCorner, placeIn, vertexAt } from './editable-tet-mesh';
import { NO_LIST, takeList } from '../list';

/** Above the number of elements round an edge. */
const MOST_AROUND = 64;

/** The words that the last split overwrote, each as its address and its value. */
let overwritten = NO_LIST;
let elementsBefore = 0;

export function startSplitter(): void {
  overwritten = takeList(32 * MOST_AROUND);
}

export function hasRoom(splits: i32): bool {
  return (
    tets.vertexCount + splits <= tets.vertexRoom &&
    tets.elementCount + MOST_AROUND * splits <= tets.elementRoom
  );
}

/** Returns the new vertex, which has yet to be given its place and flags. `key` is negative. */
export function splitEdge(a: i32, b: i32, key: i32): i32 {
  overwritten.clear();
  elementsBefore = tets.elementCount;
  const vertex = tets.vertexCount++;
  setInt(tets.keys, vertex, key);
  inherit(tets.remeshed, vertex, a, b);
  inherit(tets.changed, vertex, a, b);
  store<u8>(tets.marks + vertex, 0);
  setInt(tets.heads, vertex, -1);
  for (let corner = firstCorner(b), before = -1; corner >= 0; before = corner, corner = cornerAfter(corner)) {
    const element = corner >> 2;
    const atA = placeIn(element, a),
      atB = corner & 3;
    if (atA < 0) continue;
    // The element keeps a, and its twin takes its place at b.
    const twin = tets.elementCount++;
    for (let k = 0; k < 4; k++) {
      setInt(tets.elements, 4 * twin + k, k == atA ? vertex : vertexAt(4 * element + k));
      if (k != atB) enlist(4 * twin + k);
    }
    setInt(tets.links, 4 * twin + atB, cornerAfter(corner));
    write(before < 0 ? tets.heads : tets.links, before < 0 ? b : before, 4 * twin + atB);
    write(tets.elements, corner, vertex);
    enlist(corner);
    const open = load<u8>(tets.openFaces + element);
    remember(tets.openFaces + (element & ~3));
    store<u8>(tets.openFaces + twin, open & ~(1 << u8(atB)));
    store<u8>(tets.openFaces + element, open & ~(1 << u8(atA)));
    corner = 4 * twin + atB;
  }
  return vertex;
}

export function undoSplit(): void {
  for (let i = overwritten.length - 2; i >= 0; i -= 2) store<i32>(overwritten.get(i), overwritten.get(i + 1));
  tets.vertexCount--;
  tets.elementCount = elementsBefore;
}

function inherit(bytes: usize, vertex: i32, a: i32, b: i32): void {
  store<u8>(bytes + vertex, load<u8>(bytes + a) | load<u8>(bytes + b));
}

function enlist(corner: i32): void {
  write(tets.links, corner, firstCorner(vertexAt(corner)));
  write(tets.heads, vertexAt(corner), corner);
}

function write(array: usize, index: i32, value: i32): void {
  remember(at(array, index, 4));
  setInt(array, index, value);
}

function remember(address: usize): void {
  overwritten.push(i32(address));
  overwritten.push(load<i32>(address));
}
