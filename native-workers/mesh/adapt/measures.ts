import type { Vec3 } from '../../../src-shared/vector.ts';
import type { Pool } from '../../runtime/pool.ts';
import type { TetMesh } from '../tet-mesh.ts';

/** The `angleQuality` of four vertices: 1 at the lattice mesh's angle bounds, and about 4 at twice their distance from flat. */
export type Quality = (positions: Float64Array, a: number, b: number, c: number, d: number) => number;

/** Allocates on the heap, so it is used within the scope that is open. */
export function qualityOn(pool: Pool): Quality {
  const corners = pool.heap.doubles(12);
  const elements = pool.heap.copy(Int32Array.of(0, 1, 2, 3));
  const measure = pool.bind('elementQuality', { positions: corners, elements, element: 0 });
  return (positions, a, b, c, d) => {
    for (let k = 0; k < 3; k++) {
      corners[k] = positions[3 * a + k];
      corners[3 + k] = positions[3 * b + k];
      corners[6 + k] = positions[3 * c + k];
      corners[9 + k] = positions[3 * d + k];
    }
    return measure();
  };
}

export function edgeLength(p: Float64Array, a: number, b: number): number {
  const x = p[3 * a] - p[3 * b],
    y = p[3 * a + 1] - p[3 * b + 1],
    z = p[3 * a + 2] - p[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The dihedral angles that a refined mesh keeps to, in degrees, and a quality that lies just within them. */
export const REFINED_ANGLES = [5, 171] as const;
export const REFINED_QUALITY = 0.29;

/** The longest edge of the smallest element. */
export function finestSize({ positions, elements }: TetMesh): number {
  let finest = Infinity;
  for (let first = 0; first < elements.length; first += 4) {
    let longest = 0;
    for (let i = first; i < first + 3 && longest < finest; i++)
      for (let j = i + 1; j < first + 4; j++)
        longest = Math.max(longest, edgeLength(positions, elements[i], elements[j]));
    finest = Math.min(finest, longest);
  }
  return finest;
}

export function meanOf(positions: Float64Array, vertices: number[]): Vec3 {
  const mean: Vec3 = [0, 0, 0];
  for (const vertex of vertices)
    for (let k = 0; k < 3; k++) mean[k] += positions[3 * vertex + k] / vertices.length;
  return mean;
}
