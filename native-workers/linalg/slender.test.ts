import { expect, test } from 'vitest';
import { analyze } from '../engine.ts';
import { box } from '../geometry/testing/solids.ts';
import { material } from '../testing/studies.ts';
import { cantilevered } from '../testing/thin-parts.ts';

test.each([140, 500])('a bar %i times as long as it is thick bends as beam theory says', async (ratio) => {
  const length = 4 * ratio;
  const model = await cantilevered(box([0, 0, 0], [length, 4, 4]), length, { force: [0, 0, 0.001] });
  const { report } = await analyze(model, { order: 2, size: 2 });
  const exact = (0.001 * length ** 3) / (3 * material.youngsModulus * (4 ** 4 / 12));
  expect(report.loadCases[0].maxDisplacement / exact).toBeCloseTo(1, 2);
});
