import { expect, test } from 'vitest';
import type { Study } from '../../src-shared/study.ts';
import { beam, material, resumption, runToEnd, untimed } from '../testing/studies.ts';

/** The second hardly counts in the compliance, so only a limit makes the part carry it well. */
const loadCases: Study['loadCases'] = [
  { name: 'down', loads: [{ patch: 'tip', force: [0, 0, -1000] }] },
  { name: 'aside', weight: 0.001, loads: [{ patch: 'tip', force: [0, 700, 0] }] },
];
const stiffest = (limits: object) =>
  beam({
    loadCases,
    material: { ...material, yieldStrength: 100 },
    mesh: { size: 5 },
    goal: { minimize: 'compliance', volumeFraction: 0.3, ...limits },
  });
const run = async (limits: object) => runToEnd(await stiffest(limits), { verify: true });
const free = await run({});

test('limits with room change no step', async () => {
  const { records, result } = await run({ safetyFactor: 0.1, maxDisplacement: 10 });
  // The last record may repeat an earlier design.
  const compliances = (some: typeof records) =>
    some.slice(0, free.records.length - 1).map(({ figures }) => figures.compliance);
  expect(compliances(records)).toEqual(compliances(free.records));
  expect(result.status).toBe('converged');
  expect(result.limits).toHaveLength(2);
});

test('a displacement limit is met at the given volume, for a little stiffness', async () => {
  const { result } = await run({ maxDisplacement: 0.2 });
  expect(free.result.verification!.loadCases[1].maxDisplacement).toBeGreaterThan(0.28);
  expect(result.status, result.reason).toBe('converged');
  expect(result.verification!.loadCases[1].maxDisplacement).toBeLessThanOrEqual(0.2);
  expect(Math.abs(result.volumeFraction / 0.3 - 1)).toBeLessThan(0.005);
  expect(result.compliance / free.result.compliance).toBeLessThan(1.15);
});

test('a safety factor is met at the given volume, and the run resumes exactly', async () => {
  const { result, records } = await run({ safetyFactor: 2 });
  expect(free.result.verification!.safetyFactor).toBeLessThan(1.5);
  expect(result.status, result.reason).toBe('converged');
  expect(result.verification!.safetyFactor).toBeGreaterThanOrEqual(2);
  expect(Math.abs(result.volumeFraction / 0.3 - 1)).toBeLessThan(0.005);
  const resumed = await runToEnd(await stiffest({ safetyFactor: 2 }), {
    verify: true,
    resume: resumption(records, 3),
  });
  expect(untimed(resumed.result)).toEqual(untimed(result));
});

test('a limit that the volume cannot meet is said so, with the place and what to change', async () => {
  const { result } = await run({ maxDisplacement: 0.02 });
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(/of this volume.*displacement at \(.*above the 0.02 mm.*goal.volumeFraction/);
});
