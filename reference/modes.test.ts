/** Frequencies and buckling: against exact answers and a published plate, in CalculiX, and as limits of whole runs. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze, type AnalyzeOptions } from '../native-workers/engine.ts';
import { box, cylinder } from '../native-workers/geometry/testing/solids.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import type { Model } from '../native-workers/model/model.ts';
import { beam, runToEnd } from '../native-workers/testing/studies.ts';
import { fettleJson } from '../src-main/cli/testing/fettle.ts';
import { writeMesh } from '../src-main/export/write-mesh.ts';
import { scratchFolder } from '../src-main/store/testing/samples.ts';
import type { Study } from '../src-shared/study.ts';
import { caseFile, note, relativeError } from './testing/cases.ts';

const at = scratchFolder();

const vibrating = async (more: Partial<Study>): Promise<Model> =>
  buildModel((await beam({ goal: undefined, ...more })).study, new Map(), true);

/** The worst share by which CalculiX differs on the deck, in the frequencies and in the first buckling factor. */
async function againstCalculix(model: Model, name: string, options: Partial<AnalyzeOptions>) {
  const { report, mesh } = await analyze(model, { order: 2, ...options });
  writeMesh(mesh, { name: `${name}.inp`, temporary: at(`${name}.inp`) });
  expect(execFileSync('ccx', [name], { cwd: at(''), encoding: 'utf8', maxBuffer: 1e9 })).not.toMatch(/ERROR/);
  const printed = readFileSync(at(`${name}.dat`), 'latin1');
  const column = (title: string, width: number, place: number) =>
    (printed.split(title)[1] ?? '')
      .split('P A R T I C I P')[0]
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter((row) => row.length === width && row.every(Number.isFinite))
      .map((row) => row[place]);
  const { frequencies = [], loadCases } = report;
  const theirs = column('E I G E N V A L U E   O U T P U T', 5, 3).slice(-frequencies.length);
  const [factor] = column('B U C K L I N G   F A C T O R', 2, 1);
  const scaled = Number(/its loads times ([\d.e-]+)/.exec(readFileSync(at(`${name}.inp`), 'latin1'))?.[1]);
  const errors = frequencies.map((one, n) => relativeError(one, theirs[n]));
  if (scaled) errors.push(relativeError(loadCases[0].bucklingFactor!, factor * scaled));
  note(`${name} in CalculiX`, { errors });
  expect(errors.length).toBeGreaterThan(0);
  return Math.max(...errors);
}

test('the shaft twists and stretches at its exact frequencies', async () => {
  const { frequencies } = await fettleJson('analyze', caseFile('exact/shaft'), '--modes', '6');
  note('shaft', { frequencies });
  expect(relativeError(frequencies[1], frequencies[0])).toBeLessThan(0.001);
  expect(relativeError(frequencies[2], 15_239)).toBeLessThan(0.003);
  expect(relativeError(frequencies[5], 21_551)).toBeLessThan(0.003);
});

test("the column has Euler's frequencies and buckling factor", async () => {
  const { frequencies, loadCases } = await fettleJson(
    'analyze',
    caseFile('exact/column'),
    '--modes',
    '2',
    '--buckling',
  );
  const found = [...frequencies, loadCases[0].bucklingFactor];
  note('column', { found });
  [208.9, 250.7, 12.95].forEach((exact, n) => expect(relativeError(found[n], exact)).toBeLessThan(0.003));
});

test('a simply supported plate with a round hole has the frequencies of Liu (2018), table 4-3', async () => {
  const [side, thickness] = [200, 2];
  const model = await vibrating({
    designSpace: {
      difference: [box([0, 0, 0], [side, side, thickness]), cylinder([100, 100, -1], [100, 100, 3], 20)],
    },
    material: { youngsModulus: 200_000, poissonsRatio: 0.3, density: 8000 },
    patches: { sides: { faces: [0, 1, 2, 3] } },
    supports: [{ patch: 'sides', fix: 'z' }],
    loadCases: [],
    mesh: undefined,
  });
  const { frequencies } = (await analyze(model, { order: 2, modes: 10 })).report;
  const rigidity = (200_000 * thickness ** 3) / 12 / (1 - 0.3 ** 2);
  const found = frequencies!.map(
    (f) => (((2 * Math.PI * f) ** 2 * 8e-9 * thickness * side ** 4) / rigidity) ** 0.25,
  );
  note('plate with a hole', { found });
  const shells = [4.3876, 6.9581, 6.9582, 8.7803, 9.7965, 10.0848, 11.2292, 11.2293, 12.7027, 12.7032];
  shells.forEach((published, n) => expect(relativeError(found[n], published)).toBeLessThan(0.01));
});

const bar: Partial<Study> = {
  designSpace: box([0, 0, 0], [200, 20, 10]),
  patches: { wall: { faces: [0] }, tip: { faces: [1] } },
  loadCases: [{ name: 'press', loads: [{ patch: 'tip', force: [-20_000, 0, 0] }] }],
  mesh: { size: 5 },
};

test.each<[string, Partial<Study>]>([
  ['clamped', {}],
  ['carrying', { masses: [{ patch: 'tip', mass: 1 }] }],
  [
    'sprung',
    {
      supports: [
        { patch: 'wall', spring: 1e6 },
        { patch: 'tip', pivot: 'yz' },
      ],
    },
  ],
  [
    'pivoted',
    {
      supports: [
        { patch: 'wall', fix: 'xyz' },
        { patch: 'tip', pivot: 'yz' },
      ],
    },
  ],
  ['free', { supports: [], loadCases: [] }],
])('CalculiX agrees on the deck of a %s bar', async (name, more) => {
  // On springs CalculiX's buckling factor is 6% above that of beam theory, which a unit test holds Fettle to.
  const options = { modes: 4, buckling: !['free', 'sprung'].includes(name) };
  expect(await againstCalculix(await vibrating({ ...bar, ...more }), name, options)).toBeLessThan(0.005);
});

test(
  'a strut whose stiffest design buckles is redesigned to its factor, and CalculiX confirms it',
  { tags: 'soak' },
  async () => {
    const strut = (bucklingFactor?: number) =>
      beam({
        designSpace: box([0, 0, 0], [300, 30, 30]),
        patches: {
          wall: { faces: [0], keep: 0 },
          tip: { within: box([299, 9, 9], [301, 21, 21]), facing: [1, 0, 0] },
        },
        loadCases: [{ name: 'thrust', loads: [{ patch: 'tip', force: [-10_000, 0, 0] }] }],
        goal: { minimize: 'compliance', volumeFraction: 0.3, bucklingFactor },
        mesh: { size: 2.5 },
      });
    const stiffest = (await runToEnd(await strut(), { verify: true })).result;
    expect(stiffest.warnings.join()).toMatch(/buckles at 1\.\d+ times the load/);
    const model = await strut(2.2);
    const { result, design } = await runToEnd(model, { verify: true });
    const [before, after] = [stiffest, result].map(
      ({ verification }) => verification!.loadCases[0].bucklingFactor!,
    );
    note('strut', {
      before,
      after,
      softening: result.verification!.compliance / stiffest.verification!.compliance,
    });
    expect(result.status, result.reason).toBe('converged');
    expect(after).toBeGreaterThanOrEqual(2.2);
    expect(await againstCalculix(model, 'strut', { design, held: true, buckling: true })).toBeLessThan(0.005);
  },
);
