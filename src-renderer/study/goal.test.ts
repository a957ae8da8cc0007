import { expect, test } from 'vitest';
import type { RunInfo } from '../../src-shared/api.ts';
import type { IterationFigures } from '../../src-shared/results.ts';
import { parseStudy } from '../../src-shared/study.ts';
import { bestWithinLimits, mostUsed, setGoal, withVerifiedEnd } from './goal.ts';

const history = (...rows: [mass: number, uses: number[], verified?: boolean][]) =>
  rows.map(
    ([mass, uses, limitsVerified], iteration) =>
      ({ iteration, mass, limitsVerified, limits: uses.map((use) => ({ use })) }) as IterationFigures,
  );
const lightestWithinLimits = (iterations: IterationFigures[]) =>
  bestWithinLimits({ study: {}, iterations } as RunInfo);

test('the stiffest iteration within limits has the volume that was asked for', () => {
  const study = { goal: { minimize: 'compliance', volumeFraction: 0.3 } };
  const iterations = history([10, [0.4]], [3, [1.1]], [3, [0.9]], [3, [0.8]]).map((one, i) => ({
    ...one,
    volumeFraction: one.mass / 10,
    compliance: i,
  }));
  expect(bestWithinLimits({ study, iterations } as RunInfo)?.iteration).toBe(2);
});

test('the lightest iteration meets every limit, and a verified one goes before a lighter estimate', () => {
  const estimates = history([5, [0.4, 0.5]], [3, [0.9, 1]], [2, [0.8, 1.01]]);
  expect(lightestWithinLimits(estimates)?.iteration).toBe(1);
  const mixed = history([5, [0.4], true], [4, [0.9], true], [3, [0.99]], [2, [1.2], true]);
  expect(lightestWithinLimits(mixed)?.iteration).toBe(1);
  expect(lightestWithinLimits(history([5, [1.1], true]))).toBeUndefined();
});

test('the verification at the end of a run counts for its last iteration', () => {
  const iterations = history([5, [0.9], true], [4, [0.97]]);
  const result = { iterations: 1, verification: { limits: [{ use: 0.99 }] } };
  expect(lightestWithinLimits(withVerifiedEnd({ iterations, result } as RunInfo).iterations)).toMatchObject({
    iteration: 1,
    limits: [{ use: 0.99 }],
    limitsVerified: true,
  });
});

test('a limit that is just passed does not read as met, and an estimate is marked', () => {
  expect(history([1, [0.2, 1.0001], true], [1, [0.5]]).map(mostUsed)).toEqual(['100.1 %', '≈ 50.0 %']);
});

test('a change of goal leaves a valid study', () => {
  const study = parseStudy({
    version: 1,
    name: 'Block',
    designSpace: { box: { min: [0, 0, 0], max: [1, 1, 1] } },
    material: 'A356-T6',
    patches: {},
    supports: [],
    loadCases: [],
    optimizer: { method: 'removal' },
  });
  setGoal(study, { minimize: 'mass', safetyFactor: 2 });
  study.casting = { residualStress: true };
  expect(parseStudy(study).optimizer).toEqual({});
  setGoal(study, { minimize: 'mass', maxDisplacement: 1 });
  expect(parseStudy(study).casting).toEqual({});
  setGoal(study, { minimize: 'mass' });
  expect(parseStudy(study).goal).toBeUndefined();
});
