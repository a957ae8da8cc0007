/**
 * The error of the stresses on quadratic elements, after Zienkiewicz and Zhu: the true stress is smooth, so each
 * element's own is wrong by about its distance from the mean at its nodes.
 */
import { offHeap, type Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Assembly } from './assembly.ts';

export interface StressError {
  /** At each node, in MPa. */
  nodal: Float32Array;
  /** For each element, the compliance that it misses, in N·mm. */
  energies: Float32Array;
}

/** `gaps` has for each corner of each element its own stress less the node's. */
export function estimateError(
  pool: Pool,
  { positions, elements, stars, lame }: Assembly,
  gaps: Singles,
): StressError {
  const [atCorners, energies, out] = [
    pool.heap.doubles(elements.rows),
    pool.heap.singles(elements.rows),
    pool.heap.singles(stars.rows),
  ];
  const mesh = { positions, elements: elements.columns, mu: lame.mu };
  pool.kernel('measureGapsOfStress', elements.rows, 2048, { ...mesh, gaps, atCorners, energies });
  pool.kernel('rootMeans', stars.rows, 8192, {
    starStarts: stars.starts,
    stars: stars.columns,
    squares: atCorners,
    out,
  });
  return { nodal: offHeap(out), energies: offHeap(energies) };
}
