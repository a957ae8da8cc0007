/** Dozens of load cases on a few patches are sums of a few among them. Only those are solved. */
import { BATCH, type Solution, type Solver, type Tolerance } from '../linalg/conjugate-gradients.ts';
import type { Arena } from '../runtime/arena.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Terms } from './loads/load.ts';

export interface LoadBasis {
  /** The cases that are solved, ascending. */
  solved: number[];
  /** For each case, its factor on each of those. */
  factors: number[][];
}

/** A case is a sum of others if they leave less than this share of it. */
const SPANNED = 1e-9;
/** A sum whose parts have over this many times its energy would magnify their errors, and is solved itself. */
const CANCELLING = 30;

const inner = (a: number[], b: number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** By Gram and Schmidt, always taking the case that is least like those before. Undefined if it would save nothing. */
export function loadBasis(cases: Terms[]): LoadBasis | undefined {
  if (cases.length <= BATCH) return undefined;
  const keys = [...new Set(cases.flatMap((terms) => [...terms.keys()]))];
  const scales = keys.map((key) => Math.max(...cases.map((terms) => Math.abs(terms.get(key) ?? 0))) || 1);
  // Each case is what is `left` of it, and a sum of the chosen ones.
  const rests = cases.map((terms) => {
    const left = keys.map((key, k) => (terms.get(key) ?? 0) / scales[k]);
    return { left, size: Math.hypot(...left) || 1, sum: cases.map(() => 0) };
  });
  const solved: number[] = [];
  for (;;) {
    const shares = rests.map(({ left, size }) => Math.hypot(...left) / size);
    const next = shares.indexOf(Math.max(...shares));
    if (shares[next] < SPANNED) break;
    solved.push(next);
    const way = [...rests[next].left];
    const parts = rests[next].sum.map((factor, c) => +(c === next) - factor);
    for (const { left, sum } of rests) {
      const amount = inner(left, way) / inner(way, way);
      way.forEach((x, k) => (left[k] -= amount * x));
      parts.forEach((x, c) => (sum[c] += amount * x));
    }
  }
  if (solved.length === cases.length) return undefined;
  solved.sort((a, b) => a - b);
  return { solved, factors: rests.map(({ sum }) => solved.map((c) => sum[c])) };
}

/** As `Solver.solve`, with `guesses` for the cases of the basis alone. Allocates on the heap. */
export function solveByBasis(
  pool: Pool,
  solver: Solver,
  { solved, factors }: LoadBasis,
  loads: Float64Array[],
  tolerance: Tolerance,
  guesses: ArrayLike<number>[] | undefined,
  arena: Arena,
): Solution {
  const own = solved.map((c) => loads[c]);
  const basis = solver.solve(own, tolerance, guesses, arena);
  // The form 2 f·u − u·K·u, whose error is the square of the displacement's.
  const works = basis.displacements.map((u, j) => {
    const forces = solver.internalForces(u);
    return basis.displacements.map((v) => workOf(own[j], forces, v));
  });
  const solution: Solution = { ...basis, displacements: [], compliances: [] };
  const doubtful: number[] = [];
  const size = own[0].length;
  const [vectors, out] = [pool.heap.doubles(size * own.length), pool.heap.doubles(size)];
  basis.displacements.forEach((u, j) => vectors.set(u, size * j));
  const sumOf = (mix: number[]): Float64Array => {
    const inputs = { vectors, size, count: mix.length, factors: pool.heap.copy(Float64Array.from(mix)), out };
    pool.kernel('sumVectors', size, 8192, inputs);
    return arena.copy(out);
  };
  factors.forEach((mix, c) => {
    solution.compliances[c] = inner(
      mix,
      works.map((row) => inner(row, mix)),
    );
    const parts = mix.reduce((sum, factor, j) => sum + factor ** 2 * basis.compliances[j], 0);
    if (parts > CANCELLING * solution.compliances[c]) doubtful.push(c);
    solution.displacements[c] = basis.displacements[solved.indexOf(c)] ?? sumOf(mix);
  });
  const [anew, from] = [loads, solution.displacements].map((all) => doubtful.map((c) => all[c]));
  const mended = solver.solve(anew, tolerance, from, arena);
  doubtful.forEach((c, n) => {
    solution.displacements[c] = mended.displacements[n];
    solution.compliances[c] = mended.compliances[n];
  });
  return solution;
}

/** (2 f − K·u)·v. */
function workOf(load: Float64Array, internal: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < v.length; i++) sum += (2 * load[i] - internal[i]) * v[i];
  return sum;
}
