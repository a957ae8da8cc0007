/** The lightest part within limits. `npm run bench -- limits residual` has more. */
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../native-workers/engine.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import { runToEnd } from '../native-workers/testing/studies.ts';
import { loadStudy } from '../src-main/load-study.ts';
import type { Study } from '../src-shared/study.ts';
import { pointAt } from '../src-shared/vector.ts';
import { caseFile, note } from './testing/cases.ts';

const own = (path: string) => resolve(import.meta.dirname, '..', path);

async function run(path: string, changes: Partial<Study>, verify = true) {
  const { study, files } = await loadStudy(path);
  const model = await buildModel({ ...study, ...changes }, files);
  const ended = await runToEnd(model, { verify });
  expect(ended.result.status, ended.result.reason).toBe('converged');
  return { model, ...ended };
}

test('a displacement limit ends between 97% and 100% used', async () => {
  const { result } = await run(caseFile('cantilever'), { goal: { minimize: 'mass', maxDisplacement: 0.12 } });
  const used = result.verification!.loadCases[0].maxDisplacement / 0.12;
  note('cantilever within 0.12 mm', {
    used,
    volumeFraction: result.volumeFraction,
    iterations: result.iterations,
  });
  expect(used).toBeGreaterThanOrEqual(0.97);
  expect(used).toBeLessThanOrEqual(1);
});

test(
  'an L-bracket rounds its inner corner, and has a lower peak than the stiffest of equal mass',
  { tags: 'soak' },
  async () => {
    const path = own('bench/studies/l-bracket.json');
    const { model, result, records } = await run(path, { goal: { minimize: 'mass', safetyFactor: 1.2 } });
    const stiffest = await run(
      path,
      { goal: { minimize: 'compliance', volumeFraction: result.volumeFraction } },
      false,
    );
    const [theirs] = (await analyze(model, { order: 2, design: stiffest.design })).report.limits!;
    const [ours] = result.limits!;
    note('L-bracket', {
      mass: result.mass,
      peak: ours.value,
      stiffestMass: stiffest.result.mass,
      stiffestPeak: theirs.value,
      iterations: result.iterations,
    });
    expect(ours.use).toBeGreaterThan(0.9);
    expect(ours.value).toBeLessThan(0.75 * theirs.value);

    // The design space's inner edge is at x = z = 60. A round leaves it, and the walls beside it.
    const { positions, origin } = records.at(-1)!.surface;
    const points = Array.from({ length: positions.length / 3 }, (_, n) =>
      pointAt(positions, n).map((x, k) => x + origin[k]),
    );
    const onWalls = points.filter(([x, , z]) => Math.min(x, z) > 59.99);
    expect(Math.min(...onWalls.map(([x, , z]) => Math.hypot(x - 60, z - 60)))).toBeGreaterThan(3);
  },
);

test(
  'a die-cast bearing cap meets its limit with residual stress in the loop, and is far above it without',
  { tags: 'soak' },
  async () => {
    const cast = (residualStress: boolean) =>
      run(
        own('examples/bearing-cap.json'),
        {
          goal: { minimize: 'mass', safetyFactor: 1.4 },
          casting: { process: 'die', residualStress },
          mesh: { size: 4 },
        },
        residualStress,
      );
    const [{ model, result }, without] = [await cast(true), await cast(false)];
    const [theirs] = (await analyze(model, { order: 2, design: without.design })).report.limits!;
    const [ours] = result.limits!;
    note('bearing cap', {
      mass: result.mass,
      peak: ours.value,
      massWithout: without.result.mass,
      peakWithout: theirs.value,
    });
    expect(ours.use).toBeLessThanOrEqual(1);
    // Three times what a peak changes by from mesh to mesh.
    expect(theirs.use).toBeGreaterThan(1.3);
  },
);
