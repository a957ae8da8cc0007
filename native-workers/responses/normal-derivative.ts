import type { MeshedDesign } from '../problem/problem.ts';
import type { Derivatives } from './adjoint.ts';

/** A node whose normal is shorter than the root of this, for its area, is on a knife edge and has no outward direction. */
const KNIFE_EDGE = 0.1;

/**
 * By how much a response falls for each mm³ added at each node of the surface: its derivative along the
 * direction in which the node adds volume. The nodes of a patch do not move, so there it is the local energy.
 */
export function normalDerivative({ mesh }: MeshedDesign, { position, surface }: Derivatives): Float32Array {
  const { positions: p, boundary, patches } = mesh;
  // Of each node, the derivative of the part's volume and a third of the area round it.
  const normals = new Float64Array(p.length);
  const areas = new Float64Array(surface.length);
  for (let t = 0; t < boundary.length; t += 3) {
    const a = 3 * boundary[t],
      b = 3 * boundary[t + 1],
      c = 3 * boundary[t + 2];
    let squared = 0;
    for (let k = 0, i = 1, j = 2; k < 3; k++, i = j, j = k - 1) {
      const normal =
        ((p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i])) / 6;
      normals[a + k] += normal;
      normals[b + k] += normal;
      normals[c + k] += normal;
      squared += normal * normal;
    }
    for (let n = t; n < t + 3; n++) areas[boundary[n]] += Math.sqrt(squared);
  }
  for (const { nodes } of patches) for (const node of nodes) areas[node] = 0;
  return surface.map((local, n) => {
    let along = 0,
      squared = 0;
    for (let i = 3 * n; i < 3 * n + 3; i++) {
      along += position[i] * normals[i];
      squared += normals[i] ** 2;
    }
    return areas[n] && squared > KNIFE_EDGE * areas[n] ** 2 ? -along / squared : local;
  });
}
