/** Whole runs on the supports and loads of real mounts. */
import { expect, test } from 'vitest';
import type { Load, Study } from '../../src-shared/study.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { fromDeltas } from '../levelset/changes.ts';
import { toLattice } from '../levelset/lattice.ts';
import { interpolate } from '../levelset/level-set.ts';
import { beam, randomFrom, runToEnd } from '../testing/studies.ts';

const bore = (x: number, radius: number) => cylinder([x, -1, 15], [x, 13, 15], radius);
const link: Partial<Study> = {
  designSpace: { difference: [box([0, 0, 0], [110, 12, 30]), bore(13, 6), bore(97, 6)] },
  material: 'A356-T6',
  patches: {
    a: { facesWithin: bore(13, 6.1), keep: 4 },
    b: { facesWithin: bore(97, 6.1), keep: 4 },
    top: { within: box([49, -1, 29], [61, 13, 31]), facing: [0, 0, 1], keep: 4 },
  },
  mesh: { size: 3, accuracy: 0.2 },
};

async function converged(more: Partial<Study>, verify = false) {
  const ended = await runToEnd(await beam(more), { verify });
  expect(ended.result.status, ended.result.reason).toBe('converged');
  return ended;
}

test('a link on two pins is made as light as the sag of its pad allows', async () => {
  const { result } = await converged(
    {
      ...link,
      supports: [
        { patch: 'a', fix: ['radial', 'axial'] },
        { patch: 'b', pivot: 'z' },
      ],
      loadCases: [
        { name: 'press', loads: [{ patch: 'top', force: [0, 0, -2000] }] },
        { name: 'pull', loads: [{ patch: 'b', force: [9000, 0, 0] }] },
      ],
      goal: {
        minimize: 'mass',
        displacements: [{ patch: 'top', max: 0.03, direction: [0, 0, 1], loadCase: 'press' }],
      },
    },
    true,
  );
  const [limit] = result.limits!;
  expect(limit).toMatchObject({ patch: 'top', loadCase: 'press' });
  expect(limit.use).toBeGreaterThan(0.9);
  expect(limit.use).toBeLessThanOrEqual(1);
  expect(result.volumeFraction).toBeLessThan(0.75);
  for (const { force, moment } of result.verification!.loadCases[0].supports) {
    expect(force[2]).toBeCloseTo(1000, 0);
    expect(Math.abs(moment![1])).toBeLessThan(20);
  }
});

test('a free lever with a mass on it is stiffened under inertia relief', async () => {
  const { result, records } = await converged({
    ...link,
    supports: [],
    masses: [
      { patch: 'a', mass: 0.3 },
      { patch: 'b', mass: 0.3, at: [105, 6, 15] },
    ],
    loadCases: [
      { name: 'blow', inertiaRelief: true, loads: [{ patch: 'top', force: [0, 0, -2000], at: [50, 6, 40] }] },
    ],
    goal: { minimize: 'compliance', volumeFraction: 0.6 },
  });
  // Taking material evenly would raise it by 1 / 0.6.
  expect(result.compliance / records[0].figures.compliance).toBeLessThan(1 / 0.6);
});

test('a heated wall on springs and a frictionless face holds back a liquid', async () => {
  const { result } = await converged({
    material: 'A356-T6',
    patches: {
      wall: { faces: [0] },
      floor: { within: box([60, -1, -1], [81, 33, 0.1]), facing: [0, 0, -1] },
      wet: { faces: [2], keep: 7 },
    },
    supports: [
      { patch: 'wall', spring: 2e5 },
      { patch: 'floor', fix: 'normal' },
    ],
    loadCases: [
      {
        name: 'hot',
        loads: [{ patch: 'wet', fluid: { density: 1e7, level: [0, 0, 30] } }, { temperatureChange: 20 }],
      },
      {
        name: 'clamped',
        supports: [{ patch: 'wall', fix: 'xyz' }],
        loads: [{ acceleration: [0, 0, -9000] }],
      },
    ],
    goal: { minimize: 'compliance', volumeFraction: 0.6 },
    mesh: { size: 5 },
  });
  expect(result.volumeFraction).toBeCloseTo(0.6, 2);
});

test('a spinning wheel repeats five times, though it is loaded at one place', async () => {
  const disc = (radius: number, from = -1) => cylinder([0, 0, from], [0, 0, 10 - from], radius);
  const { design, result } = await converged({
    designSpace: { difference: [disc(50, 0), disc(10)] },
    patches: {
      hub: { faces: [3], keep: 4 },
      rim: { faces: [0], keep: 4 },
      road: { within: box([-6, -51, -1], [6, -49, 11]), facing: [0, -1, 0] },
    },
    supports: [{ patch: 'hub', fix: ['radial', 'axial', 'tangential'] }],
    loadCases: [
      {
        name: 'rolling',
        loads: [
          { rotation: { point: [0, 0, 0], axis: [0, 0, 1], rpm: 8000 } },
          { patch: 'road', force: [600, 2000, 0] },
        ],
      },
    ],
    symmetry: [{ point: [0, 0, 0], axis: [0, 0, 1], repeats: 5 }],
    goal: { minimize: 'compliance', volumeFraction: 0.5 },
    mesh: { size: 3 },
  });
  expect(result.volumeFraction).toBeCloseTo(0.5, 2);
  const { lattice, levelSet } = fromDeltas(design);
  const random = randomFrom(1);
  const unlike = [0, 0];
  for (let n = 0; n < 500; n++) {
    const [radius, angle, z] = [10 + 40 * random(), 7 * random(), 10 * random()];
    const [own, ...others] = [0, 0.4, 0.2].map((turns) => {
      const [x, y] = [Math.cos, Math.sin].map((of) => radius * of(angle + turns * Math.PI));
      return interpolate(levelSet, ...([...toLattice(lattice, [x, y, z])] as [number, number, number]));
    });
    others.forEach((value, k) => (unlike[k] += Math.abs(value - own) / 500));
  }
  // In cells: by a fifth of a turn it is the same, and by a tenth it is not.
  expect(unlike[0]).toBeLessThan(0.02);
  expect(unlike[1]).toBeGreaterThan(0.2);
});

test('a design space that does not repeat is refused', async () => {
  const model = await beam({ symmetry: [{ point: [40, 16, 20], axis: [1, 0, 0], repeats: 4 }] });
  await expect(runToEnd(model)).rejects.toThrow(
    /symmetry\[0\]: .* does not repeat 4 times round this axis: its point \(/,
  );
});

test('a part that only grows freely with heat has nothing to be designed for', async () => {
  const model = await beam({
    material: 'A356-T6',
    supports: [{ patch: 'wall', fix: 'normal' }],
    loadCases: [{ name: 'hot', loads: [{ temperatureChange: 50 }] }],
  });
  await expect(runToEnd(model)).rejects.toThrow(/no load strains the part/);
});

test('a load case far below a patch limit does not upset the solver', async () => {
  const loadCases = [1000, 3].map((force) => ({
    name: `${force} N`,
    loads: [{ patch: 'tip', force: [0, 0, -force] as Vec3 }],
  }));
  const { result } = await converged({
    loadCases,
    goal: { minimize: 'mass', displacements: [{ patch: 'tip', max: 0.05 }] },
  });
  expect(result.limits![0]).toMatchObject({ loadCase: '1000 N', use: expect.closeTo(0.97, 1) });
});

test('free growth does not drown the strain of a slight load', async () => {
  const pull = { patch: 'b', force: [1, 0, 0] as Vec3 };
  const start = async (...loads: Load[]) => {
    const loadCases = [{ name: 'pull', loads, inertiaRelief: true }];
    const { records } = await runToEnd(
      await beam({ ...link, supports: [], loadCases, optimizer: { maxIterations: 1 } }),
    );
    return records[0].figures.compliance;
  };
  expect((await start(pull, { temperatureChange: 1 })) / (await start(pull))).toBeCloseTo(1, 1);
});
