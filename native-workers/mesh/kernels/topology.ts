/** The boundary and the pieces of a joined mesh, and packing it once it is edited. */
import { Bytes, int, Ints, setInt } from '../../runtime/kernels/memory';

function byte(array: usize, index: i32): i32 {
  return load<u8>(array + index);
}

/** The corner that follows another in the face opposite `face`. The one that is left is the three combined by xor. */
export function nextCorner(face: i32, corner: i32): i32 {
  return (0b00_01_00_10_00_00_11_01_10_00_00_11_01_11_10_00 >> (8 * face + 2 * corner)) & 3;
}

/** Corner k of the face opposite a corner, anticlockwise from outside. */
function faceCorner(face: i32, k: i32): i32 {
  return (0b01_10_00_11_01_00_10_11_00_11_10_01 >> (6 * face + 2 * k)) & 3;
}

/** Runs as one chunk. `starts` receives the number of open faces before each `chunk` of elements, and then of all. */
export function countOpenFaces(_from: i32, count: i32, chunk: i32, openFaces: Bytes, starts: Ints): void {
  let faces = 0,
    n = 0;
  for (let e = 0; e < count; n++) {
    setInt(starts, n, faces);
    const end = min(count, e + chunk);
    for (; e + 8 <= end; e += 8) faces += i32(popcnt(load<u64>(openFaces + e)));
    for (; e < end; e++) faces += popcnt(byte(openFaces, e));
  }
  setInt(starts, n, faces);
}

/** Follows `countOpenFaces`, in its chunks. */
export function listBoundary(
  from: i32,
  to: i32,
  chunk: i32,
  openFaces: Bytes,
  starts: Ints,
  elements: Ints,
  boundary: Ints,
): void {
  let corners = 3 * int(starts, from / chunk);
  for (let first = from; first < to; first += 32) {
    const zero = i8x16.splat(0);
    let found = i8x16.bitmask(i8x16.ne(v128.load(openFaces + first), zero));
    if (to - first > 16) found |= i8x16.bitmask(i8x16.ne(v128.load(openFaces + first, 16), zero)) << 16;
    if (to - first < 32) found &= (1 << (to - first)) - 1;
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
}

/**
 * Runs as one chunk. Drops the elements whose first vertex is negative, in place, and numbers the vertices as the
 * others first use them. `numbers` has -1 for each vertex, and `sources` receives each new vertex's old number.
 * `result` receives the numbers of vertices and of elements.
 */
export function packElements(
  _from: i32,
  count: i32,
  elements: Ints,
  openFaces: Bytes,
  numbers: Ints,
  sources: Ints,
  result: Ints,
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
  elements: Ints,
  vertices: i32,
  parents: Ints,
  result: Ints,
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
