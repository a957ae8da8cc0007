import { expect, test } from 'vitest';
import { placeLattice } from '../levelset/lattice.ts';
import { buildLevelSet, combine, QUANTA, SOLID } from '../levelset/level-set.ts';
import { meshOnce } from '../mesh/mesher.ts';
import { Problem } from '../problem/problem.ts';
import { withPool } from '../runtime/pool.ts';
import { beam } from '../testing/studies.ts';
import { carryOver, nearbyVertices } from './warm-start.ts';

test('a linear displacement is carried, to single precision, from a shrunken part to the whole one', async () => {
  const model = await beam({});
  const lattice = placeLattice(model.domain, 3);
  withPool(2, (pool) => {
    const problem = new Problem(pool, model, lattice, []);
    const { distance } = problem.scene.domain;
    const [old, mesh] = [
      combine(distance, distance, (wall) => wall + 1.3 * QUANTA),
      buildLevelSet(lattice.bricks, () => SOLID),
    ].map((levelSet) => meshOnce(pool, problem.scene, levelSet));
    const sources = nearbyVertices(problem, old, mesh);
    const vertexOf = new Map(Array.from(old.keys, (key, vertex) => [key, vertex]));
    const common = [...mesh.keys.keys()].filter((v) => mesh.keys[v] >= 0 && vertexOf.has(mesh.keys[v]));
    expect(common.length).toBeGreaterThan(100);
    expect(common.map((v) => sources[v])).toEqual(common.map((v) => vertexOf.get(mesh.keys[v])));
    expect(sources).not.toContain(-1);

    // The derivatives of u along x, y and z, and three values that are not read.
    const slopes = [1, 2, 3, -4, 5, 6, 7, 8, -9, 0, 0, 0];
    const field = (p) =>
      p.map((_, i) =>
        [0, 1, 2].reduce((u, axis) => u + p[i - (i % 3) + axis] * slopes[3 * axis + (i % 3)], 0),
      );
    const means = new Float32Array(12 * old.keys.length).map((_, i) => slopes[i % 12]);
    const cases = [{ displacement: field(old.positions), means }];
    const guess = carryOver(pool, cases, old.positions, mesh.positions, sources);
    expect(
      field(mesh.positions).every(
        (exact, i) => Math.abs(guess[i] - exact) < 2 ** -24 * Math.abs(exact) + 1e-9,
      ),
    ).toBe(true);
  });
});
