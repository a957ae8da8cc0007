import { expect, test } from 'vitest';
import type { Shape } from '../../../src-shared/study.ts';
import { analyze, planRun } from '../../engine.ts';
import { box, cylinder } from '../../geometry/testing/solids.ts';
import { beam, material, runToEnd } from '../../testing/studies.ts';
import { cantilevered, thinParts } from '../../testing/thin-parts.ts';

const block = box([0, 0, 0], [80, 32, 40]);
const without = (...shapes: Shape[]): Shape => ({ difference: [block, ...shapes] });
const sawn = (width: number) => without(box([41, -1, 15], [41 + width, 33, 41]));
const reportOf = async (designSpace: Shape, size?: number) =>
  (await analyze(await beam({ designSpace }), { order: 1, size })).report;

test('a tube whose wall is one cell is meshed finer, and twists as the closed form says', async () => {
  const { report } = await analyze(await thinParts.tube(0.9), { order: 2 });
  const polar = (Math.PI / 2) * (4.3 ** 4 - 3.4 ** 4);
  expect(report.warnings).toEqual([
    expect.stringMatching(/^The mesh size is 0.6\d mm, as at 1 mm the mesh cuts a tie of 0.9 mm at \(/),
  ]);
  expect(report.compliance / ((10 ** 2 * 4 * 2.6) / material.youngsModulus / polar)).toBeCloseTo(1, 2);
  expect(report.loadCases[0].maxVonMises / ((Math.sqrt(3) * 10 * 4.3) / polar)).toBeCloseTo(1, 1);
});

test('a saw cut of a third of a cell stays open', async () => {
  const [cut, fine, whole] = [
    await reportOf(sawn(1.4)),
    await reportOf(sawn(1.4), 1.1),
    await reportOf(block),
  ];
  expect(cut.warnings[0]).toMatch(/as at 4 mm the mesh closes a gap of 1.4 mm at \(41.7, /);
  expect(cut.compliance / fine.compliance).toBeCloseTo(1, 1);
  expect(cut.compliance).toBeGreaterThan(2 * whole.compliance);
});

test('a cut that no mesh in memory can follow is refused, with its place and a size', async () => {
  await expect(reportOf(sawn(0.2))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(
      /closes a gap of 0.2 mm at \(41.1, .* A size of 0.18 mm works, but needs about/,
    ),
  });
});

test('a gap of a few hundredths is play, and is said to be bonded', async () => {
  const { warnings, mesh } = await reportOf(sawn(0.03));
  expect(mesh.size).toBe(4);
  expect(warnings.join()).toMatch(/0.03 mm apart at \(41, .* are bonded/);
});

test('bodies with a gap between them are not welded', async () => {
  const model = await beam({ designSpace: without(box([41, -1, -1], [42.5, 33, 41])) });
  await expect(analyze(model, { order: 1 })).rejects.toThrow(/"tip" .* not joined to any support/);
  await expect(runToEnd(model)).rejects.toThrow(/"tip" .* not joined to any support/);
});

test.each([
  ['engraved', (strokes: Shape[]) => without(...strokes), 39.5],
  ['raised', (strokes: Shape[]) => ({ union: [block, ...strokes] }), 39.9],
])('%s lettering neither refuses the part nor makes its mesh finer', async (_, letter, from) => {
  const strokes = [20, 23, 26, 31].map((x) => box([x, 10, from], [x + 0.4, 20, 40.5]));
  const report = await reportOf(letter([...strokes, box([20, 14, from], [26, 14.4, 40.5])]));
  expect(report.mesh.size).toBe(4);
  expect(report.compliance / (await reportOf(block)).compliance).toBeCloseTo(1, 1);
  expect(report.warnings.filter((warning) => /perforates|closes|cuts/.test(warning))).toEqual([]);
});

test('a pin thinner than a cell still joins its two blocks', async () => {
  const ends = [box([0, 0, 0], [6, 6, 6]), box([12, 0, 0], [18, 6, 6])];
  const tied = { union: [...ends, cylinder([5, 2.7, 3.3], [13, 2.7, 3.3], 0.3)] };
  const { report } = await analyze(await cantilevered(tied, 18, { force: [1, 0, 0] }), { order: 1 });
  expect(report.warnings[0]).toMatch(/cuts a tie of 0.6 mm/);
});

test('a resumed run still says why its mesh is finer than was asked', async () => {
  const model = await beam({ designSpace: sawn(2), optimizer: { maxIterations: 1 } });
  const { result, records, design } = await runToEnd(model);
  const resume = { design: design.slice(0, 1), checkpoint: records[0].checkpoint };
  expect(result.warnings[0]).toMatch(/^The mesh size is .* closes a gap of 2 mm/);
  expect((await runToEnd(model, { resume })).result.warnings[0]).toBe(result.warnings[0]);
});

test("a plan has the size that the run will take, but the window's quick one is not audited", async () => {
  const model = await beam({ designSpace: sawn(2) });
  expect(planRun(model, { task: 'run' }).size).toBeLessThan(2);
  expect(planRun(model, { task: 'run', quick: true }).size).toBe(4);
});
