/**
 * The greatest μ of B·x = μ·K·x, by Knyazev's locally optimal block preconditioned conjugate gradients. B may be
 * indefinite, so all is orthogonal in K. Each step costs a multigrid cycle and a product for each vector that still moves.
 */
import type { Doubles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { ConvergenceError, type Solver } from './conjugate-gradients.ts';
import { symmetricEigen } from './eigen.ts';

/** B. It writes the products of so many vectors, which are `stride` apart. */
export type Operator = (x: Doubles, out: Doubles, count: number, stride: number) => void;

export interface Sought {
  /** So many must converge, and so many more are carried to speed the last of them. */
  count: number;
  spare: number;
  /** The squared energy norm of the error of each, which is about the relative error of its μ. */
  tolerance: number;
  /** A μ below this is not worth converging. */
  floor?: number;
  /** Vectors near the answers. The others start at random. */
  guesses?: ArrayLike<number>[];
}

export interface Eigenpair {
  value: number;
  /** Off the heap, with x·K·x = 1. */
  vector: Float64Array;
}

const MAX_STEPS = 400;
/** After so many steps a μ that is under the floor is taken to stay there, and the multigrid is sharpened. */
const PATIENCE = 25;
/** A direction that the others leave less than this share of is dropped. */
const DEPENDENT = 1e-10;
const SLICES = 32;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The same for every seed and place, so that results repeat. */
function fillAtRandom(vector: Float64Array, seed: number): void {
  for (let i = 0, state = Math.imul(seed + 1, 0x9e3779b1); i < vector.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    vector[i] = state / 2 ** 31;
  }
}

/** Rayleigh and Ritz: the best combinations of a basis, greatest first, from its products in K and in B. */
function ritzPairs(k: number[][], b: number[][]): { value: number; vector: number[] }[] {
  const product = (matrix: number[][], x: number[]): number[] => matrix.map((row) => inner(row, x));
  const inner = (x: number[], y: number[]): number => x.reduce((sum, one, i) => sum + one * y[i], 0);
  const basis: { own: number[]; stiff: number[] }[] = [];
  k.forEach((row, n) => {
    let own = row.map((_, i) => +(i === n));
    for (const other of [...basis, ...basis]) {
      const amount = inner(other.stiff, own);
      own = own.map((x, i) => x - amount * other.own[i]);
    }
    const stiff = product(k, own);
    const squared = inner(own, stiff);
    if (!(squared > DEPENDENT * row[n])) return;
    basis.push({
      own: own.map((x) => x / Math.sqrt(squared)),
      stiff: stiff.map((x) => x / Math.sqrt(squared)),
    });
  });
  const images = basis.map(({ own }) => product(b, own));
  return symmetricEigen(basis.map(({ own }) => images.map((image) => inner(own, image))))
    .map(({ value, vector }) => ({
      value,
      vector: k.map((_, i) => basis.reduce((sum, { own }, n) => sum + vector[n] * own[i], 0)),
    }))
    .reverse();
}

/** The vectors with their products in K and B: the answers so far, then the last steps, then the new directions. */
class Block {
  readonly slabs: Doubles[];
  readonly stride: number;
  private readonly pool: Pool;
  private readonly size: number;

  constructor(pool: Pool, size: number, most: number) {
    [this.pool, this.size, this.stride] = [pool, size, 4 * Math.ceil(size / 4)];
    this.slabs = [0, 1, 2].map(() => pool.fill(pool.heap.doubles(most * this.stride), 0));
  }

  /** Of slab 0 for the vectors, 1 for their products in K and 2 for those in B. */
  vectors(slab: number, first: number, count: number): Float64Array[] {
    const starts = Array.from({ length: count }, (_, n) => (first + n) * this.stride);
    return starts.map((start) => this.slabs[slab].subarray(start, start + this.size));
  }

  products(slab: number, count: number): number[][] {
    const { pool, slabs, stride } = this;
    return pool.heap.scope(() => {
      const [sums, slice] = [pool.heap.doubles(SLICES * count * count), 4 * Math.ceil(stride / 4 / SLICES)];
      pool.kernel('blockProducts', SLICES, 1, { x: slabs[0], y: slabs[slab], count, stride, slice, sums });
      const entry = (i: number, j: number): number => {
        let sum = 0;
        for (let at = Math.min(i, j) * count + Math.max(i, j); at < sums.length; at += count * count)
          sum += sums[at];
        return sum;
      };
      return Array.from({ length: count }, (_, i) => Array.from({ length: count }, (_, j) => entry(i, j)));
    });
  }

  combine(rows: number[][]): void {
    const { pool, stride } = this;
    pool.heap.scope(() => {
      const [factors, made] = [pool.heap.copy(Float64Array.from(rows.flat())), rows.length];
      const inputs = {
        count: rows[0].length,
        made,
        stride,
        factors,
        scratch: pool.heap.doubles(256 * made * pool.threads),
      };
      for (const x of this.slabs) pool.kernel('combineBlock', stride / 4, 1024, { ...inputs, x });
    });
  }
}

/** Gives the spare ones too, which have not converged. `size` is the number of unknowns. Allocates on the heap. */
export function greatestPairs(
  pool: Pool,
  solver: Solver,
  operator: Operator,
  size: number,
  sought: Sought,
): Eigenpair[] {
  const { count, tolerance, floor = 0, guesses = [] } = sought;
  const width = count + sought.spare;
  const block = new Block(pool, size, 3 * width);
  const { slabs, stride } = block;
  const multiply = (first: number, many: number): void => {
    solver.multiplyAll(block.vectors(0, first, many), block.vectors(1, first, many));
    const [x, out] = [0, 2].map((slab) => slabs[slab].subarray(first * stride) as Doubles);
    operator(x, out, many, stride);
  };
  const start = block.vectors(0, 0, width);
  start.forEach((vector, n) => (n < guesses.length ? vector.set(guesses[n]) : fillAtRandom(vector, n)));
  solver.preconditionAll(start.slice(guesses.length));
  multiply(0, width);

  let moving = start.map((_, n) => n);
  for (let step = 0, used = width; ; step++) {
    const pairs = ritzPairs(block.products(1, used), block.products(2, used)).slice(0, width);
    if (pairs.length < width)
      throw new ConvergenceError(`The mesh has too few free nodes for ${count} modes.`);
    const steps = step ? moving.map((n) => pairs[n].vector.map((x, i) => (i < width ? 0 : x))) : [];
    block.combine([...pairs.map(({ vector }) => vector), ...steps]);
    used = width + steps.length;

    // One that has rested is looked at again before the end, as a later one may have taken its place.
    const [vectors, stiff, images] = [0, 1, 2].map((slab) => block.vectors(slab, 0, width));
    const errorsOf = (chosen: number[]): number[] => {
      const [directions, residuals] = [0, 1].map((slab) => block.vectors(slab, used, chosen.length));
      chosen.forEach((n, c) => {
        const [r, kx, bx, { value }] = [residuals[c], stiff[n], images[n], pairs[n]];
        const scale = 1 / Math.max(Math.abs(value), floor);
        for (let i = 0; i < size; i++) r[i] = scale * (bx[i] - value * kx[i]);
        directions[c].set(r);
      });
      solver.preconditionAll(directions);
      return directions.map((direction, c) => dot(direction, residuals[c]));
    };
    const isOpen = (n: number, error: number): boolean =>
      !(error < tolerance) && (step < PATIENCE || pairs[n].value > floor);
    let errors = errorsOf(moving);
    const isDone = (): boolean => moving.every((n, c) => n >= count || !isOpen(n, errors[c]));
    if (isDone() && moving.length < width) errors = errorsOf((moving = start.map((_, n) => n)));
    if (isDone()) return pairs.map(({ value }, n) => ({ value, vector: Float64Array.from(vectors[n]) }));
    if (step === MAX_STEPS || errors.some(Number.isNaN)) {
      throw new ConvergenceError(
        `The eigensolver did not converge in ${step} steps. The part may be barely supported, or far thinner than it is long.`,
      );
    }

    const directions = block.vectors(0, used, moving.length);
    const kept = [...moving.keys()].filter((c) => errors[c] > tolerance / 4);
    kept.forEach((c, place) => place < c && directions[place].set(directions[c]));
    moving = kept.map((c) => moving[c]);
    multiply(used, moving.length);
    used += moving.length;
    if (step === PATIENCE) solver.sharpen();
  }
}
