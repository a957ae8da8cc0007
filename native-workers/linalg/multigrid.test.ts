import { expect, test } from 'vitest';
import { withPool } from '../runtime/pool.ts';
import { randomFrom } from '../testing/studies.ts';
import { toAggregates } from './coarsening.ts';
import { Solver } from './conjugate-gradients.ts';
import { Level } from './level.ts';
import { Multigrid } from './multigrid.ts';
import { preciseGalerkin } from './precise-galerkin.ts';
import { denseOf, deviation, inner, range, times, truss } from './testing/dense.ts';

test.each([1, 2])('the coarse matrix is the dense PᵀAP, in both precisions (seed %i)', (seed) =>
  withPool(1, (pool) => {
    const random = randomFrom(seed);
    const system = truss(pool, 7, random);
    const fine = Level.constrained(pool, system.matrix, system, 1);
    const { coarse, prolongator } = toAggregates(pool, fine, system.positions, 0, 1, 0.1);
    const p = denseOf(prolongator, coarse.matrix.rows / 2, 6);
    const x = p[0].map(() => random() - 0.5);
    const forces = times(denseOf(system.matrix), times(p, x));
    const wanted = x.map((_, j) =>
      inner(
        forces,
        p.map((row) => row[j]),
      ),
    );
    const precise = preciseGalerkin(system.matrix, prolongator, coarse.matrix, system.fixed);
    expect(deviation(times(denseOf(coarse.matrix), x), wanted)).toBeLessThan(1e-5);
    expect(deviation(times(denseOf(precise), x), wanted)).toBeLessThan(1e-13);
  }),
);

test('a cycle is symmetric and positive, as conjugate gradients need, also across chunks (seed 3)', () =>
  withPool(1, (pool) => {
    const random = randomFrom(3);
    const multigrid = new Multigrid(pool, truss(pool, 12, random), 1);
    const { b, y } = multigrid.finest;
    // These vectors have four values a node, of which the last is unused.
    const [u, v] = range(2).map(() => b.map((_, i) => (i % 4 < 3 ? random() : 0)));
    const [mu, mv] = [u, v].map((load) => {
      b.set(load);
      multigrid.cycle(1);
      return y.slice();
    });
    expect(inner(u, mu)).toBeGreaterThan(0);
    expect(inner(v, mu) / inner(u, mv)).toBeCloseTo(1, 5);
  }));

test('27 times the unknowns take few more iterations (seed 4)', () =>
  withPool(1, (pool) => {
    const [small, large] = [7, 21].map((side) => {
      const system = truss(pool, side, randomFrom(4));
      return new Solver(pool, system, 1).solve([system.positions.map(() => 1)], { residual: 1e-8 })
        .iterations;
    });
    expect(large).toBeLessThan(1.6 * small);
  }));
