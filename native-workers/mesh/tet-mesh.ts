import { pointAt } from '../../src-shared/vector.ts';
import { type Bytes, type Ints, type NumberArray, offHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';

/** Linear tetrahedra of positive volume with a manifold boundary, in lattice coordinates. */
export interface TetMesh {
  positions: Float64Array;
  elements: Int32Array;
  /** For each element, a bit for each corner whose opposite face is on the boundary. */
  openFaces: Uint8Array;
  /** Three vertices for each boundary triangle. */
  boundary: Int32Array;
  /** ON_DOMAIN and the like. */
  flags: Uint8Array;
  /** For each vertex the lattice node or edge that it came from, the same in every mesh of a scene. Negative if it split an edge. */
  keys: Int32Array;
  /** For each vertex, 1 if a block that was rebuilt for this mesh has it. */
  remeshed: Uint8Array;
}

export type MeshParts = Omit<TetMesh, 'boundary'>;

/** Keeps the elements whose first vertex is not negative, and the vertices that they use. */
export function compact(pool: Pool, mesh: MeshParts): TetMesh {
  const { heap } = pool;
  return heap.scope(() => {
    const [elements, openFaces] = [heap.copy(mesh.elements), heap.copy(mesh.openFaces)];
    const [numbers, sources] = [heap.ints(mesh.flags.length).fill(-1), heap.ints(mesh.flags.length + 1)];
    const counts = heap.ints(2).fill(0);
    pool.serially('packElements', openFaces.length, {
      elements,
      openFaces,
      numbers,
      sources,
      result: counts,
    });
    const [used, open] = [sources.subarray(0, counts[0]), openFaces.subarray(0, counts[1])];
    return {
      positions: gather(mesh.positions, used, 3),
      elements: offHeap(elements.subarray(0, 4 * open.length)),
      openFaces: offHeap(open),
      boundary: offHeap(boundaryOf(pool, elements, open, (length) => heap.ints(length))),
      flags: gather(mesh.flags, used),
      keys: gather(mesh.keys, used),
      remeshed: gather(mesh.remeshed, used),
    };
  });
}

const BOUNDARY_CHUNK = 4096;

/** The open faces of elements that are on the heap. `room` gives an array there of at least some length. */
export function boundaryOf(
  pool: Pool,
  elements: Ints,
  openFaces: Bytes,
  room: (length: number) => Ints,
): Int32Array {
  const { heap } = pool;
  const count = openFaces.length;
  const starts = heap.scope(() => {
    const counts = heap.ints(Math.ceil(count / BOUNDARY_CHUNK) + 1).fill(0);
    pool.serially('countOpenFaces', count, { chunk: BOUNDARY_CHUNK, openFaces, starts: counts });
    return offHeap(counts);
  });
  const corners = 3 * starts[starts.length - 1];
  const boundary = room(corners).subarray(0, corners);
  heap.scope(() => {
    const inputs = { chunk: BOUNDARY_CHUNK, openFaces, starts: heap.copy(starts), elements, boundary };
    pool.kernel('listBoundary', count, BOUNDARY_CHUNK, inputs);
  });
  return boundary;
}

/** The listed rows of a table. */
function gather<T extends NumberArray>(table: T, rows: Int32Array, width = 1): T {
  const out = new (table.constructor as new (length: number) => T)(width * rows.length);
  for (let row = 0; row < rows.length; row++)
    for (let k = 0; k < width; k++) out[width * row + k] = table[width * rows[row] + k];
  return out;
}

/** Six times the signed volume of a tetrahedron. */
export function sixVolumes(p: ArrayLike<number>, a: number, b: number, c: number, d: number): number {
  const ex = p[3 * b] - p[3 * a],
    ey = p[3 * b + 1] - p[3 * a + 1],
    ez = p[3 * b + 2] - p[3 * a + 2];
  const fx = p[3 * c] - p[3 * a],
    fy = p[3 * c + 1] - p[3 * a + 1],
    fz = p[3 * c + 2] - p[3 * a + 2];
  const gx = p[3 * d] - p[3 * a],
    gy = p[3 * d + 1] - p[3 * a + 1],
    gz = p[3 * d + 2] - p[3 * a + 2];
  return ex * (fy * gz - fz * gy) + ey * (fz * gx - fx * gz) + ez * (fx * gy - fy * gx);
}

/** Numbers the connected pieces from 0, and gives each vertex its piece. */
export function findPieces(
  pool: Pool,
  { elements, flags }: MeshParts,
): { count: number; pieceOf: Int32Array } {
  const { heap } = pool;
  return heap.scope(() => {
    const [pieceOf, count] = [heap.ints(flags.length), heap.ints(1).fill(0)];
    const inputs = { elements: heap.lend(elements), vertices: flags.length, parents: pieceOf, result: count };
    pool.serially('numberPieces', elements.length / 4, inputs);
    return { count: count[0], pieceOf: offHeap(pieceOf) };
  });
}

/** Marks the elements of the pieces that are not `kept` for `compact`, and returns x, y, z of their vertices. */
export function dropPieces(
  { positions, elements }: MeshParts,
  pieceOf: Int32Array,
  kept: Uint8Array,
): number[] {
  const dropped: number[] = [];
  for (let v = 0; v < pieceOf.length; v++) if (!kept[pieceOf[v]]) dropped.push(...pointAt(positions, v));
  for (let e = 0; e < elements.length; e += 4) if (!kept[pieceOf[elements[e]]]) elements[e] = -1;
  return dropped;
}
