/**
 * The error of the stresses on quadratic elements, after Zienkiewicz and Zhu: the true stress is smooth, so each
 * element's own is wrong by about its distance from the mean at its nodes.
 */
import { sixVolumes } from '../mesh/tet-mesh.ts';
import type { Assembly } from './assembly.ts';
import { vonMises } from './elasticity.ts';

export interface StressError {
  /** At each node, in MPa. */
  nodal: Float32Array;
  /** For each element, the compliance that it misses, in N·mm. */
  energies: Float32Array;
}

/** `own` has the stresses of each element at its four corners, and `smooth` their means at the nodes. */
export function estimateError(
  { positions, elements, stars, lame }: Assembly,
  own: Float32Array,
  smooth: Float32Array,
): StressError {
  const [nodal, energies] = [new Float32Array(stars.rows), new Float32Array(elements.rows)];
  const nodes = elements.columns;
  const [gap, sum] = [new Float32Array(6), new Float32Array(6)];
  for (let e = 0; e < elements.rows; e++) {
    let squares = 0;
    sum.fill(0);
    for (let n = 0; n < 4; n++) {
      for (let k = 0; k < 6; k++)
        sum[k] += gap[k] = own[24 * e + 6 * n + k] - smooth[6 * nodes[10 * e + n] + k];
      squares += vonMises(gap, 0) ** 2;
    }
    // The mean square of a field that is linear over a tetrahedron.
    const meanSquare = (squares + vonMises(sum, 0) ** 2) / 20;
    const volume =
      sixVolumes(positions, nodes[10 * e], nodes[10 * e + 1], nodes[10 * e + 2], nodes[10 * e + 3]) / 6;
    energies[e] = (volume * meanSquare) / (3 * lame.mu);
    for (let n = 10 * e; n < 10 * e + 10; n++) nodal[nodes[n]] += squares / 4;
  }
  for (let n = 0; n < stars.rows; n++)
    nodal[n] = Math.sqrt(nodal[n] / (stars.starts[n + 1] - stars.starts[n]));
  return { nodal, energies };
}
