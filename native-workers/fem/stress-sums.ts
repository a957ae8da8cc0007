/**
 * The stresses of load cases that are sums of a basis, without another pass over the elements. They are exact, and so is
 * their error. On linear elements the energy at a node is that of its mean strain, raised by the scatter of the basis there.
 */
import type { Arena } from '../runtime/arena.ts';
import type { Doubles, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Assembly } from './assembly.ts';
import { type NodalStresses, rawLength, recoverStresses, stressesOfRaw } from './stresses.ts';

/** A larger basis would need more of the heap than the solver has just given back, and would save little. */
export const MOST_SUMMED = 18;

/** Allocates on the heap, so it is made within a scope. */
export class StressSums {
  /** Of the cases of the basis. */
  readonly own: NodalStresses[];
  private readonly pool: Pool;
  private readonly assembly: Assembly;
  private readonly arena: Arena;
  private readonly basis: { vectors: Singles; size: number; count: number };
  private readonly scatter: Doubles | undefined;

  constructor(
    pool: Pool,
    assembly: Assembly,
    cases: { displacement: Float64Array; compliance: number }[],
    arena: Arena,
  ) {
    const [size, count] = [rawLength(assembly), cases.length];
    const vectors = pool.heap.singles(size * count);
    [this.pool, this.assembly, this.arena, this.basis] = [pool, assembly, arena, { vectors, size, count }];
    this.own = cases.map(({ displacement }, j) =>
      recoverStresses(pool, assembly, displacement, arena, vectors.subarray(size * j, size * (j + 1))),
    );
    if (assembly.quadratic) return;
    const weights = pool.heap.copy(
      Float64Array.from(cases, ({ compliance }) => compliance && 1 / compliance),
    );
    this.scatter = pool.heap.doubles(2 * assembly.stars.rows);
    pool.kernel('findScatter', assembly.stars.rows, 2048, { ...this.basis, weights, out: this.scatter });
  }

  of(mix: number[]): NodalStresses {
    const { pool, assembly, basis, scatter } = this;
    return pool.heap.scope(() => {
      const [factors, out] = [pool.heap.copy(Float32Array.from(mix)), pool.heap.singles(basis.size)];
      pool.kernel('sumSingles', Math.ceil(basis.size / 4), 4096, { ...basis, factors, out });
      if (scatter) pool.kernel('mendSquares', assembly.stars.rows, 4096, { ...basis, scatter, means: out });
      return stressesOfRaw(pool, assembly, out, this.arena);
    });
  }
}
