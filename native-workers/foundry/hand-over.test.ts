import { beforeAll, expect, test } from 'vitest';
import type { Casting, Shape } from '../../src-shared/study.ts';
import { boundsOf, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { castingSkin } from '../casting/castability/skin.ts';
import { measureUndercut } from '../casting/castability/undercut.ts';
import { checkSkin } from '../casting/castability/castability.ts';
import { partModel } from '../casting/testing/parts.ts';
import { enclosedVolume } from '../geometry/measure.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import type { Model } from '../model/model.ts';
import { isClosedManifold } from '../testing/studies.ts';
import { type Body, type HandedOver, handOver } from './hand-over.ts';

/** It is drawn along z, and has a large bore across that and a small one along it. */
const block: Shape = {
  difference: [
    box([0, 0, 0], [70, 30, 44]),
    cylinder([25, -1, 22], [25, 31, 22], 12),
    cylinder([56, 15, -1], [56, 15, 45], 4),
  ],
};
const draw = { direction: [0, 0, 1] as Vec3, mould: 'split' as const };
const casting: Casting = { draw, draftAngle: 2, fillet: 3, stock: 2, shrinkage: 0.02 };

let model: Model;
let raw: HandedOver;
beforeAll(async () => {
  model = await partModel(block, 3, { casting });
  raw = await handOver(model, 'casting');
});

const skinOf = ({ positions, triangles }: Body) =>
  castingSkin(model, { positions, boundary: triangles, order: 1 });
const extentOf = ({ positions }: Body) => subtract(boundsOf(positions).max, boundsOf(positions).min);
/** From a point to the first surface of a body along x or y. */
const wayTo = ({ positions, triangles }: Body, from: Vec3, way: Vec3) =>
  100 *
  new TreeQuery(buildTriangleTree(positions, triangles)).cast(
    ...from,
    100 * way[0],
    100 * way[1],
    100 * way[2],
  );

test('the casting has stock on its machined faces, a smaller cored bore, and no small hole', () => {
  const [body] = raw.bodies;
  expect(isClosedManifold(body.triangles)).toBe(true);
  expect(raw.figures).toMatchObject({
    drilled: [expect.stringMatching(/^⌀8/)],
    cored: [expect.stringMatching(/^⌀24/)],
  });
  for (const z of [4, 22, 40]) {
    const stock = 10 - wayTo(body, [-10, 15, z], [1, 0, 0]);
    expect(stock).toBeGreaterThan(1.9);
    expect(stock).toBeLessThan(3.3);
  }
  expect(Math.abs(wayTo(body, [25, 15, 22], [1, 0, 0]) - 10)).toBeLessThan(0.15);
  expect(wayTo(body, [56, 15, 60], [0, 0, -1])).toBeLessThanOrEqual(16);
  expect(raw.figures.mass).toBeCloseTo(1e-9 * model.material.density * enclosedVolume(body), 6);
});

test('a casting without a core has draft all round, although its part has none', async () => {
  const plain = await partModel(box([0, 0, 0], [40, 30, 30]), 3, { casting });
  const [body] = (await handOver(plain, 'casting')).bodies;
  const { undercut, draft } = checkSkin(skinOf(body), casting);
  expect(undercut.share).toBeLessThan(1e-5);
  expect(draft.shortShare).toBeLessThan(0.04);
});

test('the halves, the core and the pattern fill their box, and each half draws', async () => {
  const { bodies } = await handOver(model, 'mould');
  expect(bodies.map(({ name }) => name)).toEqual(['upper', 'lower', 'core-1', 'pattern']);
  for (const { triangles } of bodies) expect(isClosedManifold(triangles)).toBe(true);
  const [upper, lower, , pattern] = bodies;
  const { min, max } = boundsOf([...upper.positions, ...lower.positions]);
  const whole = subtract(max, min).reduce((product, edge) => product * edge);
  expect(bodies.reduce((sum, body) => sum + enclosedVolume(body), 0) / whole).toBeCloseTo(1, 5);
  expect(boundsOf(upper.positions).max[2]).toBe(max[2]);
  for (const half of [upper, lower]) {
    const { share, coredShare } = measureUndercut(skinOf(half), draw);
    expect(share + coredShare).toBeLessThan(1e-4);
  }
  extentOf(pattern).forEach((edge, k) => expect(edge / extentOf(raw.bodies[0])[k]).toBeCloseTo(1.02, 6));
});

test('a mould needs a draw', async () => {
  await expect(handOver(await partModel(block, 3), 'mould')).rejects.toThrow(/casting\.draw.*Add "draw"/);
});
