import { expect, test } from 'vitest';
import type { Load, Study } from '../../src-shared/study.ts';
import { pointAt } from '../../src-shared/vector.ts';
import { meshChosenDesign } from '../engine.ts';
import { box } from '../geometry/testing/solids.ts';
import { withPool } from '../runtime/pool.ts';
import { octant } from '../testing/studies.ts';
import { loadEdges, supportEdges } from './singular-edges.ts';

/** Of a cube on three planes of symmetry, with its face at x = 20 as the patch "end". */
async function edgesOf(load: Load, more: Study['supports'] = []) {
  const end = { facesWithin: box([19, -1, -1], [21, 21, 21]) };
  const model = await octant(
    box([0, 0, 0], [20, 20, 20]),
    { end },
    { loadCases: [{ name: 'load', loads: [load] }] },
  );
  model.study.supports.push(...more);
  return withPool(1, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, { order: 1 }, 1);
    const onRim = (node: number) => {
      const [x, y, z] = pointAt(design.mesh.positions, node);
      return x > 19.99 && Math.max(Math.abs(y - 10), Math.abs(z - 10)) > 9.99;
    };
    const rim = new Set([...design.skin.flags.keys()].filter(onRim));
    expect(rim.size).toBeGreaterThanOrEqual(20);
    return {
      rim,
      supports: new Set(supportEdges(design)),
      loads: new Set(loadEdges(design, problem.loadCases[0].loads)),
    };
  });
}

test.each<[Load, boolean]>([
  [{ patch: 'end', pressure: 1 }, false],
  [{ patch: 'end', force: [1, 0, 0] }, false],
  [{ patch: 'end', force: [1, 1, 0] }, true],
  [{ patch: 'end', moment: [1, 0, 0] }, true],
])('only a load with shear has a singular edge: %j', async (load, singular) => {
  const { rim, loads } = await edgesOf(load);
  expect(loads).toEqual(singular ? rim : new Set());
});

test.each(['x', 'y', 'xyz'])('only a plane of symmetry has no singular edge: %s', async (fix) => {
  const { rim, supports } = await edgesOf({ acceleration: [1, 1, 1] }, [{ patch: 'end', fix }]);
  expect(supports).toEqual(fix === 'x' ? new Set() : rim);
});
