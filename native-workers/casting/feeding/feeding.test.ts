import { expect, test } from 'vitest';
import type { Shape, Study } from '../../../src-shared/study.ts';
import { distance, type Vec3 } from '../../../src-shared/vector.ts';
import { cast } from '../../analysis/cast.ts';
import { box } from '../../geometry/testing/solids.ts';
import { beam, resumption, runToEnd, untimed } from '../../testing/studies.ts';
import { partModel } from '../testing/parts.ts';

/** Cubes of 30 and 24 mm on the ends of a bar of 8 mm. */
const dumbbell: Shape = {
  union: [box([0, 0, 0], [30, 30, 30]), box([20, 11, 11], [100, 19, 19]), box([96, 3, 3], [120, 27, 27])],
};
const patches: Study['patches'] = {
  end: { within: box([-1, -1, -1], [1, 31, 31]), facing: [-1, 0, 0], keep: 0 },
  far: { within: box([119, -1, -1], [121, 31, 31]), facing: [1, 0, 0], keep: 0 },
};
const castDumbbell = async (feeders?: string[], more: Partial<Study> = {}) =>
  (await cast(await partModel(dumbbell, 3, { material: 'A216-WCB', patches, casting: { feeders }, ...more })))
    .report;

test('without feeders, one is suggested on each hot spot', async () => {
  const report = await castDumbbell();
  expect(report).toMatchObject({ hotSpots: [{ fed: false }, { fed: false }], feeders: [], yield: null });
  expect(report.castability.unmet).toEqual([]);
  const [large, small] = report.suggestedFeeders;
  expect(distance(large.position, [15, 15, 15])).toBeLessThan(18);
  expect(distance(small.position, [108, 15, 15])).toBeLessThan(15);
  // The modulus of a cube is a sixth of its edge, as that of a feeder is of its diameter. A cube's core is the last.
  expect(large.diameter).toBeGreaterThan(1.1 * 30);
  expect(large.diameter).toBeLessThan(1.5 * 30);
  expect(small.diameter).toBeLessThan(large.diameter);
});

test('a feeder feeds its own mass, and not one behind a thin bar', async () => {
  const report = await castDumbbell(['end']);
  expect(report.hotSpots).toMatchObject([{ fed: true }, { fed: false }]);
  expect(report.castability.unmet.join()).toMatch(/A hot spot of .* at \(10\d.*cut off from the feeders/);
  expect(report.feeders).toMatchObject([{ patch: 'end', axis: [-1, expect.closeTo(0), expect.closeTo(0)] }]);
  expect(report.suggestedFeeders).toHaveLength(1);
  expect(Math.abs(report.solidification!.energyError)).toBeLessThan(1e-6);
});

test('a feeder on each mass feeds all, also without loads, and the yield counts both', async () => {
  const report = await castDumbbell(['end', 'far'], { supports: [], loadCases: [] });
  expect(report.hotSpots).toMatchObject([{ fed: true }, { fed: true }]);
  expect(report.castability.unmet).toEqual([]);
  const poured = report.feeders.reduce((sum, one) => sum + (Math.PI / 4) * one.diameter ** 2 * one.height, 0);
  expect(report.yield).toBeCloseTo(report.volume / (report.volume + poured), 6);
});

test('the feeder of a thin plate holds the metal that its shrinkage takes', async () => {
  const plate = box([0, 0, 0], [150, 100, 5]);
  const { report } = await cast(await partModel(plate, 4, { casting: { feeders: ['end'] } }));
  const feeder = report.volume * (1 / report.yield! - 1);
  expect(feeder / 7).toBeGreaterThan(0.999 * 0.06 * (report.volume + feeder));
});

test('a run makes a part with an isolated mass freeze towards its feeder, and resumes exactly', async () => {
  const study: Partial<Study> = {
    material: 'A216-WCB',
    keep: [box([60, 6, 10], [80, 26, 30])],
    goal: { minimize: 'compliance', volumeFraction: 0.36 },
  };
  const fedModel = await beam({ ...study, casting: { feeders: ['wall'] } });
  const unfed = async ({ design }: Awaited<ReturnType<typeof runToEnd>>) => {
    const { hotSpots, volume } = (await cast(fedModel, { design })).report;
    return hotSpots!.filter(({ fed }) => !fed).reduce((sum, spot) => sum + spot.volume / volume, 0);
  };
  expect(await unfed(await runToEnd(await beam({ ...study, casting: {} })))).toBeGreaterThan(0.02);
  const run = await runToEnd(fedModel);
  expect(run.result.status).toBe('converged');
  expect(await unfed(run)).toBe(0);

  const pending = run.records.findLastIndex(({ checkpoint }) => JSON.parse(checkpoint).feeding?.pending);
  const resumed = await runToEnd(fedModel, { resume: resumption(run.records, pending) });
  expect(untimed(resumed.result)).toEqual(untimed(run.result));

  // A stiffer design from before the cures does not take the place of the one that is fed.
  const last = resumption(run.records, run.records.length - 1);
  const saved = JSON.parse(last.checkpoint);
  saved.controller.best = { iteration: 1, objective: 1e-9, volume: 1, limits: [] };
  const tempted = { ...last, best: run.design.slice(0, 2), checkpoint: JSON.stringify(saved) };
  expect(untimed((await runToEnd(fedModel, { resume: tempted })).result)).toEqual(untimed(run.result));
});

test('a run stays on the patch of a feeder that keeps nothing and carries nothing', async () => {
  const riser = { within: box([68, 8, 39], [78, 24, 41]), facing: [0, 0, 1] as Vec3, keep: 0 };
  const model = await beam({
    material: 'A216-WCB',
    patches: { ...(await beam()).study.patches, riser },
    casting: { feeders: ['riser'] },
    optimizer: { maxIterations: 8 },
  });
  const { design } = await runToEnd(model);
  expect((await cast(model, { design })).report.feeders).toMatchObject([{ patch: 'riser' }]);
});
