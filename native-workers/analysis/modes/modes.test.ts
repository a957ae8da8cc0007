import { expect, test } from 'vitest';
import type { Study } from '../../../src-shared/study.ts';
import type { Vec3 } from '../../../src-shared/vector.ts';
import { analyze, type AnalyzeOptions } from '../../engine.ts';
import { box } from '../../geometry/testing/solids.ts';
import { buildModel } from '../../model/build-model.ts';
import { beam, moved, sphere } from '../../testing/studies.ts';

const steel = { youngsModulus: 210_000, poissonsRatio: 0.3, density: 7850 };
const pushed = (force: number): Study['loadCases'] => [
  { name: 'end', loads: [{ patch: 'tip', force: [force, 0, 0] }] },
];
const bar: Partial<Study> = {
  designSpace: box([0, 0, 0], [200, 20, 10]),
  material: steel,
  patches: { wall: { faces: [0] }, tip: { faces: [1] } },
  loadCases: pushed(-1000),
  goal: undefined,
  mesh: { size: 3.4 },
};

async function reportOn(more: Partial<Study>, options: Partial<AnalyzeOptions>) {
  const { study } = await beam({ ...bar, ...more });
  return (await analyze(await buildModel(study, new Map(), !!options.modes), { order: 2, ...options }))
    .report;
}

function expectNear(values: number[] | undefined, expected: number[], tolerance: number) {
  expect(values).toHaveLength(expected.length);
  expected.forEach((one, n) => expect(Math.abs(values![n] / one - 1), `${values}`).toBeLessThan(tolerance));
}

test("a clamped bar has CalculiX's frequencies and buckling factor, and Euler's effective mass", async () => {
  const { frequencies, modes, loadCases, mass } = await reportOn({}, { modes: 6, buckling: true });
  expectNear(frequencies, [209.5, 415.9, 1297.9, 2494.4, 3008, 3571], 0.005);
  expectNear([loadCases[0].bucklingFactor!], [21.66], 0.005);
  expect(loadCases[0].bucklesAt![0]).toBeCloseTo(200, 6);
  expectNear([modes![0].effectiveMass[2], modes![1].effectiveMass[1]], [0.613 * mass, 0.613 * mass], 0.01);
  expect(modes![0].effectiveMass[1]).toBeLessThan(1e-4 * mass);
});

test('a free cube without loads has all its repeated modes, and no rigid one', async () => {
  const cube = {
    designSpace: box([0, 0, 0], [100, 100, 100]),
    supports: [],
    loadCases: [],
    mesh: { size: 12.5 },
  };
  const { frequencies, warnings } = await reportOn(cube, { modes: 10 });
  expectNear(
    frequencies,
    [14_590, 14_590, 19_643, 19_643, 19_643, 19_974, 19_974, 19_974, 22_681.5, 22_681.5],
    0.003,
  );
  expect(warnings).toEqual([]);
});

test('the fourth mode of an eighth of NAFEMS FV42 is the radial one', async () => {
  const side = (k: number) => ({
    facesWithin: box([-1, -1, -1], [0, 1, 2].map((i) => (i === k ? 1 : 7000)) as Vec3),
  });
  const shell: Partial<Study> = {
    designSpace: {
      intersection: [{ difference: [sphere(6000), sphere(1800)] }, box([0, 0, 0], [7000, 7000, 7000])],
    },
    material: { youngsModulus: 200_000, poissonsRatio: 0.3, density: 8000 },
    patches: { x: side(0), y: side(1), z: side(2) },
    supports: [...'xyz'].map((axis) => ({ patch: axis, fix: axis })),
    loadCases: [],
    mesh: { size: 600 },
  };
  expectNear((await reportOn(shell, { modes: 4 })).frequencies, [196.75, 196.75, 317.7, 369.91], 0.003);
});

test('a carried mass lowers the frequencies, and more so off its patch', async () => {
  const carrying = (at?: [number, number, number]) =>
    reportOn({ masses: [{ patch: 'tip', mass: 1, at }], loadCases: [], mesh: { size: 5 } }, { modes: 3 });
  expectNear((await carrying()).frequencies, [55.81, 111.1, 928.9], 0.005);
  expectNear((await carrying([250, 10, 5])).frequencies, [40.82, 81.41, 634.6], 0.01);
});

test('a plate on simple supports buckles as in CalculiX', async () => {
  const plate: Partial<Study> = {
    designSpace: box([0, 0, 0], [100, 100, 2]),
    patches: { sides: { faces: [0, 1, 2, 3] }, ends: { faces: [0, 1] } },
    supports: [{ patch: 'sides', fix: 'z' }],
    loadCases: [{ name: 'press', loads: [{ patch: 'ends', pressure: 100 }] }],
    mesh: { size: 3.5 },
  };
  const { loadCases } = await reportOn(plate, { buckling: true });
  expectNear([loadCases[0].bucklingFactor!], [2.953], 0.01);
});

test('a bar on springs or pivots, turned and moved, has the same frequencies', async () => {
  const supports: Study['supports'] = [
    { patch: 'wall', spring: 50 },
    { patch: 'tip', pivot: 'xyz' },
  ];
  const model = await beam({ ...bar, supports, mesh: { size: 5 } });
  const [here, there] = [
    await analyze(model, { order: 2, modes: 3 }),
    await analyze(moved(model, 3), { order: 2, modes: 3 }),
  ];
  expectNear(there.report.frequencies, here.report.frequencies!, 0.001);
  // As a rigid bar that swings about one end it would have this, and bending takes a little off.
  const rigid = Math.sqrt((3 * 50) / (here.report.mass / 1000)) / (2 * Math.PI);
  expect(here.report.frequencies![1] / rigid).toBeGreaterThan(0.98);
  expect(here.report.frequencies![1] / rigid).toBeLessThan(1.01);
});

test('a bar between a spring and a pivot buckles as beam theory says', async () => {
  const supports: Study['supports'] = [
    { patch: 'wall', spring: 3e6 },
    { patch: 'tip', pivot: 'yz' },
  ];
  const { loadCases } = await reportOn({ supports, mesh: { size: 5 } }, { buckling: true });
  // The spring resists turning with 14.3 E·I / L, and 4.2227 solves tan u = u / (1 + u² / 14.3). Shear takes off 1%.
  const euler = (4.2227 ** 2 * 210_000 * 20 * 10 ** 3) / 12 / 200 ** 2 / 1000;
  expectNear([loadCases[0].bucklingFactor!], [0.99 * euler], 0.005);
});

test('a pulled bar does not buckle', async () => {
  const { loadCases } = await reportOn({ loadCases: pushed(1000), mesh: { size: 5 } }, { buckling: true });
  expect(loadCases[0].bucklingFactor).toBeNull();
});

test('the screen passes a stout load unasked, and warns of one that buckles', async () => {
  const loadCases = [...pushed(-100), { ...pushed(-15_000)[0], name: 'crush' }];
  const report = await reportOn({ loadCases, mesh: { size: 5 } }, {});
  expect(report.loadCases[0]).not.toHaveProperty('bucklingFactor');
  expectNear([report.loadCases[1].bucklingFactor!], [21.66 / 15], 0.005);
  expect(report.warnings).toEqual([expect.stringMatching(/"crush" the part buckles at 1.44 times the load/)]);
});
