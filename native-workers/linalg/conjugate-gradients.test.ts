import { expect, test } from 'vitest';
import { cross, normalize, type Vec3 } from '../../src-shared/vector.ts';
import { withPool } from '../runtime/pool.ts';
import { randomFrom } from '../testing/studies.ts';
import { ConvergenceError, Solver } from './conjugate-gradients.ts';
import { denseOf, deviation, inner, range, solveDense, times, truss } from './testing/dense.ts';

// A side of 4 is solved on the coarsest level alone, and one of 7 through aggregates.
test.each([
  [4, 1],
  [7, 2],
])('a truss of side %i, held every way, moves as by dense elimination (seed %i)', (side, seed) =>
  withPool(1, (pool) => {
    const random = randomFrom(seed);
    const system = truss(pool, side, random);
    const direction = () => normalize(range(3).map(() => random() - 0.5) as Vec3);
    const dense = denseOf(system.matrix);
    // The twin holds a direction by a very stiff spring.
    for (let node = 0; node < side ** 3; node++) {
      const [first, kind] = [direction(), node < side ** 2 ? -1 : node % 12];
      if (kind === 0) system.fixed[node] = 1 + Math.floor(6 * random());
      if (kind === 1) system.oblique.set(node, [first]);
      if (kind === 2) system.oblique.set(node, [first, normalize(cross(first, direction()))]);
      const axes = range(3).map((axis) => range(3).map((k) => +(k === axis) & (system.fixed[node] >> k)));
      for (const d of system.oblique.get(node) ?? axes)
        for (const i of range(3))
          for (const j of range(3)) dense[3 * node + i][3 * node + j] += 1e9 * d[i] * d[j];
    }
    // More loads than one batch.
    const loads = range(5).map(() => system.positions.map(() => random() - 0.5));
    const solution = new Solver(pool, system, loads.length).solve(loads, { residual: 1e-10 });
    expect(solution.residual).toBeLessThan(1e-10);
    loads.forEach((load, c) => {
      const exact = solveDense(dense, load);
      expect(deviation(solution.displacements[c], exact)).toBeLessThan(1e-6);
      expect(solution.compliances[c] / inner(load, exact)).toBeCloseTo(1, 6);
    });
  }),
);

test('the energy tolerance bounds the error of the compliance, and a guess may have any scale', () =>
  withPool(1, (pool) => {
    const random = randomFrom(3);
    const system = truss(pool, 8, random);
    const solver = new Solver(pool, system, 1);
    const exact = system.positions.map((_, i) => (system.fixed[Math.floor(i / 3)] ? 0 : random()));
    const load = times(denseOf(system.matrix), exact);
    const [rough, fine] = [1e-4, 1e-10].map((energy) => solver.solve([load], { energy }));
    expect(Math.abs(rough.compliances[0] / inner(load, exact) - 1)).toBeLessThan(1e-4);
    expect(rough.iterations).toBeLessThan(fine.iterations);
    expect(solver.solve([load], { residual: 1e-10 }, [exact.map((x) => -1e3 * x)]).iterations).toBe(0);
  }));

test('no load gives no displacement, and a load on a free body is an error', () =>
  withPool(1, (pool) => {
    const system = truss(pool, 4, randomFrom(4));
    system.fixed.fill(0);
    const solve = (force: number) =>
      new Solver(pool, system, 1).solve([system.positions.map(() => force)], { residual: 1e-8 });
    expect(solve(0)).toMatchObject({ compliances: [0], residual: 0, iterations: 0 });
    expect(() => solve(1)).toThrow(ConvergenceError);
  }));
