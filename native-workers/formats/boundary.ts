import { mirrorHalf, type Triangles } from '../geometry/mirror-half.ts';
import type { PartMesh } from '../records.ts';

/** What a surface file is written from. */
export type Solid = PartMesh | (Triangles & { name: string });

export type Boundary = Pick<PartMesh, 'boundary' | 'order' | 'positions'>;

/** The four triangles of a six-node one. */
export const QUARTERS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5];

/** The boundary for a surface file, exactly symmetric if the design is. */
export const boundaryOf = (mesh: Solid): Triangles =>
  'triangles' in mesh ? mesh : (mesh.symmetry ?? []).reduce<Triangles>(mirrorHalf, flatBoundary(mesh));

/** Flat triangles over the mesh's nodes. */
export function flatTriangles(boundary: Int32Array, order: number): Int32Array {
  const corners = new Int32Array(order * boundary.length);
  for (let i = 0; i < corners.length; i++)
    corners[i] = boundary[order === 1 ? i : 6 * Math.floor(i / 12) + QUARTERS[i % 12]];
  return corners;
}

/** Flat triangles over their own vertices, which are numbered as they are first used. `nodes` has the node of each. */
export function flatBoundary({ boundary, order, positions }: Boundary): Triangles & { nodes: Int32Array } {
  const triangles = flatTriangles(boundary, order);
  const [numbers, used] = [0, 1].map(() => new Int32Array(positions.length / 3).fill(-1));
  let count = 0;
  for (let i = 0; i < triangles.length; i++) {
    const node = triangles[i];
    if (numbers[node] < 0) used[(numbers[node] = count++)] = node;
    triangles[i] = numbers[node];
  }
  const own = new Float64Array(3 * count);
  for (let v = 0; v < count; v++) for (let k = 0; k < 3; k++) own[3 * v + k] = positions[3 * used[v] + k];
  return { positions: own, triangles, nodes: used.subarray(0, count) };
}
