import { expect, test, vi } from 'vitest';
import type { Load, Shape, Study } from '../../src-shared/study.ts';
import { analyze } from '../engine.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import * as plan from '../problem/plan.ts';
import { beam, material, octant, runToEnd, sphere } from '../testing/studies.ts';
import { cantilevered } from '../testing/thin-parts.ts';

const loaded = (...loads: Load[]) => ({ loadCases: [{ name: 'load', loads }] });
const sides = (at: number) => ({
  right: { facesWithin: box([at - 0.1, -1, -1], [at + 0.1, 999, 999]) },
  back: { facesWithin: box([-1, at - 0.1, -1], [999, at + 0.1, 999]) },
});
const bore = (radius: number): Shape => cylinder([0, 0, -1], [0, 0, 9], radius);
/** With no contraction the plane solutions are exact in three dimensions. */
const plane = { material: { ...material, poissonsRatio: 0 } };

const holedPlate = (mesh: Study['mesh'], ...loads: Load[]) =>
  octant({ difference: [box([0, 0, 0], [24, 24, 2]), bore(1)] }, sides(24), {
    ...plane,
    ...loaded(...loads),
    mesh,
  });
const PULL = { patch: 'right', pressure: -1 };

/** Each has its exact von Mises stress. The bodies are so large that their ends add about 0.5% at most. */
const KNOWN_PEAKS = {
  "Kirsch's hole in tension": [(mesh: Study['mesh']) => holedPlate(mesh, PULL), 3],
  'a hole in shear': [(mesh: Study['mesh']) => holedPlate(mesh, PULL, { patch: 'back', pressure: 1 }), 4],
  "Goodier's cavity in tension": [
    (mesh: Study['mesh']) =>
      octant({ difference: [box([0, 0, 0], [13, 13, 13]), sphere(1.5)] }, sides(13), {
        ...loaded(PULL),
        mesh,
      }),
    Math.sqrt(22.5 ** 2 - 22.5 * 1.5 + 1.5 ** 2) / 11,
  ],
  "Lamé's thick sphere": [
    (mesh: Study['mesh']) =>
      octant(
        { intersection: [{ difference: [sphere(12), sphere(2)] }, box([0, 0, 0], [30, 30, 30])] },
        { bore: { facesWithin: sphere(2.1) } },
        { ...loaded({ patch: 'bore', pressure: 1 }), mesh },
      ),
    (1.5 * 216) / 215,
  ],
  "Lamé's thick tube": [
    (mesh: Study['mesh']) =>
      octant(
        { intersection: [{ difference: [bore(15), bore(1.5)] }, box([0, 0, 0], [30, 30, 4])] },
        { bore: { facesWithin: bore(1.6) } },
        { ...plane, ...loaded({ patch: 'bore', pressure: 1 }), mesh },
      ),
    Math.sqrt((101 / 99) ** 2 + 101 / 99 + 1),
  ],
} as const;

test.each(Object.entries(KNOWN_PEAKS))(
  'the peak of %s is within twice its estimated error at every step',
  async (_, [model, exact]) => {
    const { report, surface } = await analyze(await model({ size: 1.5, accuracy: 0.02 }), { order: 2 });
    const { steps } = report.refinement!;
    const [{ judgedPeak, stressError }] = report.loadCases;
    for (const { value, error } of steps.map(({ peaks }) => peaks[0]))
      expect(Math.abs(value / exact - 1)).toBeLessThan(2 * error);
    expect(steps.length).toBeGreaterThan(1);
    expect(stressError).toBeLessThanOrEqual(0.02);
    expect(judgedPeak).toMatchObject({ value: steps.at(-1)!.peaks[0].value, singular: false });
    expect(report.mesh.finestSize).toBeLessThan(steps[0].finestSize);
    expect(report.mesh.minDihedral).toBeGreaterThan(5);
    expect(surface.loadCases[0].stressError).toHaveLength(surface.positions.length / 3);
  },
);

test('a sharp inner corner is called singular, and is not chased', async () => {
  const step = { difference: [box([0, 0, 0], [24, 4, 12]), box([10, -1, 5], [25, 5, 13])] };
  const { report } = await analyze(await cantilevered(step, 24, { force: [0, 0, -10] }), { order: 2 });
  const { singular, position } = report.loadCases[0].judgedPeak!;
  expect(singular).toBe(true);
  expect(Math.hypot(position[0] - 10, position[2] - 5)).toBeLessThan(0.5);
  expect(report.warnings).toContainEqual(expect.stringMatching(/peak of .* is singular/));
  expect(report.refinement!.steps).toHaveLength(1);
});

test('the same corner with a small fillet converges', async () => {
  const round = cylinder([10.8, -1, 5.8], [10.8, 5, 5.8], 0.8);
  const cuts = [box([10.8, -1, 5], [25, 5, 13]), box([10, -1, 5.8], [25, 5, 13]), round];
  const step = { difference: [box([0, 0, 0], [24, 4, 12]), ...cuts] };
  const peaks = [];
  for (const size of [1, 1.7]) {
    const { report } = await analyze(await cantilevered(step, 24, { force: [0, 0, -10] }), {
      order: 2,
      size,
    });
    expect(report.loadCases[0].judgedPeak!.singular).toBe(false);
    expect(report.loadCases[0].stressError).toBeLessThanOrEqual(0.05);
    peaks.push(report.loadCases[0].judgedPeak!.value);
  }
  expect(Math.abs(peaks[0] / peaks[1] - 1)).toBeLessThan(0.05);
});

test('an accuracy that does not fit in memory gives the best result, with its error', async () => {
  const room = vi.spyOn(plan, 'mostVertices').mockReturnValue(100);
  const { report } = await analyze(await holedPlate({ size: 1.5, accuracy: 0.01 }, PULL), { order: 2 });
  room.mockRestore();
  const [{ judgedPeak, stressError }] = report.loadCases;
  expect(stressError).toBeGreaterThan(0.01);
  expect(Math.abs(judgedPeak!.value / 3 - 1)).toBeLessThan(2 * stressError!);
  expect(report.warnings).toContainEqual(
    expect.stringMatching(/may be off by .*, where 1% was asked.*memory/),
  );
});

test('the verification of a run is refined on its optimized surface, and keeps its volume', async () => {
  const { result } = await runToEnd(
    await beam({ mesh: { size: 5 }, goal: { minimize: 'compliance', volumeFraction: 0.7 } }),
    { verify: true },
  );
  const { refinement, loadCases, mass } = result.verification!;
  expect(refinement!.steps.length).toBeGreaterThan(1);
  expect(loadCases[0].stressError).toBeLessThanOrEqual(0.05);
  expect(Math.abs(mass / result.mass - 1)).toBeLessThan(0.005);
});

test('a design whose lattice mesh would crowd the memory is coarsened, and gives the same answer', async () => {
  const model = await beam({ mesh: { size: 4, accuracy: 0.5 }, optimizer: { maxIterations: 3 } });
  const { design, records } = await runToEnd(model);
  const whole = (await analyze(model, { order: 2, design })).report;
  const room = vi.spyOn(plan, 'mostVertices').mockReturnValue(records.at(-1)!.figures.mesh.nodes);
  const { report } = await analyze(model, { order: 2, design });
  room.mockRestore();
  expect(report.refinement!.steps[0].unknowns).toBeLessThan(0.7 * whole.refinement!.steps[0].unknowns);
  expect(Math.abs(report.compliance / whole.compliance - 1)).toBeLessThan(0.01);
  expect(Math.abs(report.volume / whole.volume - 1)).toBeLessThan(0.001);
});

test('a large mesh is coarsened where the part is plain, and is no less accurate', async () => {
  const reportAt = async (size: number, order: 1 | 2) =>
    (await analyze(await beam({ mesh: { size, accuracy: 0.5 } }), { order })).report;
  const [lattice, large, small] = [await reportAt(1.35, 1), await reportAt(1.35, 2), await reportAt(4, 2)];
  expect(lattice.mesh.nodes).toBeGreaterThan(30_000);
  // Its edges would give the lattice's mesh seven times the nodes.
  expect(large.mesh.nodes).toBeLessThan(4 * lattice.mesh.nodes);
  expect(large.refinement!.complianceError).toBeLessThan(small.refinement!.complianceError);
  expect(Math.abs(large.compliance / small.compliance - 1)).toBeLessThan(0.005);
});

test('a load on a spot far smaller than a cell survives grading', async () => {
  const spot = { within: { sphere: { center: [61.3, 14.1, 40], radius: 0.2 } } };
  const wall = { facesWithin: box([-1, -99, -99], [0.1, 99, 99]) };
  const model = await beam({ patches: { wall, tip: spot } as Study['patches'], mesh: { accuracy: 0.5 } });
  const { report } = await analyze(model, { order: 2 });
  expect(report.loadCases[0].reaction[2]).toBeCloseTo(1000, 2);
  expect(report.solver.unknowns).toBeLessThan(200_000);
});

test('lettering is listed where the stress is low, and warned of where it is not', async () => {
  const reportAt = async (x: number) => {
    const stroke = box([x, 1, 5.6], [x + 0.25, 5, 7]);
    const bar = {
      difference: [box([0, 0, 0], [120, 12, 6]), stroke, box([x + 1, 1, 5.6], [x + 1.25, 11, 7])],
    };
    const model = await cantilevered(bar, 120, { force: [0, 0, -10] }, { mesh: { accuracy: 0.5 } });
    return (await analyze(model, { order: 2 })).report;
  };
  const [idle, stressed] = [await reportAt(110.1), await reportAt(20.1)];
  expect(idle.warnings).toEqual([]);
  expect(idle.mesh.leftOut!.size).toBeLessThan(0.5);
  expect(Math.abs(idle.mesh.leftOut!.position[0] - 110.5)).toBeLessThan(1.5);
  expect(stressed.warnings.join()).toMatch(/Detail that is finer than the mesh is left out/);
});
