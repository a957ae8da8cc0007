import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src-shared/errors.ts';
import { tinyStudy } from '../store/testing/samples.ts';
import { allot } from './schedule.ts';
import { variantsOf } from './variants.ts';
import { parseVariation } from './variation.ts';

const expand = (...texts: string[]) => variantsOf(tinyStudy, texts.map(parseVariation));

test('every combination is a study of its own, and the last key changes fastest', () => {
  const before = structuredClone(tinyStudy);
  const variants = expand('goal.volumeFraction=0.2, .3', 'loadCases[0].loads[0].force=[0,0,-1],[0, 2, 0]');
  expect(
    variants.map(({ study }: any) => [study.goal.volumeFraction, study.loadCases[0].loads[0].force]),
  ).toEqual([
    [0.2, [0, 0, -1]],
    [0.2, [0, 2, 0]],
    [0.3, [0, 0, -1]],
    [0.3, [0, 2, 0]],
  ]);
  expect(variants[1].study.name).toBe(
    'Tiny beam (goal.volumeFraction=0.2, loadCases[0].loads[0].force=[0,2,0])',
  );
  expect(tinyStudy).toEqual(before);
});

test.each<[string, (study: any) => unknown, unknown[]]>([
  ['loadCases.0.loads.0.force.2=-5,7', (s) => s.loadCases[0].loads[0].force[2], [-5, 7]],
  ['material=A356-T6,"Ti-6Al-4V"', (s) => s.material, ['A356-T6', 'Ti-6Al-4V']],
  ['optimizer.holes=true,false,null', (s) => s.optimizer, [{ holes: true }, { holes: false }, undefined]],
  ['patches["tip"].keep=1,null', (s) => s.patches.tip.keep, [1, undefined]],
  ['casting={"minWall":4,"maxWall":20},null', (s) => s.casting, [{ minWall: 4, maxWall: 20 }, undefined]],
  ['loadCases[0].name="a,\\"b=[",c', (s) => s.loadCases[0].name, ['a,"b=[', 'c']],
])('%s', (text, read, expected) => {
  expect(expand(text).map(({ study }) => read(study))).toEqual(expected);
});

test.each([
  [['goal.volumeFraction'], 'is not a key with values'],
  [['goal..volumeFraction=1'], 'is not a key'],
  [['goal.volumeFraction=0.2,'], 'a value is missing'],
  [['goal.volumeFraction=0.2,0.20'], '0.2 is given twice'],
  [['goal.volumeFraction=0.2,1.5'], 'With goal.volumeFraction=1.5: goal.volumeFraction: must be below 1'],
  [['goal.volumFraction=0.2'], 'Did you mean "volumeFraction"'],
  [['loadCases[1].weight=2'], 'loadCases: this list of 1 has no entry "1"'],
  [['loadCases[0].loads[0].force=[0,0'], 'not valid JSON'],
  [['material.density=1'], 'Vary it as a whole'],
  [['__proto__.name=x'], 'reserved'],
  [['mesh.size=1,2', 'mesh={}'], 'mesh.size is varied twice'],
  [['mesh.size', 'goal.volumeFraction'].map((key) => `${key}=${[...Array(40).keys()]}`), 'at most 1000'],
])('%j is refused', (texts, cause) => {
  expect(() => expand(...texts)).toThrow(cause);
  expect(() => expand(...texts)).toThrow(InputError);
});

test('the runs that start share the free threads and fit the free memory (seed 1)', async () => {
  const upTo = (max: number) => fc.integer({ min: 1, max });
  await fc.assert(
    fc.property(
      fc.array(upTo(8), { minLength: 1 }),
      upTo(16),
      upTo(20),
      fc.boolean(),
      (bytes, threads, memoryBytes, idle) => {
        const started = allot(bytes, { threads, memoryBytes }, idle);
        const sum = (list: number[]) => list.reduce((a, b) => a + b, 0);
        const fits = (count: number) =>
          count <= Math.min(threads, bytes.length) && sum(bytes.slice(0, count)) <= memoryBytes;
        expect(fits(started.length) || (idle && started.length === 1)).toBe(true);
        expect(fits(started.length + 1)).toBe(false);
        if (idle || started.length) expect([sum(started), Math.min(...started) > 0]).toEqual([threads, true]);
      },
    ),
    { seed: 1 },
  );
});
