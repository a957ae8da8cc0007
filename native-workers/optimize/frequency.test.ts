import { expect, test } from 'vitest';
import { parseStudy, type Study } from '../../src-shared/study.ts';
import { beam, resumption, runToEnd, untimed } from '../testing/studies.ts';

const carrying = (goal: Study['goal'], more: Partial<Study> = {}) =>
  beam({ masses: [{ patch: 'tip', mass: 1 }], loadCases: [], goal, ...more });

test('the lightest bracket that carries a mass ends just above its frequency, and resumes exactly', async () => {
  const model = await carrying({ minimize: 'mass', minFrequency: 900 });
  const { result, records } = await runToEnd(model, { verify: true });
  expect(result.status, result.reason).toBe('converged');
  const [first] = result.verification!.frequencies!;
  expect(first / 900).toBeGreaterThanOrEqual(1);
  expect(first / 900).toBeLessThan(1.03);
  expect(result.limits).toMatchObject([{ limit: 'frequency', value: first, allowed: 900 }]);
  expect(result.volumeFraction).toBeLessThan(0.7);

  const resumed = await runToEnd(model, { verify: true, resume: resumption(records, records.length - 6) });
  expect(untimed(resumed.result)).toEqual(untimed(result));
});

test('the highest frequency brings two modes together, and beats the stiffest part under one load', async () => {
  const highest = await runToEnd(await carrying({ maximize: 'frequency', volumeFraction: 0.35 }), {
    verify: true,
  });
  const stiffest = await runToEnd(
    await beam({
      masses: [{ patch: 'tip', mass: 1 }],
      goal: { minimize: 'compliance', volumeFraction: 0.35, minFrequency: 1 },
    }),
    { verify: true },
  );
  expect(highest.result.status).toBe('converged');
  const [first, second] = highest.result.verification!.frequencies!;
  expect(second / first).toBeLessThan(1.2);
  expect(first).toBeGreaterThan(1.1 * stiffest.result.verification!.frequencies![0]);
});

test('a frequency above that of the whole design space is reached by a lighter part', async () => {
  const light = { masses: [{ patch: 'tip', mass: 0.005 }], mesh: { size: 5 } };
  const { result, records } = await runToEnd(await carrying({ minimize: 'mass', minFrequency: 4400 }, light));
  expect(records[0].figures.frequency).toBeLessThan(4000);
  expect(result.status, result.reason).toBe('converged');
});

test('a frequency that no design reaches ends infeasible, with the best one found', async () => {
  const { result } = await runToEnd(
    await carrying({ minimize: 'mass', minFrequency: 9000 }, { mesh: { size: 6 } }),
    { verify: true },
  );
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(/The first frequency is 9\d\d(\.\d)? Hz, against the 9000 asked for/);
});

test.each<[object, RegExp]>([
  [{ masses: undefined }, /goal: a part with nothing to carry.*Add "masses"/],
  [
    { goal: { maximize: 'frequency', volumeFraction: 0.3, bucklingFactor: 2 } },
    /goal.bucklingFactor: .*needs a load case/,
  ],
  [{ goal: { maximize: 'frequency' } }, /goal.volumeFraction: this key is required/],
  [{ goal: { maximize: 'stiffness', volumeFraction: 0.3 } }, /"maximize": "frequency"/],
])('%j is refused', async (change, cause) => {
  const { study } = await carrying({ maximize: 'frequency', volumeFraction: 0.3 });
  expect(() => parseStudy({ ...study, loadCases: [], ...change })).toThrow(cause);
});
