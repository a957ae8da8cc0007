/**
 * The error of the stresses on quadratic elements, after Zienkiewicz and Zhu: the true stress is smooth, so each
 * element's own is wrong by about its distance from the mean at its nodes.
 */
import { type Doubles, offHeap, type Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Assembly } from './assembly.ts';

export interface StressError {
  /** At each node, in MPa. */
  nodal: Float32Array;
  /** For each element, the compliance that it misses, in N·mm. */
  energies: Float32Array;
}

/** `corners` has the stresses of each element at its four corners, and `stresses` their means at the nodes. `scratch` is as long as the first. */
export function estimateError(
  pool: Pool,
  { positions, elements, stars, lame }: Assembly,
  fields: { corners: Doubles; stresses: Singles; scratch: Singles },
): StressError {
  const [atCorners, energies, out] = [
    pool.heap.doubles(elements.rows),
    pool.heap.singles(elements.rows),
    pool.heap.singles(stars.rows),
  ];
  const mesh = { positions, elements: elements.columns, mu: lame.mu };
  pool.kernel('stressGaps', elements.rows, 2048, { ...fields, ...mesh, atCorners, energies });
  pool.kernel('rootMeans', stars.rows, 8192, {
    starStarts: stars.starts,
    stars: stars.columns,
    squares: atCorners,
    out,
  });
  return { nodal: offHeap(out), energies: offHeap(energies) };
}
