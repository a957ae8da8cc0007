/** Six frequencies beside CalculiX, and what a frequency limit adds to an iteration. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { AnalysisReport, IterationFigures } from '../src-shared/results.ts';
import type { Study } from '../src-shared/study.ts';
import { fettle, outside, type Row, scratch } from './measure.ts';

const ITERATIONS = 20;

const bracket: Study = {
  version: 1,
  name: 'Bracket',
  designSpace: { box: { min: [0, 0, 0], max: [120, 50, 60] } },
  material: 'A356-T6',
  patches: {
    wall: { faces: [0], keep: 0 },
    seat: { within: { box: { min: [119, 13, 18], max: [121, 37, 42] } }, facing: [1, 0, 0] },
  },
  supports: [{ patch: 'wall', fix: 'xyz' }],
  loadCases: [{ name: 'Down', loads: [{ patch: 'seat', force: [0, 0, -1000] }] }],
};

function written(name: string, changes: Partial<Study>): string {
  writeFileSync(join(scratch, `${name}.json`), JSON.stringify({ ...bracket, ...changes }));
  return join(scratch, `${name}.json`);
}

/** Fettle's time is that of the whole command, with its meshing and its static solve. CalculiX gets the frequency step alone. */
async function sixFrequencies(): Promise<Row> {
  const [study, deck] = [written('six', { mesh: { size: 3.6, accuracy: 0.5 } }), join(scratch, 'six.inp')];
  await fettle('analyze', study, '--modes', '6', '--export', deck);
  const [model, ...steps] = readFileSync(deck, 'utf8').split('*STEP');
  writeFileSync(deck, `${model}*STEP${steps.at(-1)}`);
  const { result, seconds } = await fettle<AnalysisReport>('analyze', study, '--modes', '6');
  const peer = outside('ccx', ['six'], { OMP_NUM_THREADS: '2' });
  const row = { task: `Six frequencies, ${result.solver.unknowns} unknowns`, seconds };
  return { ...row, ...(peer && { beside: peer.seconds, ratio: seconds / peer.seconds }) };
}

async function iterationSeconds(minFrequency?: number): Promise<number> {
  const project = join(scratch, `limit ${minFrequency}.fettle`);
  const study = written('limit', {
    masses: [{ patch: 'seat', mass: 2 }],
    goal: { minimize: 'compliance', volumeFraction: 0.3, minFrequency },
    optimizer: { maxIterations: ITERATIONS },
    mesh: { size: 2.5 },
  });
  await fettle('run', study, '--out', project, '--no-verify');
  const { result } = await fettle<IterationFigures[]>('history', project);
  return result.slice(1, 1 + ITERATIONS).reduce((sum, { seconds }) => sum + seconds.total / ITERATIONS, 0);
}

export async function modalAnalyses(): Promise<Row[]> {
  const six = await sixFrequencies();
  const [plain, limited] = [await iterationSeconds(), await iterationSeconds(800)];
  return [
    six,
    { task: 'An iteration with a frequency limit', seconds: limited, beside: plain, ratio: limited / plain },
  ];
}
