import { expect, test } from 'vitest';
import type { Load } from '../../src-shared/study.ts';
import { analyze } from '../engine.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { material, octant, sphere } from '../testing/studies.ts';
import { cantilevered } from '../testing/thin-parts.ts';

const E = material.youngsModulus;
const G = E / (2 * (1 + material.poissonsRatio));
const loaded = (...loads: Load[]) => ({ loadCases: [{ name: 'load', loads }] });
const errorOf = (value: number, exact: number) => Math.abs(value / exact - 1);

test.each([1, 2] as const)('a bar in tension is exact at order %i', async (order) => {
  const end = { facesWithin: box([49, -1, -1], [51, 99, 99]) };
  const model = await octant(box([0, 0, 0], [50, 13, 17]), { end }, loaded({ patch: 'end', pressure: -10 }));
  const [one] = (await analyze(model, { order })).report.loadCases;
  expect(one.compliance / ((100 / 70000) * 50 * 13 * 17)).toBeCloseTo(1, 6);
  expect(one.maxVonMises).toBeCloseTo(10, 3);
  expect(one.maxPrincipal).toBeCloseTo(10, 3);
  expect(one.minPrincipal).toBeCloseTo(0, 2);
  expect(one.supports[0].force[0]).toBeCloseTo(-10 * 13 * 17, 2);
  expect(one.peak.atSupportEdge).toBe(false);
});

test.each([
  [1, 1.6],
  [2, 3],
] as const)("the compliance of Lamé's sphere converges at order %i faster than h^%f", async (order, rate) => {
  const shell = { intersection: [{ difference: [sphere(20), sphere(10)] }, box([0, 0, 0], [30, 30, 30])] };
  const model = await octant(
    shell,
    { bore: { facesWithin: sphere(10.1) } },
    loaded({ patch: 'bore', pressure: 1 }),
  );
  const exact = ((0.4 * 10 + (1.3 * 8000) / 200) / 7 / 70000) * 50 * Math.PI;
  const reports = [];
  // The shell is too thin to be graded at these sizes, so every element halves.
  for (const size of [5, 2.5]) reports.push((await analyze(model, { order, size, held: true })).report);
  const errors = reports.map(({ compliance }) => errorOf(compliance, exact));
  expect(errors[1]).toBeLessThan(order === 1 ? 0.12 : 0.002);
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(rate);
  if (order === 1) return;
  expect(errorOf(reports[1].volume, (7000 * Math.PI) / 6)).toBeLessThan(0.003);
  // The stress at the bore is 1.5 p b³ / (b³ − a³).
  expect(errorOf(reports[1].loadCases[0].maxVonMises, 12 / 7)).toBeLessThan(0.03);
});

test('the topological gradient predicts the effect of a small real hole', async () => {
  const cube = box([0, 0, 0], [30, 30, 30]);
  const patches = {
    a: { facesWithin: box([29, -1, -1], [31, 31, 31]) },
    b: { facesWithin: box([-1, 29, -1], [31, 31, 31]) },
  };
  const more = { ...loaded({ patch: 'a', pressure: -10 }, { patch: 'b', pressure: 4 }), mesh: { size: 1.5 } };
  const whole = await analyze(await octant(cube, patches, more), { order: 1 });
  const holed = await analyze(await octant({ difference: [cube, sphere(4)] }, patches, more), { order: 2 });
  const predicted = (whole.mesh.loadCases[0].topologicalGradient[0] * Math.PI * 4 ** 3) / 6;
  expect(Math.abs((holed.report.compliance - whole.report.compliance) / predicted - 1)).toBeLessThan(0.03);
});

test.each([1, 2] as const)(
  'a thin tube twists as the closed form says, from too coarse a size, at order %i',
  async (order) => {
    const [outer, inner, long, torque] = [24, 22.5, 12, 1e5];
    const tube = {
      difference: [cylinder([0, 0, 0], [long, 0, 0], outer), cylinder([-1, 0, 0], [99, 0, 0], inner)],
    };
    const { report } = await analyze(await cantilevered(tube, long, { moment: [torque, 0, 0] }), {
      order,
      size: 3,
    });
    const polar = (Math.PI / 2) * (outer ** 4 - inner ** 4);
    const twist = (torque * long) / (G * polar);
    expect(report.warnings[0]).toMatch(/^The mesh size is/);
    expect(errorOf(report.compliance, torque * twist)).toBeLessThan(0.01);
    expect(errorOf(report.loadCases[0].maxDisplacement, outer * twist)).toBeLessThan(0.01);
    expect(errorOf(report.loadCases[0].maxVonMises, (Math.sqrt(3) * torque * outer) / polar)).toBeLessThan(
      0.01,
    );
  },
);

test('an I-beam bends as beam theory says, from a size at which its web has holes', async () => {
  const [long, high, wide, wall] = [280, 20, 12, 3];
  const side = (from: number) => box([-1, from, wall], [long + 1, from + wide, high - wall]);
  const section = {
    difference: [box([0, 0, 0], [long, wide, high]), side(-(wide + wall) / 2), side((wide + wall) / 2)],
  };
  const { report } = await analyze(await cantilevered(section, long, { force: [0, 0, 10] }), {
    order: 2,
    size: 6,
  });
  const inertia = (wide * high ** 3 - (wide - wall) * (high - 2 * wall) ** 3) / 12;
  const exact = (10 * long ** 3) / (3 * E * inertia) + (10 * long) / (G * wall * high);
  expect(report.warnings[0]).toMatch(/^The mesh size is/);
  expect(errorOf(report.loadCases[0].maxDisplacement, exact)).toBeLessThan(0.01);
});
