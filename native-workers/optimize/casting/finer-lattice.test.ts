import { expect, test } from 'vitest';
import { checkCastability } from '../../casting/castability/castability.ts';
import { meshDesign } from '../../engine.ts';
import { cylinder } from '../../geometry/testing/solids.ts';
import { resumption, runToEnd, untimed } from '../../testing/studies.ts';
import { cantilevered } from '../../testing/thin-parts.ts';

// The crease along a single mould's parting takes half a cell of a wall that is three cells high.
const model = await cantilevered(
  cylinder([0, 0, 0], [70, 0, 0], 12.5),
  70,
  { force: [0, 0, -1000] },
  {
    casting: { draw: { direction: [0, 0, 1], mould: 'single' }, draftAngle: 5, fillet: 3.6 },
    goal: { minimize: 'compliance', volumeFraction: 0.93 },
    mesh: { size: 4 },
  },
);
const { result, records, design } = await runToEnd(model);
const first = design.findIndex(({ lattice }) => lattice.size < 4);
const shortOfDraft = async (count: number) =>
  checkCastability(model, await meshDesign(model, { order: 2, design: design.slice(0, count) })).draft
    .shortShare;

test('a casting that lacks draft on its lattice goes on at a smaller size, meets it and says so', async () => {
  expect(result.status, result.reason).toBe('converged');
  expect(result.volumeFraction).toBeCloseTo(0.93, 2);
  expect(result.warnings).toContain(
    `From iteration ${first} on the mesh size is 2.8 mm, as at 4 mm the casting lacked draft.`,
  );
  expect(records.map(({ figures }) => figures.iteration)).toEqual([...records.keys()]);
  expect(await shortOfDraft(first)).toBeGreaterThan(0.05);
  expect(await shortOfDraft(design.length)).toBeLessThan(0.05);
});

test.each([-1, 0])('resumed %i iterations after the change, it is the unbroken run', async (offset) => {
  const resumed = await runToEnd(model, { resume: resumption(records, first + offset) });
  const historyOf = (some: typeof records) => untimed(some.map(({ figures }) => figures));
  expect(historyOf(resumed.records)).toEqual(historyOf(records.slice(first + offset + 1)));
  expect(untimed(resumed.result)).toEqual(untimed(result));
});

test('with too few iterations left it stays on its lattice, and says what is not met', async () => {
  const study = { ...model.study, optimizer: { maxIterations: first + 5 } };
  const short = await runToEnd({ ...model, study }, { resume: resumption(records, first - 1) });
  expect(short.records).toEqual([]);
  expect(short.result.status).toBe('infeasible');
  expect(short.result.reason).toMatch(/short of the draft of 5°/);
});
