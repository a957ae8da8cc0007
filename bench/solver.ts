/** One cold solve on one thread, against PETSc's GAMG on the same matrix and against the memory's bandwidth. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meshChosenDesign } from '../native-workers/engine.ts';
import { assemble } from '../native-workers/fem/assembly.ts';
import { Solver } from '../native-workers/linalg/conjugate-gradients.ts';
import type { System } from '../native-workers/linalg/multigrid.ts';
import { type Pool, withPool } from '../native-workers/runtime/pool.ts';
import { median, modelOf, outside, type Row, scratch, timed } from './measure.ts';

const RESIDUAL = 1e-6;
/** Gives the cantilever about 160,000 unknowns. */
const SIZE = 2.8;

export async function coldSolve(): Promise<Row[]> {
  const model = await modelOf('cantilever');
  return withPool(1, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, { order: 1, size: SIZE }, 1);
    const [forces] = problem.forces(design);
    const system = assemble(pool, design.mesh, design.constraints[0]);
    const solver = timed(() => new Solver(pool, system, 1));
    const solve = timed(() => solver.value.solve([forces], { residual: RESIDUAL }));
    const seconds = solver.seconds + solve.seconds;
    const rows: Row[] = [
      {
        solver: 'Fettle',
        unknowns: forces.length,
        setUp: solver.seconds,
        solve: solve.seconds,
        iterations: solve.value.iterations,
        compliance: solve.value.compliances[0],
      },
    ];
    const peer = gamg(system, forces);
    if (peer)
      rows.push({
        solver: 'PETSc GAMG',
        unknowns: forces.length,
        ...peer,
        overFettle: (peer.setUp + peer.solve) / seconds,
      });
    rows[0].productShareOfBandwidth = bandwidthShare(pool);
    return rows;

    function bandwidthShare(own: Pool): number {
      // This matrix is far larger than any cache.
      const fine = meshChosenDesign(own, model, { order: 1, size: SIZE / 2 }, 1).design;
      const large = assemble(own, fine.mesh, fine.constraints[0]);
      const { values, columns } = large.matrix;
      const [product, vector] = [new Solver(own, large, 1), new Float64Array(3 * large.matrix.rows)];
      const repeat = (work: () => unknown): number => median([0, 1, 2, 3, 4].map(() => timed(work).seconds));
      const rate =
        (values.byteLength + columns.byteLength + 4 * vector.byteLength) /
        repeat(() => product.internalForces(vector));
      const [source, target] = [new Uint8Array(2 ** 29).fill(1), new Uint8Array(2 ** 29).fill(2)];
      return rate / (2 ** 30 / repeat(() => target.set(source)));
    }
  });
}

function gamg(
  { matrix, fixed, positions }: System,
  forces: Float64Array,
): { setUp: number; solve: number; iterations: number; compliance: number } | undefined {
  const { starts, columns, values } = matrix;
  for (const [name, array] of Object.entries({ starts, columns, values, fixed, positions, forces }))
    writeFileSync(join(scratch, `${name}.bin`), array);
  const ran = outside('/usr/bin/python3', [join(import.meta.dirname, 'gamg.py'), String(RESIDUAL)], {
    OMP_NUM_THREADS: '1',
    OPENBLAS_NUM_THREADS: '1',
  });
  return ran && JSON.parse(ran.output);
}
