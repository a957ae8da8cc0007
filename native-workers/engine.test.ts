import { describe, expect, test } from 'vitest';
import type { Load, Study } from '../src-shared/study.ts';
import { add, cross, pointAt, type Vec3 } from '../src-shared/vector.ts';
import { analyze, planRun } from './engine.ts';
import { box, cylinder } from './geometry/testing/solids.ts';
import { beam, material, moved } from './testing/studies.ts';

const loaded = (...loads: Load[]) => ({ loadCases: [{ name: 'load', loads }] });
const bore = cylinder([55, -1, 20], [55, 33, 20], 10);
const link: Partial<Study> = {
  designSpace: { difference: [box([0, 0, 0], [80, 32, 40]), bore] },
  patches: { wall: { facesWithin: box([-1, -1, -1], [1, 33, 41]) }, bore: { facesWithin: bore } },
};

describe.each([1, 2] as const)('loads at order %i', (order) => {
  const weight = 1e-9 * material.density * (80 * 40 - 100 * Math.PI) * 32;
  test.each<[Load, Vec3, Vec3 | undefined]>([
    [{ patch: 'bore', force: [10, 20, -30] }, [10, 20, -30], [0, 0, 0]],
    [{ patch: 'bore', moment: [100, 200, -300] }, [0, 0, 0], [100, 200, -300]],
    [{ patch: 'bore', bearing: [30, 0, -40] }, [30, 0, -40], [0, 0, 0]],
    [{ patch: 'bore', pressure: 0.1 }, [0, 0, 0], [0, 0, 0]],
    [{ acceleration: [0, 0, -100] }, [0, 0, -100 * weight], undefined],
  ])('%j has its totals, and the reactions balance it', async (load, force, moment) => {
    const { report, mesh } = await analyze(await beam({ ...link, ...loaded(load), mesh: { size: 5 } }), {
      order,
    });
    const { forces } = mesh.loadCases[0];
    let turning: Vec3 = [0, 0, 0];
    for (let n = 0; n < forces.length / 3; n++)
      turning = add(turning, cross(add(pointAt(mesh.positions, n), [-55, -16, -20]), pointAt(forces, n)));
    for (let k = 0; k < 3; k++) {
      expect(report.loadCases[0].load[k]).toBeCloseTo(force[k], moment ? 4 : 0);
      expect(report.loadCases[0].reaction[k]).toBeCloseTo(-report.loadCases[0].load[k], 3);
      if (moment) expect(turning[k]).toBeCloseTo(moment[k], 1);
    }
    if ('bearing' in load) {
      const pulled = Array.from({ length: forces.length / 3 }, (_, n) => n).filter(
        (n) => 0.6 * (mesh.positions[3 * n] - 55) - 0.8 * (mesh.positions[3 * n + 2] - 20) < -5,
      );
      expect(pulled.reduce((sum, n) => sum + Math.hypot(...pointAt(forces, n)), 0)).toBeLessThan(0.5);
    }
  });
});

test('a clamped edge is marked as the place of the stress peak', async () => {
  const patches = {
    wall: { facesWithin: box([-1, -1, -1], [1, 33, 41]) },
    tip: { facesWithin: box([79, -1, -1], [81, 33, 41]) },
  };
  const [one] = (await analyze(await beam({ patches, material: 'A356-T6' }), { order: 2 })).report.loadCases;
  expect(one.peak.atSupportEdge).toBe(true);
  expect(one.maxVonMisesClearOfSupports).toBeLessThan(one.maxVonMises);
  expect(one.linearError!.compliance).toBeLessThan(0);
});

test('a direction that two supports hold counts for the first', async () => {
  const supports = ['z', 'xyz'].map((fix) => ({ patch: 'wall', fix }));
  const model = await beam({ supports, ...loaded({ patch: 'tip', force: [10, 20, 30] }) });
  const [one] = (await analyze(model, { order: 1 })).report.loadCases;
  expect(one.supports.flatMap(({ force }) => force)).toEqual(
    [0, 0, -30, -10, -20, 0].map((x) => expect.closeTo(x, 3)),
  );
});

test.each([1, 2, 3])('turning and shifting a part keeps its compliance (seed %i)', async (seed) => {
  const model = await beam({ ...link, ...loaded({ patch: 'bore', force: [100, 200, -300] }) });
  const [upright, turned] = await Promise.all(
    [model, moved(model, seed)].map((one) => analyze(one, { order: 2 })),
  );
  expect(Math.abs(turned.report.compliance / upright.report.compliance - 1)).toBeLessThan(0.01);
});

test('more load cases than one batch are each solved as if alone', async () => {
  const loadCases = [1, 2, 3, 4, 5, 6].map((k) => ({
    name: `${k}`,
    loads: [{ patch: 'tip', force: [0, 0, k] as Vec3 }],
  }));
  const { report } = await analyze(await beam({ loadCases }), { order: 1 });
  report.loadCases.forEach(({ compliance }, i) =>
    expect(compliance / report.loadCases[0].compliance).toBeCloseTo((i + 1) ** 2, 5),
  );
});

test.each<[Partial<Study>, RegExp]>([
  [{ supports: [{ patch: 'wall', fix: 'xy' }] }, /translation along z/],
  [{ supports: [{ patch: 'wall', fix: 'x' }] }, /"down" drives translation along z/],
  [
    {
      supports: [
        { patch: 'wall', fix: 'yz' },
        { patch: 'wall', fix: 'z' },
      ],
    },
    /"down" drives rotation about y/,
  ],
  [loaded({ patch: 'tip', force: [0, 0, 0] }), /no load/],
  [
    {
      supports: [],
      loadCases: [{ name: 'drop', inertiaRelief: true, loads: [{ acceleration: [1, 2, -9] }] }],
    },
    /"drop".*falls freely/,
  ],
  [loaded({ acceleration: [0, 0, 9] }, { acceleration: [0, 0, -9] }), /no load/],
  [loaded({ patch: 'tip', bearing: [0, 0, 1] }), /loads\[0\].*no part of patch "tip" faces/],
  [{ goal: { minimize: 'compliance', volumeFraction: 0.01 } }, /below what is kept/],
  [{ mesh: { size: 0.05 } }, /too large for memory.*Choose/],
  [{ symmetry: [{ point: [0, 10, 0], normal: [0, 1, 0] }] }, /not symmetric/],
  [
    {
      designSpace: { difference: [box([0, 0, 0], [80, 32, 40]), box([30, 12, 10], [50, 33, 30])] },
      symmetry: [{ point: [0, 16, 0], normal: [0, 1, 0] }],
    },
    /not symmetric/,
  ],
  [{ casting: { minWall: 4 } }, /cannot resolve a wall of 4 mm/],
])('%j is refused with its cause', async (change, cause) => {
  const model = await beam(change);
  expect(() => planRun(model, { task: 'run' })).toThrow(cause);
});
