/** The studies with exact answers for supports and loads: as they are, turned and moved, and in CalculiX. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../native-workers/engine.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import type { Model } from '../native-workers/model/model.ts';
import { moved } from '../native-workers/testing/studies.ts';
import { writeMesh } from '../src-main/export/write-mesh.ts';
import { loadStudy } from '../src-main/load-study.ts';
import { scratchFolder } from '../src-main/store/testing/samples.ts';
import type { LoadCaseReport } from '../src-shared/results.ts';
import type { Study } from '../src-shared/study.ts';
import { length } from '../src-shared/vector.ts';
import { caseFile, displacementsIn, note, relativeError } from './testing/cases.ts';

const at = scratchFolder();

/** Pairs of what was found and the answer. Those of `peaks` may be off by 2%, and the others by 1%. */
const ANSWERS: Record<string, (cases: LoadCaseReport[]) => { figures?: number[][]; peaks?: number[][] }> = {
  'sliding-rod': ([one]) => ({ figures: [[one.compliance, 115.1]], peaks: [[one.maxVonMises, 44.76]] }),
  'sprung-rod': ([one]) => ({ figures: [[one.compliance, 277.1]] }),
  'free-rod': ([one]) => ({ figures: [[one.compliance, 38.37]] }),
  'heated-rod': ([one]) => ({
    figures: one.supports.map(({ force }) => [length(force), 25_334]),
    peaks: [[one.maxVonMises, 126]],
  }),
  'remote-rod': ([lever, weight]) => ({
    figures: [
      [length(lever.supports[0].moment!), Math.hypot(4000, 14_000)],
      [length(weight.reaction), 50.947],
    ],
  }),
  'housed-ring': ([one]) => ({
    figures: [
      [one.compliance, 672.1],
      [one.maxDisplacement, 0.004457],
    ],
  }),
  'spinning-disc': ([one]) => ({ peaks: [[one.maxVonMises, 65.42]] }),
  'pinned-beam': ([one]) => ({
    figures: [
      [one.compliance, 294.2],
      [one.maxDisplacement, 0.0594],
    ],
  }),
};

async function modelOf(name: string, change: (study: Study) => Partial<Study> = () => ({})) {
  const { study, files } = await loadStudy(caseFile(`exact/${name}`));
  return buildModel({ ...study, ...change(study) }, files);
}

test.each(Object.keys(ANSWERS))('%s has its answer, also turned and moved', async (name) => {
  const model = await modelOf(name);
  // A pivot along z stays that only if the part is turned about z.
  for (const one of [model, moved(model, 1, name === 'pinned-beam')]) {
    const { figures = [], peaks = [] } = ANSWERS[name]((await analyze(one, { order: 2 })).report.loadCases);
    note(name, { figures, peaks });
    for (const [found, exact] of figures) expect(relativeError(found, exact)).toBeLessThan(0.01);
    for (const [found, exact] of peaks) expect(relativeError(found, exact)).toBeLessThan(0.02);
  }
});

async function expectCalculixAgrees(model: Model, name: string) {
  const { mesh } = await analyze(model, { order: 2 });
  writeMesh(mesh, { name: `${name}.inp`, temporary: at(`${name}.inp`) });
  expect(execFileSync('ccx', [name], { cwd: at(''), encoding: 'utf8', maxBuffer: 1e9 })).not.toMatch(/ERROR/);
  const steps = displacementsIn(readFileSync(at(`${name}.frd`), 'latin1'));
  expect(steps).toHaveLength(mesh.loadCases.length);
  const errors = mesh.loadCases.map(({ displacement }, c) => {
    const largest = (of: (u: number, i: number) => number) =>
      displacement.reduce((most, u, i) => Math.max(most, Math.abs(of(u, i))), 0);
    return largest((u, i) => u - steps[c][i]) / largest((u) => u);
  });
  note(`${name} in CalculiX`, { errors });
  for (const error of errors) expect(error).toBeLessThan(0.005);
}

/** Both solve the same mesh, so a coarse one will do. */
const coarse = ({ mesh }: Study) => ({ mesh: { size: 2.5 * mesh!.size!, accuracy: 0.5 } });

test.each(Object.keys(ANSWERS))('CalculiX finds the same displacements in the deck of %s', async (name) =>
  expectCalculixAgrees(await modelOf(name, coarse), name),
);

test('one deck has load cases that are held in different ways', async () => {
  const model = await modelOf('pinned-beam', (study) => {
    const [{ loads }] = study.loadCases;
    const loadCases: Study['loadCases'] = [
      { name: 'pinned', loads },
      {
        name: 'clamped',
        loads: [...loads, { temperatureChange: 10 }],
        supports: [
          { patch: 'a', fix: 'xyz' },
          { patch: 'b', spring: [1e6, 0, 2e5] },
        ],
      },
      { name: 'free', loads, supports: [], inertiaRelief: true },
    ];
    return { ...coarse(study), material: 'GJS-400-18', loadCases };
  });
  await expectCalculixAgrees(model, 'several');
});
