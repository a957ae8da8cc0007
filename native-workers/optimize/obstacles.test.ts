import { expect, test } from 'vitest';
import { cylinder } from '../geometry/testing/solids.ts';
import { beam, runToEnd } from '../testing/studies.ts';
import { cantilevered } from '../testing/thin-parts.ts';

const volume = (volumeFraction: number) => ({ goal: { minimize: 'compliance', volumeFraction } }) as const;

test('a cast shaft in torsion reaches its volume, though the cavity that it wants is not allowed', async () => {
  const shaft = cylinder([0, 0, 0], [60, 0, 0], 18);
  const more = { ...volume(0.6), casting: {}, mesh: { size: 3.5 } };
  const { result } = await runToEnd(await cantilevered(shaft, 60, { moment: [1e5, 0, 0] }, more));
  expect(result.status, result.reason).toBe('converged');
  expect(result.volumeFraction).toBeCloseTo(0.6, 2);
});

test('a run that members of the least thickness stop says so, and where', async () => {
  const { result } = await runToEnd(await beam({ ...volume(0.09), mesh: { size: 6 } }));
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(/ at \(.*smaller (mesh )?size/);
});

test('a run that a least wall stops names that key', async () => {
  const { result } = await runToEnd(
    await beam({ ...volume(0.12), casting: { minWall: 16 }, mesh: { size: 5 } }),
  );
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(/casting.minWall allows \(16 mm\).*Lower that/);
});

test('a volume that a greatest wall leaves no room for is not passed', async () => {
  const { result } = await runToEnd(await beam({ ...volume(0.95), casting: { maxWall: 16 } }));
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(/walls thicker than 16 mm; the greatest is .* at \(/);
});
