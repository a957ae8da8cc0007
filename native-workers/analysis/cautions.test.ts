import { expect, test } from 'vitest';
import type { Study } from '../../src-shared/study.ts';
import { analyze } from '../engine.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { beam, material, runToEnd } from '../testing/studies.ts';
import { cantilevered } from '../testing/thin-parts.ts';

const warningsOf = async (more: Partial<Study>) =>
  (await analyze(await beam(more), { order: 2 })).report.warnings;

test('a sound analysis has no warning', async () => {
  expect(await warningsOf({ material: 'A356-T6' })).toEqual([]);
});

test('a stiffest part above yield warns, in the run’s own warnings too', async () => {
  const model = await beam({ material: { ...material, yieldStrength: 12 }, mesh: { size: 5 } });
  const { result } = await runToEnd(model, { verify: true });
  expect(result.verification!.safetyFactor).toBeLessThan(1);
  expect(result.warnings.join()).toMatch(/above the yield strength of 12 MPa. The part fails/);
  expect(result.warnings).toEqual(expect.arrayContaining(result.verification!.warnings));
});

test('displacements that are no longer small are warned of', async () => {
  const bent = async (force: number) => {
    const model = await cantilevered(box([0, 0, 0], [60, 4, 4]), 60, { force: [0, 0, force] });
    return (await analyze(model, { order: 2 })).report.warnings.join();
  };
  expect(await bent(10)).toBe('');
  expect(await bent(100)).toMatch(/moves by 4.8\d mm.*no longer small/);
});

test('the size that a hole is said to need is not warned of in turn', async () => {
  const designSpace = {
    difference: [box([0, 0, 0], [80, 32, 40]), cylinder([60, -1, 20], [60, 33, 20], 4.2)],
  };
  const linear = async (size?: number) =>
    (await analyze(await beam({ designSpace }), { order: 1, size })).report.warnings.join();
  const [, needed] = /hole of radius 4.2 mm .* needs ([\d.]+) mm/.exec(await linear())!;
  expect(await linear(+needed)).not.toMatch(/hole/);
  // Quadratic elements are refined at the hole instead.
  expect(await warningsOf({ designSpace })).toEqual([]);
});
