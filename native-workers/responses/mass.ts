import { massOf } from '../analysis/solve.ts';
import type { Problem } from '../problem/problem.ts';
import type { Response } from './response.ts';

/** In kg. */
export const mass = (problem: Problem): Response => ({
  value: ({ design }) => massOf(problem, design.volume),
  addSensitivity(_, weight, { shape, topological }) {
    for (const sums of [shape, topological]) for (let n = 0; n < sums.length; n++) sums[n] -= weight;
  },
});
