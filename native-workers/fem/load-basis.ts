/** Dozens of load cases on a few patches are sums of a few among them. Only those are solved. */
import type { Solution, Solver, Tolerance } from '../linalg/conjugate-gradients.ts';
import type { Arena } from '../runtime/arena.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Terms } from './loads/load.ts';

export interface LoadBasis {
  /** The cases that are solved, ascending. */
  solved: number[];
  /** For each case, its factor on each of those. */
  factors: number[][];
}

export interface SummedSolution extends Solution {
  /** For each case whose displacement is a sum of those of the basis, its factors. */
  sums?: (number[] | undefined)[];
}

/** So few cases are all solved, as that takes little longer than solving one. */
const FEW = 4;
/** A case is a sum of others if they leave less than this share of it. */
const SPANNED = 1e-9;
/** A sum whose parts have over this many times its energy would magnify their errors, and is solved itself. */
const CANCELLING = 30;

const inner = (a: number[], b: number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** By Gram and Schmidt, always taking the case that is least like those before. Undefined if it would save nothing. */
export function loadBasis(cases: Terms[]): LoadBasis | undefined {
  if (cases.length <= FEW) return undefined;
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
): SummedSolution {
  const { heap } = pool;
  const own = solved.map((c) => loads[c]);
  const [size, count] = [own[0].length, own.length];
  const [vectors, forces] = [0, 1].map(() => heap.doubles(size * count));
  // The form 2 f·u − u·K·u = (f + r)·u, whose error is the square of the displacement's.
  const basis = solver.solve(own, tolerance, guesses, arena, (residual, j) => {
    for (let i = 0, load = own[j]; i < size; i++) forces[size * j + i] = load[i] + residual[i];
  });
  basis.displacements.forEach((u, j) => vectors.set(u, size * j));
  const [products, out] = [heap.doubles(count * count), heap.doubles(size)];
  pool.kernel('innerProducts', count * count, 1, {
    left: forces,
    right: vectors,
    size,
    count,
    out: products,
  });
  const works = own.map((_, j) => [...products.subarray(count * j, count * (j + 1))]);
  const sumOf = (mix: number[]): Float64Array => {
    const inputs = { vectors, size, count, factors: heap.copy(Float64Array.from(mix)), out };
    pool.kernel('sumDoubles', Math.ceil(size / 2), 4096, inputs);
    return arena.copy(out);
  };
  const displacements = factors.map((mix, c) => basis.displacements[solved.indexOf(c)] ?? sumOf(mix));
  const compliances = factors.map((mix) =>
    inner(
      mix,
      works.map((row) => inner(row, mix)),
    ),
  );
  const doubtful = [...factors.keys()].filter((c) => {
    const parts = factors[c].reduce((sum, factor, j) => sum + factor ** 2 * basis.compliances[j], 0);
    return parts > CANCELLING * compliances[c];
  });
  const [anew, from] = [loads, displacements].map((all) => doubtful.map((c) => all[c]));
  const mended = solver.solve(anew, tolerance, from, arena);
  doubtful.forEach((c, n) => {
    displacements[c] = mended.displacements[n];
    compliances[c] = mended.compliances[n];
  });
  const sums = factors.map((mix, c) => (solved.includes(c) || doubtful.includes(c) ? undefined : mix));
  return { ...basis, displacements, compliances, sums };
}
