/** The boundary and the pieces of a joined mesh, and packing it once it is edited. */
import { int, ownScratch, setInt } from '../memory';
import { FAN_ROOM } from './constants';

function byte(array: usize, index: i32): i32 {
  return load<u8>(array + index);
}

/** The corner that follows another in the face opposite `face`. The one that is left is the three combined by xor. */
export function nextCorner(face: i32, corner: i32): i32 {
  return (0b00_01_00_10_00_00_11_01_10_00_00_11_01_11_10_00 >> (8 * face + 2 * corner)) & 3;
}

/** Corner k of the face opposite a corner, as in FACE_CORNERS. */
function faceCorner(face: i32, k: i32): i32 {
  return (0b01_10_00_11_01_00_10_11_00_11_10_01 >> (6 * face + 2 * k)) & 3;
}

/**
 * On elements of at most one open face. Clears `suspects` for each vertex that has no open faces, or three or more
 * that go round it exactly once. `scratch` has FAN_ROOM integers for each thread.
 */
export function findIrregular(
  from: i32,
  to: i32,
  elements: usize,
  openFaces: usize,
  flags: usize,
  heads: usize,
  links: usize,
  suspects: usize,
  scratch: usize,
): void {
  const fan = ownScratch(scratch, 4 * FAN_ROOM);
  for (let vertex = from; vertex < to; vertex++) {
    if (!byte(suspects, vertex)) continue;
    let count = 0;
    for (let c = byte(flags, vertex) ? int(heads, vertex) : -1; c >= 0; c = int(links, c)) {
      const open = byte(openFaces, c >> 2);
      const face = ctz(open | 8);
      const next = nextCorner(face, c & 3);
      setInt(fan, count, int(elements, (c & ~3) + next));
      setInt(fan, count + 1, int(elements, (c & ~3) + (face ^ next ^ (c & 3))));
      count += 2 * i32(open != 0);
    }
    let left = select<i32>(-1, count >> 1, count == 4);
    for (let here = 0; left > 0;) {
      const wanted = int(fan, here + 1);
      let matches = 0;
      for (let i = 0; i < count; i += 2) {
        const match = int(fan, i) == wanted;
        here = select<i32>(i, here, match);
        matches += i32(match);
      }
      if (matches != 1 || (--left == 0) != (here == 0)) left = -1;
    }
    store<u8>(suspects + vertex, i32(left < 0));
  }
}

/** Runs as one chunk. `result` receives the number of corners in `boundary`. */
export function listBoundary(
  _from: i32,
  count: i32,
  elements: usize,
  openFaces: usize,
  boundary: usize,
  result: usize,
): void {
  let corners = 0;
  for (let first = 0; first < count; first += 32) {
    const zero = i8x16.splat(0);
    let found =
      i8x16.bitmask(i8x16.ne(v128.load(openFaces + first), zero)) |
      (i8x16.bitmask(i8x16.ne(v128.load(openFaces + first, 16), zero)) << 16);
    if (count - first < 32) found &= (1 << (count - first)) - 1;
    for (; found; found &= found - 1) {
      const e = first + ctz(found);
      for (let open = byte(openFaces, e); open; open &= open - 1, corners += 3) {
        const face = ctz(open);
        setInt(boundary, corners, int(elements, 4 * e + faceCorner(face, 0)));
        setInt(boundary, corners + 1, int(elements, 4 * e + faceCorner(face, 1)));
        setInt(boundary, corners + 2, int(elements, 4 * e + faceCorner(face, 2)));
      }
    }
  }
  setInt(result, 0, corners);
}

/**
 * Runs as one chunk. Drops the elements whose first vertex is negative, in place, and numbers the vertices as the
 * others first use them. `numbers` has -1 for each vertex, and `sources` receives each new vertex's old number.
 * `result` receives the numbers of vertices and of elements.
 */
export function packElements(
  _from: i32,
  count: i32,
  elements: usize,
  openFaces: usize,
  numbers: usize,
  sources: usize,
  result: usize,
): void {
  let vertices = 0,
    kept = 0;
  for (let e = 0; e < count; e++) {
    if (int(elements, 4 * e) < 0) continue;
    for (let corner = 0; corner < 4; corner++) {
      const vertex = int(elements, 4 * e + corner);
      const fresh = int(numbers, vertex) < 0;
      const number = select<i32>(vertices, int(numbers, vertex), fresh);
      setInt(sources, vertices, vertex);
      vertices += i32(fresh);
      setInt(numbers, vertex, number);
      setInt(elements, 4 * kept + corner, number);
    }
    store<u8>(openFaces + kept, byte(openFaces, e));
    kept++;
  }
  setInt(result, 0, vertices);
  setInt(result, 1, kept);
}

/** Runs as one chunk. Gives each vertex the number of its connected piece, and their count to `result`. */
export function numberPieces(
  _from: i32,
  count: i32,
  elements: usize,
  vertices: i32,
  parents: usize,
  result: usize,
): void {
  for (let v = 0; v < vertices; v++) setInt(parents, v, v);
  for (let e = 0; e < 4 * count; e += 4) {
    let lowest = rootOf(parents, int(elements, e));
    for (let corner = 1; corner < 4; corner++) {
      const root = rootOf(parents, int(elements, e + corner));
      setInt(parents, max(root, lowest), min(root, lowest));
      lowest = min(root, lowest);
    }
  }
  // A parent is never above its child, so it is numbered first.
  let pieces = 0;
  for (let v = 0; v < vertices; v++)
    setInt(parents, v, int(parents, v) == v ? pieces++ : int(parents, int(parents, v)));
  setInt(result, 0, pieces);
}

function rootOf(parents: usize, vertex: i32): i32 {
  let root = int(parents, vertex);
  while (int(parents, root) != root) root = int(parents, root);
  setInt(parents, vertex, root);
  return root;
}
