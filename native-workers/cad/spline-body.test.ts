import { expect, test } from 'vitest';
import type { Vec3 } from '../../src-shared/vector.ts';
import { surfaceNets } from '../mesh/surface-nets.ts';
import { lineAt } from './bezier.ts';
import { brepText } from './brep-text.ts';
import { OpenCascade } from './open-cascade.ts';
import { SmoothField } from './smooth-field.ts';
import { splineBody } from './spline-body.ts';

const counts: Vec3 = [56, 56, 56];
const MIDDLE = 13.7;

function bodyOf(distance: (x: number, y: number, z: number) => number) {
  const values = new Float32Array(56 ** 3).map((_, s) => {
    const [x, y, z] = [s % 56, Math.floor(s / 56) % 56, Math.floor(s / 56 ** 2)].map((i) => i / 2 - MIDDLE);
    return Math.max(-2, Math.min(2, distance(x, y, z)));
  });
  const net = surfaceNets(values.slice(), counts);
  const halved = { ...net, positions: net.positions.map((x) => x / 2) };
  return splineBody(new SmoothField({ values, counts }), halved, { tolerance: 0.05, outside: () => -1 });
}

test.each([
  {
    name: 'a ring',
    distance: (x: number, y: number, z: number) => Math.hypot(Math.hypot(x, y) - 7, z) - 3,
    expected: { volume: 2 * Math.PI ** 2 * 7 * 9, genus: 1, shells: 1 },
  },
  {
    name: 'a hollow ball',
    distance: (x: number, y: number, z: number) => Math.abs(Math.hypot(x, y, z) - 8) - 2,
    expected: { volume: (4 / 3) * Math.PI * (10 ** 3 - 6 ** 3), genus: 0, shells: 2 },
  },
  {
    name: 'a thin disc',
    distance: (x: number, y: number, z: number) => Math.hypot(Math.max(0, Math.hypot(x, y) - 9), z) - 1.25,
    expected: {
      volume: Math.PI * 1.25 * (2 * 81 + Math.PI * 9 * 1.25 + (4 / 3) * 1.25 ** 2),
      genus: 0,
      shells: 1,
    },
  },
])('$name becomes a valid, smooth solid of few faces', async ({ distance, expected }) => {
  const { patches, kinks, folds } = bodyOf(distance);
  expect(folds).toEqual([]);
  expect(patches.length).toBeLessThan(250);
  expect(kinks.filter((kink) => kink > 2).length).toBeLessThan(0.05 * kinks.length);
  const gaps = patches.flatMap(({ net }) =>
    [0.13, 0.47, 0.82]
      .map(lineAt(net, 0.37))
      .map(({ point }) => distance(...(point.map((x) => x - MIDDLE) as Vec3))),
  );
  expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(0.1);

  const cad = await OpenCascade.load();
  const solid = cad.fromText(brepText(patches, (point) => point));
  expect(cad.isValid(solid)).toBe(true);
  expect(cad.partsOf(solid, 'SOLID')).toHaveLength(1);
  expect(cad.partsOf(solid, 'SHELL')).toHaveLength(expected.shells);
  expect(cad.genusOf(solid)).toBe(expected.genus);
  expect(Math.abs(cad.volumeOf(solid) / expected.volume - 1)).toBeLessThan(0.015);
});
