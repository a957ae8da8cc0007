import { expect, test } from 'vitest';
import { highestUse } from '../../src-shared/limit-use.ts';
import type { LimitUse } from '../../src-shared/results.ts';
import type { Study } from '../../src-shared/study.ts';
import { analyze } from '../engine.ts';
import { box } from '../geometry/testing/solids.ts';
import type { Model } from '../model/model.ts';
import type { IterationRecord } from '../records.ts';
import { beam, material, resumption, runToEnd, untimed } from '../testing/studies.ts';

const lightest = (limits: object, more: Partial<Study> = {}) =>
  beam({
    material: { ...material, yieldStrength: 100 },
    goal: { minimize: 'mass', ...limits },
    mesh: { size: 5 },
    ...more,
  });

/** The last iteration has the limits of the verification. */
function expectChecked(records: IterationRecord[], limits: LimitUse[]) {
  const { limitsVerified, limits: checked } = records.at(-1)!.figures;
  expect(limitsVerified).toBe(true);
  expect(checked!.map(({ use }, i) => use / limits[i].use)).toEqual(limits.map(() => expect.closeTo(1, 3)));
}

const model = await lightest({ safetyFactor: 4, maxDisplacement: 0.05 });
const run = await runToEnd(model, { verify: true });

test('the lightest part meets both limits on quadratic elements, and nearly uses one up', async () => {
  const { result, records, design } = run;
  const { report } = await analyze(model, { order: 2, design });
  expect(result.status, result.reason).toBe('converged');
  expect(result.volumeFraction).toBeLessThan(0.5);
  expect(report.limits).toEqual(result.limits);
  expect(report.loadCases[0].maxDisplacement).toBeLessThanOrEqual(0.05);
  expect(result.limits![0].value).toBeLessThanOrEqual(25);
  expect(highestUse(result.limits!)).toBeGreaterThan(0.9);
  expectChecked(records, result.limits!);
  const met = records.filter(({ figures }) => figures.limitsVerified && highestUse(figures.limits!) <= 1);
  expect(result.mass).toBe(Math.min(...met.map(({ figures }) => figures.mass)));
  expect(result.verification!.loadCases[0].stressError).toBeLessThanOrEqual(0.05);
  expect(result.verification!.mass / result.mass).toBeCloseTo(1, 1);
});

async function expectResumes(model: Model, { records, result }: typeof run, breaks: number[]) {
  for (const at of breaks) {
    const resumed = await runToEnd(model, { verify: true, resume: resumption(records, at) });
    const historyOf = (some: typeof records) =>
      untimed(some.map(({ figures, checkpoint }) => [figures, JSON.parse(checkpoint)]));
    expect(historyOf(resumed.records), `after iteration ${at}`).toEqual(historyOf(records.slice(at + 1)));
    expect(untimed(resumed.result)).toEqual(untimed(result));
  }
}

test('a resumed run is the unbroken one, also if it broke off at its very end', () =>
  expectResumes(
    model,
    run,
    [12, 2, 1].map((left) => run.records.length - left),
  ));

test('a resumed run returns to the best design from before the break', async () => {
  const first = run.records.findIndex(({ figures }) => figures.limitsVerified);
  const { checkpoint } = run.records[first + 1];
  // Going on from the full design space, the run finds nothing lighter.
  const saved = JSON.parse(checkpoint);
  saved.controller.best.limits.forEach((limit: { use: number }) => (limit.use = 0.99));
  const { result, records } = await runToEnd(
    { ...model, study: { ...model.study, optimizer: { maxIterations: first + 2 } } },
    {
      verify: true,
      resume: {
        design: run.design.slice(0, 1),
        best: run.design.slice(0, first + 1),
        checkpoint: JSON.stringify(saved),
      },
    },
  );
  expect(result.status).toBe('iteration-limit');
  expect(result.mass).toBe(run.records[first].figures.mass);
  expect(records.map(({ figures }) => figures.iteration)).toEqual([first + 2, first + 3]);
});

test('a run that must fall back on a far heavier design warns of it', async () => {
  const at = run.records.findIndex(({ figures }) => figures.limitsVerified);
  const saved = JSON.parse(run.records[at].checkpoint);
  // Under a tighter limit only the full design space passes.
  saved.controller.best = { ...saved.controller.best, iteration: 0, objective: run.records[0].figures.mass };
  saved.controller.best.limits.forEach((limit: { use: number }) => (limit.use = 0.9));
  const goal = { minimize: 'mass', maxDisplacement: 0.02 } as const;
  const { result } = await runToEnd(
    { ...model, study: { ...model.study, goal, optimizer: { maxIterations: at + 1 } } },
    {
      verify: true,
      resume: {
        design: run.design.slice(0, at + 1),
        best: run.design.slice(0, 1),
        checkpoint: JSON.stringify(saved),
      },
    },
  );
  expect(result.volumeFraction).toBeCloseTo(1, 2);
  expect(result.warnings.join()).toMatch(/fell back on a design of [\d.]+ kg, \d+% heavier/);
});

test('a limit that the full design space misses ends infeasible, with the place and the shortfall', async () => {
  const { result, records } = await runToEnd(await lightest({ maxDisplacement: 0.005 }), { verify: true });
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(
    /load case "down" the displacement at \(80, .*\) is [\d.]+ mm, \d+% above the 0.005 mm/,
  );
  expectChecked(records, result.limits!);
  expect(result.compliance / records[0].figures.compliance).toBeLessThan(1.01);
});

test('limits that no part could reach end at the least that holds together, and say they are estimates', async () => {
  const { result } = await runToEnd(await lightest({ maxDisplacement: 1000 }));
  expect(result.status).toBe('converged');
  expect(result.reason).toMatch(/allow no lighter part.*estimate from linear elements.* at \(/);
  expect(result.volumeFraction).toBeLessThan(0.2);
});

test('a step too short to move the mesh does not pass a heavy part as the lightest', async () => {
  const slow = { mesh: { size: 8 }, optimizer: { volumeStep: 1e-4, maxIterations: 150 } };
  const { result } = await runToEnd(await lightest({ maxDisplacement: 1000 }, slow));
  expect(result.status, result.reason).toBe('iteration-limit');
});

test('grey iron is judged on tension, and on a third of compression', async () => {
  const patches = { ...model.study.patches, tip: { facesWithin: box([79, -1, -1], [81, 33, 41]) } };
  const peak = async (pressure: number) => {
    const loadCases = [{ name: 'axial', loads: [{ patch: 'tip', pressure }] }];
    const iron = { ...material, poissonsRatio: 0, yieldStrength: 100, brittle: true };
    const { report } = await analyze(
      await lightest({ safetyFactor: 2 }, { patches, loadCases, material: iron }),
      { order: 1 },
    );
    return report.limits![0].use;
  };
  expect(await peak(-30)).toBeCloseTo(30 / 50, 3);
  expect(await peak(30)).toBeCloseTo(10 / 50, 3);
});

test('the limits hold together with casting constraints and residual stress', async () => {
  const cast = await lightest(
    { safetyFactor: 8 },
    {
      material: 'GJS-400-18',
      patches: { ...model.study.patches, tip: { facesWithin: box([79, -1, -1], [81, 33, 41]) } },
      casting: { draw: { direction: [0, 1, 0], mould: 'split' }, process: 'sand', residualStress: true },
    },
  );
  const whole = await runToEnd(cast, { verify: true });
  const { result, design } = whole;
  // Of three iterations in a row, two have inherited their eigenstrain.
  await expectResumes(
    cast,
    whole,
    [3, 4].map((left) => design.length - left),
  );
  expect(result.status, result.reason).toBe('converged');
  expect(result.limits![0].use).toBeLessThanOrEqual(1);
  const serviceOnly = { ...cast, study: { ...cast.study, casting: undefined } };
  const { report } = await analyze(serviceOnly, { order: 2, design });
  // Both are of the same mesh, so the difference is the residual stress alone.
  expect(Math.abs(report.limits![0].value / result.limits![0].value - 1)).toBeGreaterThan(0.05);
});
