import { expect, test } from 'vitest';
import type { Study } from '../../src-shared/study.ts';
import { pointAt } from '../../src-shared/vector.ts';
import { meshDesign } from '../engine.ts';
import { boundaryOf } from '../formats/boundary.ts';
import { box } from '../geometry/testing/solids.ts';
import { beam, isClosedManifold, material, moved, octant, runToEnd } from '../testing/studies.ts';

const model = await beam();
const plain = await runToEnd(model, { threads: 2 });

test('a run converges on its volume, through closed surfaces and sound meshes', () => {
  expect(plain.result.status).toBe('converged');
  expect(Math.abs(plain.result.volumeFraction / 0.4 - 1)).toBeLessThan(0.005);
  // Thinning the whole part evenly would cost 1 / 0.4.
  expect(plain.result.compliance / plain.records[0].figures.compliance).toBeLessThan(0.85 / 0.4);
  for (const { figures, surface } of plain.records) {
    expect(isClosedManifold(surface.triangles)).toBe(true);
    expect(figures.mesh.minDihedral).toBeGreaterThan(9.3);
    expect(figures.mesh.maxDihedral).toBeLessThan(161.7);
  }
});

test('the number of threads changes no bit', async () => {
  const fine = await beam({ mesh: { size: 2 }, optimizer: { maxIterations: 6 } });
  const [one, three] = [await runToEnd(fine, { threads: 1 }), await runToEnd(fine, { threads: 3 })];
  expect(one.result.status).toBe('iteration-limit');
  expect(three.records.map(({ figures }) => figures.compliance)).toEqual(
    one.records.map(({ figures }) => figures.compliance),
  );
});

test('scale, stiffness and orientation do not change the result', async () => {
  const domain = { ...model.domain, positions: model.domain.positions.map((x) => x / 1000) };
  const study = { ...model.study, mesh: { size: 0.004 } };
  const tiny = {
    ...model,
    domain,
    study,
    designVolume: model.designVolume / 1e9,
    material: { ...model.material, youngsModulus: 7 },
  };
  expect((await runToEnd(tiny)).result.compliance / 1e7 / plain.result.compliance).toBeCloseTo(1, 1.5);
  expect((await runToEnd(moved(model, 5))).result.compliance / plain.result.compliance).toBeCloseTo(1, 1.5);
});

test('a stored iteration gives its mesh again, and a branch starts from it', async () => {
  const design = plain.design.slice(0, 8);
  const { figures } = plain.records[7];
  expect((await meshDesign(model, { order: 1, design })).elements.length / 4).toBe(figures.mesh.elements);
  const branch = await runToEnd(await beam({ optimizer: { maxIterations: 1 } }), { branchFrom: design });
  expect(branch.records[0].figures.volumeFraction).toBe(figures.volumeFraction);
});

test('removal only ever removes, and ends less stiff', async () => {
  const { result, records } = await runToEnd(await beam({ optimizer: { method: 'removal' } }));
  expect(result.status).toBe('converged');
  records
    .slice(1)
    .forEach(({ figures }, i) =>
      expect(figures.volumeFraction).toBeLessThan(records[i].figures.volumeFraction + 1e-3),
    );
  expect(result.compliance).toBeGreaterThan(plain.result.compliance);
});

test('kept material that carries nothing stays on the part, and avoided space stays empty', async () => {
  const keeping = await beam({
    keep: [box([68, 0, 30], [80, 10, 40])],
    avoid: [box([20, -1, 14], [36, 33, 26])],
    goal: { minimize: 'compliance', volumeFraction: 0.3 },
    mesh: { size: 3 },
  });
  const { result, design } = await runToEnd(keeping);
  const { positions } = await meshDesign(keeping, { order: 1, design });
  const points = Array.from({ length: positions.length / 3 }, (_, n) => pointAt(positions, n));
  expect(result.status).toBe('converged');
  expect(points.some(([x, y, z]) => Math.hypot(x - 80, y, z - 40) < 1e-6)).toBe(true);
  expect(points.some(([x, , z]) => Math.abs(x - 28) < 7.99 && Math.abs(z - 20) < 5.99)).toBe(false);
});

test('a target that no load path fits into ends infeasible', async () => {
  const { result } = await runToEnd(
    await beam({
      mesh: { size: 8 },
      goal: { minimize: 'compliance', volumeFraction: 0.05 },
      patches: { ...model.study.patches, tip: { within: box([79, 12, 16], [81, 20, 24]), keep: 8 } },
    }),
  );
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(/above its target/);
});

test('a step too short to move the mesh does not make a target infeasible', async () => {
  const { result } = await runToEnd(
    await beam({
      mesh: { size: 8 },
      goal: { minimize: 'compliance', volumeFraction: 0.95 },
      optimizer: { volumeStep: 1e-5, maxIterations: 1000 },
    }),
  );
  expect(result.status, result.reason).toBe('converged');
  expect(Math.abs(result.volumeFraction / 0.95 - 1)).toBeLessThan(0.005);
});

test('the exported surface is exactly symmetric under a load that is not', async () => {
  const symmetry: Study['symmetry'] = [
    { point: [0, 16, 0], normal: [0, 1, 0] },
    { point: [0, 0, 20], normal: [0, 0, -2] },
  ];
  const symmetric = await beam({
    symmetry,
    loadCases: [{ name: 'skew', loads: [{ patch: 'tip', force: [500, 300, -1000] }] }],
  });
  const { result, design } = await runToEnd(symmetric);
  const { positions, triangles } = boundaryOf(await meshDesign(symmetric, { order: 1, design }));
  const points = Array.from({ length: positions.length / 3 }, (_, n) => pointAt(positions, n));
  const key = (point: number[]) => point.map((x) => Math.round(1e5 * x + 0.123)).join();
  const all = new Set(points.map(key));
  expect(result.status).toBe('converged');
  expect(all.size).toBe(points.length);
  expect(points.every(([x, y, z]) => all.has(key([x, 32 - y, z])) && all.has(key([x, y, 40 - z])))).toBe(
    true,
  );
  expect(isClosedManifold(triangles)).toBe(true);
});

test('a cavity under equal tension on all sides becomes a sphere', async () => {
  const faces = [0, 1, 2].map(
    (k) =>
      [
        `face${k}`,
        { facesWithin: box([0, 1, 2].map((i) => (i === k ? 39 : -1)) as never, [41, 41, 41]) },
      ] as const,
  );
  const volume = 40 ** 3 - (Math.PI * 15 ** 3) / 6;
  const cube = await octant(box([0, 0, 0], [40, 40, 40]), Object.fromEntries(faces), {
    material,
    start: { difference: [box([0, 0, 0], [40, 40, 40]), box([-1, -1, -1], [12, 12, 12])] },
    loadCases: [{ name: 'tension', loads: faces.map(([patch]) => ({ patch, pressure: -100 })) }],
    goal: { minimize: 'compliance', volumeFraction: volume / 40 ** 3 },
    optimizer: { holes: false },
    mesh: { size: 2 },
  });
  const { result, records } = await runToEnd(cube);
  const { positions, origin } = records.at(-1)!.surface;
  const radii = Array.from({ length: positions.length / 3 }, (_, n) =>
    pointAt(positions, n).map((x, k) => x + origin[k]),
  )
    .filter((point) => point.every((x) => x > 0.01 && x < 39.99))
    .map((point) => Math.hypot(...point));
  expect(result.status).toBe('converged');

  expect(Math.max(...radii.map((radius) => Math.abs(radius / 15 - 1)))).toBeLessThan(0.03);
});
