/** The full design spaces against CalculiX and NAFEMS. The checks against exact solutions are unit tests. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../native-workers/engine.ts';
import { box } from '../native-workers/geometry/testing/solids.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import { moved } from '../native-workers/testing/studies.ts';
import { fettleJson } from '../src-main/cli/testing/fettle.ts';
import { loadStudy } from '../src-main/load-study.ts';
import type { Study } from '../src-shared/study.ts';
import { distance, pointAt } from '../src-shared/vector.ts';
import { caseFile, note, relativeError, shared } from './testing/cases.ts';

/** The figures of docs/validation.md: 0.3%, and 1.3% to the nearest tenth where the supports are singular. */
const [AGREEMENT, SINGULAR_AGREEMENT] = [0.003, 0.0135];

const CASES = {
  cantilever: { volume: 2e6, compliances: [568.1], tolerance: AGREEMENT },
  link: { volume: 102835, compliances: [109.3], tolerance: AGREEMENT },
  'link-stl': { volume: 102835, compliances: [109.3], tolerance: AGREEMENT },
  bridge: { volume: 6e6, compliances: [50.4], tolerance: SINGULAR_AGREEMENT },
  'ge-bracket': { volume: 463258, compliances: [5650, 4049, 2789], tolerance: AGREEMENT },
};

const worstError = (report: any, compliances: number[]) =>
  Math.max(...compliances.map((one, c) => relativeError(report.loadCases[c].compliance, one)));

test.each(Object.entries(CASES))(
  '%s on quadratic elements',
  async (name, { volume, compliances, tolerance }) => {
    // The references are from meshes that were not refined at their singular edges, so this is the lattice's own.
    const { study, files } = await loadStudy(caseFile(name));
    const { report } = await analyze(await buildModel(study, files), { order: 2, held: true });
    note(name, {
      compliances: report.loadCases.map((one: any) => one.compliance),
      volume: report.volume,
    });
    expect(worstError(report, compliances)).toBeLessThan(tolerance);
    expect(relativeError(report.volume, volume)).toBeLessThan(0.003);
  },
);

test.each([
  ['cantilever', 3],
  ['link', 1.5],
  ['ge-bracket', 1.5],
] as const)('%s on linear elements, and closer at size %f', async (name, size) => {
  const errors = [];
  for (const more of [[], ['--size', `${size}`]]) {
    const report = await fettleJson('analyze', caseFile(name), '--order', '1', ...more);
    errors.push(worstError(report, CASES[name].compliances));
    for (const { load, reaction } of report.loadCases)
      for (let k = 0; k < 3; k++) expect(reaction[k]).toBeCloseTo(-load[k], 1);
  }
  note(`${name}, linear`, { errors });
  expect(errors[0]).toBeLessThan(0.12);
  expect(errors[1]).toBeLessThan(errors[0]);
});

test.each(['link', 'lever'])('turning and shifting %s keeps its compliance', async (name) => {
  const { study, files } = await loadStudy(caseFile(name));
  const model = await buildModel(study, files);
  const compliances = [];
  for (const one of [model, moved(model, 1), moved(model, 2)])
    compliances.push((await analyze(one, { order: 2 })).report.compliance);
  note(`${name}, moved`, { compliances });
  expect(Math.max(...compliances) / Math.min(...compliances)).toBeLessThan(1.01);
});

test('NAFEMS LE10', async () => {
  const files = new Map([['plate.step', readFileSync(shared('cases/parts/nafems-le10.step'))]]);
  const base: Study = {
    version: 1,
    name: 'LE10',
    designSpace: { file: 'plate.step' },
    material: { youngsModulus: 210000, poissonsRatio: 0.3, density: 7800 },
    patches: {},
    supports: [],
    loadCases: [],
    mesh: { size: 100 },
  };
  const { domain } = await buildModel(base, files);
  const onRim = (t: number) =>
    [0, 1, 2].every((k) => {
      const [x, y] = pointAt(domain.positions, domain.triangles[3 * t + k]);
      return Math.hypot(x / 3250, y / 2750) > 0.99;
    });
  const rim = [...new Set(domain.faceIds)].filter((id) =>
    domain.faceIds.every((face, t) => face !== id || onRim(t)),
  );
  // The line support is a strip 1 mm high round the middle of the rim.
  const strip = {
    difference: [
      box([1, 1, -0.5], [4000, 4000, 0.5]),
      { cylinder: { from: [0, 0, -1], to: [0, 0, 1], radius: 2500 } },
    ],
  };
  const study = {
    ...base,
    patches: {
      top: { facesWithin: box([-1, -1, 299], [4000, 4000, 301]) },
      x: { facesWithin: box([-1, -1, -301], [1, 4000, 301]) },
      y: { facesWithin: box([-1, -1, -301], [4000, 1, 301]) },
      rim: { faces: rim },
      line: { within: strip },
    },
    supports: [
      { patch: 'x', fix: 'x' },
      { patch: 'y', fix: 'y' },
      { patch: 'rim', fix: 'xy' },
      { patch: 'line', fix: 'z' },
    ],
    loadCases: [{ name: 'pressure', loads: [{ patch: 'top', pressure: 1 }] }],
  } as Study;
  const { mesh } = await analyze(await buildModel(study, files), { order: 2 });
  const corner = Array.from({ length: mesh.positions.length / 3 }, (_, n) => n).find(
    (n) => distance(pointAt(mesh.positions, n), [2000, 0, 300]) < 0.01,
  )!;
  note('LE10', { stress: mesh.loadCases[0].stress[6 * corner + 1] });
  expect(relativeError(mesh.loadCases[0].stress[6 * corner + 1], -5.38)).toBeLessThan(0.03);
});
