import { expect, test } from 'vitest';
import type { Shape, Study } from '../../../src-shared/study.ts';
import { distance, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { cast } from '../../analysis/cast.ts';
import { box, cylinder, sphere } from '../../geometry/testing/solids.ts';
import { channel, meshedPart, partModel } from '../testing/parts.ts';
import { checkCastability } from './castability.ts';

const block = box([0, 0, 0], [60, 30, 20]);
const draw = (direction: Vec3, mould: 'single' | 'split' = 'split') => ({ direction, mould });

async function check(shape: Shape, casting: Study['casting'], more: Partial<Study> = {}, order: 1 | 2 = 1) {
  const { model, mesh } = await meshedPart(shape, 2, { casting, ...more }, order);
  return checkCastability(model, mesh);
}

test.each([1, 2] as const)(
  'a channel drawn across its flanges traps the air between them, order %i',
  async (order) => {
    const { undercut, suggestedDraw, walls, unmet } = await check(
      channel,
      { draw: draw([0, 0, 2]) },
      {},
      order,
    );
    expect(undercut.share).toBeCloseTo((20 * 18) / (900 - 20 * 18), 1);
    expect(undercut.worst!.depth).toBeCloseTo(18, 3);
    expect(suggestedDraw).toEqual({ direction: [0, 1, 0], undercutShare: 0 });
    expect(walls.least.thickness).toBeCloseTo(6, 3);
    expect(unmet).toEqual([expect.stringMatching(/^Undercuts come to 6\d.*18 mm, at \(/)]);
  },
);

test('a single mould traps the air under the metal, inside the design space', async () => {
  const along = (y: number) =>
    check(
      box([0, 0, 0], [60, 30, 30]),
      { draw: draw([0, y, 0], 'single'), draftAngle: 2 },
      { start: channel },
    );
  const [open, closed] = [await along(1), await along(-1)];
  expect(open.undercut.share).toBeCloseTo(0, 3);
  expect(open.exempt.at(-1)).toMatchObject({ kind: 'parting face', area: expect.closeTo(1800, 0) });
  expect(closed.undercut.share).toBeCloseTo(2 / 3, 1);
  expect(closed.draft.worst!.angle).toBeCloseTo(-90, 1);
  expect(closed.suggestedDraw.undercutShare).toBeCloseTo(0, 3);
});

test('a forbidden through-hole is found, unless it is one of the design space', async () => {
  const hole = (x: number) => cylinder([x, 15, -1], [x, 15, 21], 6);
  const casting = { draw: draw([0, 0, 1]), throughHoles: false };
  const bored = { difference: [block, hole(15)] };
  expect((await check(bored, casting)).unmet).toEqual([]);
  const { throughHoles, unmet } = await check(bored, casting, { start: { difference: [bored, hole(42)] } });
  expect(throughHoles).toHaveLength(1);
  expect(throughHoles![0].area / (36 * Math.PI)).toBeCloseTo(1, 1);
  expect(Math.abs(throughHoles![0].position[0] - 42)).toBeLessThan(6.1);
  expect(unmet).toEqual([expect.stringMatching(/^A hole of 11\d mm² passes through/)]);
});

test('upright walls lack draft, unless they are patches', async () => {
  const { draft, exempt, unmet } = await check(block, { draw: draw([0, 0, 1]), draftAngle: 2 });
  expect(draft.shortShare).toBeCloseTo(3000 / 6600, 6);
  expect(exempt).toEqual([{ kind: 'patch', name: 'end', area: expect.closeTo(600, 6) }]);
  expect(unmet).toEqual([expect.stringContaining('45.5% of the cast area')]);
  expect((await check(block, { draw: draw([1, 1, 1]), draftAngle: 2 })).unmet).toEqual([]);
});

test('a bore across the draw is cored', async () => {
  const report = await check(
    { difference: [block, cylinder([30, -1, 10], [30, 31, 10], 6)] },
    { draw: draw([0, 0, 1]) },
  );
  expect(report.unmet).toEqual([]);
  expect(report.undercut.coredShare).toBeCloseTo((Math.PI * 36) / (1200 - Math.PI * 36), 2);
  expect(report.exempt[1]).toMatchObject({ kind: 'bore', name: '⌀12 at (30, 15, 10)' });
});

test('a fin is too thin and the block under it too thick', async () => {
  const finned: Shape = { union: [block, box([20, 0, 0], [24, 30, 50])] };
  const { walls, unmet } = await check(finned, { minWall: 8, maxWall: 16 });
  expect(walls.least.thickness).toBeCloseTo(4, 3);
  expect(walls.greatest.thickness).toBeCloseTo(20.2, 0);
  // The fin's root is within reach of the block's balls.
  expect(walls.thin!.share).toBeCloseTo((27 * 120) / 39600, 1);
  expect(walls.thin!.position![2]).toBeGreaterThan(20);
  expect(walls.thickShare).toBeCloseTo((44 * 14 * 4) / 39600, 1);
  expect(unmet).toEqual([
    expect.stringContaining('thinner than 8 mm'),
    expect.stringContaining('thicker than 16 mm'),
  ]);
  expect((await check(finned, { minWall: 4, maxWall: 21 })).unmet).toEqual([]);
  await expect(check(finned, { minWall: 0.01 })).rejects.toThrow(
    /casting.minWall: .* Choose 0.\d+ mm or more/,
  );
});

test('an enclosed void is found', async () => {
  const { voids, pieces, unmet } = await check({ difference: [block, sphere([40, 15, 10], 6)] }, {});
  expect([pieces, voids.length]).toEqual([1, 1]);
  expect(distance(voids[0].position, [40, 15, 10])).toBeLessThan(0.2);
  expect(voids[0].volume / (288 * Math.PI)).toBeCloseTo(1, 0);
  expect(unmet).toEqual([expect.stringContaining('encloses a void')]);
});

test('a part without loads or thermal data gets its maps and its parting line', async () => {
  const material = { youngsModulus: 70000, poissonsRatio: 0.3, density: 2700 };
  const bare = { material, patches: {}, supports: [], loadCases: [] };
  const { report, surface } = await cast(
    await partModel(channel, 2, { ...bare, casting: { draw: draw([0, 0, 1]) } }),
    { threads: 1 },
  );
  expect(report).toMatchObject({
    freezeTime: null,
    hotSpots: null,
    warnings: [expect.stringContaining('no thermal data')],
  });
  let checked = 0;
  surface.wall.forEach((wall, v) => {
    const [x, y, z] = pointAt(surface.positions, v).map((value, k) => value + surface.origin[k]);
    if (y < 20 || y > 29 || x < 1 || x > 59) return;
    checked++;
    expect(wall).toBeCloseTo(6, 2);
    expect(surface.undercut[v]).toBeCloseTo(z > 1 && z < 29 ? 18 : 0, 2);
  });
  expect(checked).toBeGreaterThan(100);

  const { partingLine } = (await cast(await partModel(block, 2, bare), { threads: 1 })).surface;
  let total = 0;
  for (let end = 0; end < partingLine.length / 3; end += 2)
    total += distance(pointAt(partingLine, end), pointAt(partingLine, end + 1));
  expect(total).toBeCloseTo(180, 2);
});
