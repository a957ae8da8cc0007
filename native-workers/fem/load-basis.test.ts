import { expect, test } from 'vitest';
import type { Load, LoadCase } from '../../src-shared/study.ts';
import { analyze } from '../engine.ts';
import { beam, randomFrom } from '../testing/studies.ts';
import { loadBasis } from './load-basis.ts';

const random = randomFrom(3);

test('every case is the sum that its factors say, whatever the units of its terms', () => {
  const units = [1, 1e6, 1e-3, 5];
  const cases = Array.from(
    { length: 12 },
    () => new Map(units.map((unit, k) => [`${k}`, unit * (random() - 0.5)])),
  );
  const { solved, factors } = loadBasis(cases)!;
  expect(solved).toHaveLength(4);
  cases.forEach((terms, c) =>
    terms.forEach((amount, key) =>
      expect(
        solved.reduce((sum, other, j) => sum + factors[c][j] * cases[other].get(key)!, 0) / amount,
      ).toBeCloseTo(1, 8),
    ),
  );
  expect(loadBasis(cases.map((_, c) => new Map([[`${c}`, 1]])))).toBeUndefined();
});

test.each([1, 2] as const)(
  'on order %i, cases that are found as sums have the results that they have alone, also where the parts cancel',
  async (order) => {
    const force = (x: number, z: number): Load => ({ patch: 'tip', force: [x, 0, z] });
    const loads: Load[][] = [
      [force(1, 1000)],
      [force(1, -1000)],
      [force(2, 0)],
      [force(300, 20), { acceleration: [0, 500, 0] }],
      [{ acceleration: [0, -90, 0] }],
      [{ patch: 'tip', force: [0, 0, 50], at: [200, 16, 20] }],
      [{ patch: 'tip', moment: [0, 7000, 0] }],
    ];
    const resultsOf = async (loadCases: LoadCase[]) => {
      const model = await beam({ loadCases, mesh: { size: 8 } });
      const { report, mesh } = await analyze(model, { order, threads: 1, held: true });
      return report.loadCases.map((figures, c) => ({ ...figures, fields: mesh.loadCases[c] }));
    };
    const total = (values: Float32Array) => values.reduce((a, b) => a + b);
    const cases = loads.map((own, c) => ({ name: `${c}`, loads: own }));
    const alone = [...(await resultsOf(cases.slice(0, 4))), ...(await resultsOf(cases.slice(4)))];
    (await resultsOf(cases)).forEach((summed, c) => {
      for (const key of ['compliance', 'maxVonMises', 'maxDisplacement', 'maxPrincipal'] as const)
        expect(summed[key] / alone[c][key]).toBeCloseTo(1, 4);
      const [own, theirs] = [summed.fields, alone[c].fields];
      if (order === 2) expect(total(own.stressError!) / total(theirs.stressError!)).toBeCloseTo(1, 3);
      // On linear elements a sum has the scatter of the basis.
      expect(total(own.topologicalGradient) / total(theirs.topologicalGradient)).toBeCloseTo(
        1,
        order === 1 ? 0.7 : 4,
      );
    });
  },
);
