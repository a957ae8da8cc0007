/** Each kind of support and load against an exact answer. With ν = 0 the formulas of a bar hold in three dimensions. */
import { expect, test } from 'vitest';
import type { Load, Study, Support } from '../../src-shared/study.ts';
import { distance, length, type Vec3 } from '../../src-shared/vector.ts';
import { analyze, planRun } from '../engine.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { beam, moved, sphere } from '../testing/studies.ts';

const [E, DENSITY, ALPHA] = [200_000, 8000, 12];
const thermal = {
  conductivity: 50,
  specificHeat: 470,
  latentHeat: 250,
  solidus: 1400,
  liquidus: 1500,
  expansion: ALPHA,
};
const material = { youngsModulus: E, poissonsRatio: 0, density: DENSITY, thermal };
const [L, A, F] = [40, 120, 6000];
const stretch = (F * F * L) / E / A;
const pull: Load = { patch: 'head', force: [F, 0, 0] };

/** A bar of 40 × 12 × 10 along x. */
const bar = (supports: Support[], loads: Load[], more: Partial<Study> = {}) =>
  beam({
    designSpace: box([0, 0, 0], [L, 12, 10]),
    material,
    patches: { foot: { faces: [0] }, head: { faces: [1] }, side: { faces: [2] } },
    supports,
    loadCases: [{ name: 'load', loads }],
    mesh: { size: 4, accuracy: 0.5 },
    ...more,
  });

async function solve(model: Awaited<ReturnType<typeof bar>>, order: 1 | 2 = 2) {
  const { report } = await analyze(model, { order, threads: 1 });
  return { ...report.loadCases[0], report, warnings: report.warnings.join('\n') };
}
const expectNear = (found: Vec3 | undefined, exact: Vec3) =>
  expect(distance(found!, exact), `${found}`).toBeLessThan(1e-4 * (length(exact) || F));

test.each([1, 2] as const)(
  'a bar on a frictionless face, turned at random, is in even tension at order %i',
  async (order) => {
    const { compliance, maxVonMises, warnings } = await solve(
      moved(await bar([{ patch: 'foot', fix: 'normal' }], [pull]), 1),
      order,
    );
    expect(compliance / stretch).toBeCloseTo(1, 5);
    expect(maxVonMises).toBeCloseTo(F / A, 2);
    expect(warnings).toMatch(
      /leave a rigid motion free: translation.*; translation.*; rotation.*No load drives it/,
    );
  },
);

test('springs add their own energy', async () => {
  const { compliance, supports } = await solve(await bar([{ patch: 'foot', spring: [5e5, 1, 0] }], [pull]));
  expect(compliance / (stretch + (F * F) / 5e5)).toBeCloseTo(1, 5);
  expectNear(supports[0].force, [-F, 0, 0]);
});

test('a pivot takes a force and no moment, and a clamp takes both', async () => {
  const bend: Load = { patch: 'side', force: [0, 0, -F] };
  const pivots: Support[] = [
    { patch: 'foot', pivot: 'xyz' },
    { patch: 'head', pivot: 'yz' },
  ];
  const { supports } = await solve(await bar(pivots, [{ ...bend, at: [10, 6, 5] } as Load]), 1);
  expectNear(supports[0].force, [0, 0, 0.75 * F]);
  expectNear(supports[1].force, [0, 0, 0.25 * F]);
  for (const { moment } of supports) expectNear(moment, [0, 0, 0]);
  const clamped = await solve(await bar([{ patch: 'foot', fix: 'xyz' }], [bend]), 1);
  expectNear(clamped.supports[0].moment, [-6 * F, -20 * F, 0]);
});

test('under inertia relief the force in a pulled bar falls to nothing at its other end', async () => {
  const free = { loadCases: [{ name: 'flight', loads: [pull], inertiaRelief: true }] };
  const { compliance, load, warnings } = await solve(moved(await bar([], [], free), 2));
  expect(compliance / (stretch / 3)).toBeCloseTo(1, 4);
  expectNear(load, [0, 0, 0]);
  expect(warnings).toBe('');
  // As much again at the far end takes half of the force.
  const masses = [{ patch: 'foot', mass: 1e-9 * DENSITY * L * A }];
  expect((await solve(await bar([], [], { ...free, masses }))).compliance / stretch).toBeCloseTo(7 / 12, 4);
});

test('a heated bar between walls has EαΔT, and a free one nothing', async () => {
  const walls: Support[] = [
    { patch: 'foot', fix: 'normal' },
    { patch: 'head', fix: 'normal' },
  ];
  const stress = 1e-6 * E * ALPHA * 50;
  const held = await solve(await bar(walls, [{ temperatureChange: 50 }]));
  expect(held.maxVonMises).toBeCloseTo(stress, 2);
  expect(held.compliance / ((stress ** 2 * A * L) / E)).toBeCloseTo(1, 5);
  expectNear(held.supports[0].force, [stress * A, 0, 0]);
  const free = await solve(await bar([walls[0]], [{ temperatureChange: 50 }]));
  expect([free.compliance, free.maxVonMises]).toEqual([0, 0]);
  expect(free.warnings).toContain('grows freely');
  expect(
    (await solve(await bar([walls[0]], [{ temperatureChange: 50 }, pull]))).compliance / stretch,
  ).toBeCloseTo(1, 4);
});

test('a spinning bar and the mass at its end pull as statics says', async () => {
  const spin: Load = { rotation: { point: [0, 6, 0], axis: [0, 0, 3], rpm: 6000 } };
  const masses = [{ patch: 'head', mass: 0.2, at: [50, 6, 8] as Vec3 }];
  const { supports } = await solve(await bar([{ patch: 'foot', fix: 'xyz' }], [spin], { masses }));
  const [own, carried] = [1e-9 * DENSITY * A * L * (L / 2), 0.2 * 50].map(
    (moment) => 1e-3 * moment * (200 * Math.PI) ** 2,
  );
  expectNear(supports[0].force, [-own - carried, 0, 0]);
  expectNear(supports[0].moment, [0, -3 * carried, 0]);
});

test('a liquid presses on what is below its level, a third of the way up', async () => {
  const fluid: Load = { patch: 'side', fluid: { density: 1e6, level: [0, 0, 7], gravity: [0, 0, -10] } };
  const { supports } = await solve(await bar([{ patch: 'foot', fix: 'xyz' }], [fluid]), 1);
  const push = (1e-2 * 7 * 7 * L) / 2;
  expectNear(supports[0].force, [0, -push, 0]);
  expectNear(supports[0].moment, [-push * (5 - 7 / 3), 0, (-push * L) / 2]);
});

test('each load case is held by its own supports', async () => {
  const loadCases = [
    { name: 'sprung', loads: [pull], supports: [{ patch: 'foot', spring: 1e5 }] },
    { name: 'clamped', loads: [pull] },
  ];
  const { report } = await solve(await bar([{ patch: 'foot', fix: 'xyz' }], [], { loadCases }), 1);
  expect(report.loadCases.map(({ compliance }) => compliance)).toEqual([
    expect.closeTo(stretch + F ** 2 / 1e5, 3),
    expect.closeTo(stretch, 3),
  ]);
});

const ring = (supports: Support[], loads: Load[]) =>
  bar(supports, loads, {
    designSpace: { difference: [cylinder([0, 0, 0], [0, 3, 4], 15), cylinder([0, -3, -4], [0, 6, 8], 6)] },
    patches: { rim: { faces: [0] }, side: { faces: [1] }, bore: { faces: [3] } },
    mesh: { size: 2.5, accuracy: 0.5 },
  });

test('a ring that is held tangentially is twisted as a disc, and one on a hinge is not', async () => {
  const twist: Load = { patch: 'rim', moment: [0, 6e4, 8e4] };
  const { compliance } = await solve(await ring([{ patch: 'bore', fix: ['tangential', 'axial'] }], [twist]));
  expect(compliance / ((1e10 * (1 / 36 - 1 / 225)) / (2 * Math.PI * E * 5))).toBeCloseTo(1, 2);
  const hinged = await ring([{ patch: 'bore', fix: ['radial', 'axial'] }], [twist]);
  expect(() => planRun(hinged, { task: 'analyze' })).toThrow(
    /load case "load" drives rotation about the direction \(0, 0.6, 0.8\) through/,
  );
});

test('a flat face has no radial direction', async () => {
  const model = await ring([{ patch: 'side', fix: ['radial'] }], [{ patch: 'bore', pressure: 1 }]);
  expect(() => planRun(model, { task: 'analyze' })).toThrow('supports[0]: face 1 of patch "side" is flat');
});

test.each<[string, Support[], number]>([
  ['with no support', [], (10 * 8 * (0.5 * 512 + 64)) / 8 / (512 - 64)],
  ['in a frictionless seat', [{ patch: 'outside', fix: 'normal' }], (10 * (512 - 64)) / (2 * 512 + 64)],
])('a hollow sphere under pressure %s grows as Lamé says', async (_, supports, strain) => {
  const more = {
    designSpace: { difference: [sphere(8), sphere(4)] },
    patches: { outside: { faces: [0] }, inside: { faces: [1] } },
    mesh: { size: 2, accuracy: 0.5 },
  };
  const { compliance } = await solve(await bar(supports, [{ patch: 'inside', pressure: 10 }], more));
  expect(Math.abs(compliance / ((10 * 4 * Math.PI * 16 * 4 * strain) / E) - 1)).toBeLessThan(0.01);
});

test('a load that drives a free motion is refused, and so is inertia relief that has none', async () => {
  const refusal = async (model: ReturnType<typeof bar>) => planRun(await model, { task: 'analyze' });
  await expect(refusal(bar([], [pull]))).rejects.toThrow(/has no support.*drives translation along x\. /);
  await expect(
    refusal(bar([{ patch: 'foot', pivot: 'xyz' }], [{ patch: 'head', force: [F, 0, 100] }])),
  ).rejects.toThrow(/drives rotation about y through \(0, 6, 5\)\. /);
  const loadCases = [{ name: 'flight', loads: [pull], inertiaRelief: true }];
  await expect(refusal(bar([{ patch: 'foot', fix: 'xyz' }], [], { loadCases }))).rejects.toThrow(
    'inertia has nothing to balance',
  );
});
