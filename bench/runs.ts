/** Whole runs through the command line. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { AnalysisReport, IterationFigures, RunResult } from '../src-shared/results.ts';
import { fettle, type Row, scratch, studyFile } from './measure.ts';

const STUDIES = [
  'cantilever',
  'bridge',
  'ge-bracket',
  'lever',
  'torsion-bar',
  'l-bracket',
  'pedestal',
  'cantilever-cast',
  'bridge-cast',
];
let projects = 0;

async function run(
  name: string,
  ...flags: string[]
): Promise<{
  result: RunResult;
  seconds: number;
  megabytes: number;
  history: IterationFigures[];
  project: string;
}> {
  const project = join(scratch, `${projects++}.fettle`);
  const ran = await fettle<RunResult>(
    'run',
    studyFile(name) ?? name,
    '--out',
    project,
    '--no-verify',
    ...flags,
  );
  return { ...ran, project, history: (await fettle<IterationFigures[]>('history', project)).result };
}

const total = (history: IterationFigures[], figure: (one: IterationFigures) => number): number =>
  history.reduce((sum, one) => sum + figure(one), 0);
const mean = (history: IterationFigures[], figure: (one: IterationFigures) => number): number =>
  total(history, figure) / history.length;

export async function wholeRuns(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const study of STUDIES.filter(studyFile)) {
    const { result, seconds, megabytes, history, project } = await run(study);
    const phases = (['mesh', 'assemble', 'solve', 'update'] as const).map((phase) => [
      phase,
      total(history, (one) => one.seconds[phase]),
    ]);
    const reusedLast5 = mean(history.slice(-5), (one) => one.mesh.reusedFraction);
    rows.push({
      study,
      status: result.status,
      iterations: result.iterations,
      compliance: result.compliance,
      seconds,
      ...Object.fromEntries(phases),
      megabytes,
      reused: mean(history.slice(1), (one) => one.mesh.reusedFraction),
      reusedLast5,
      castSeconds: (await fettle('cast', project)).seconds,
    });
  }
  return rows;
}

/** Each example as the README runs it, with its verification. */
export async function examples(): Promise<Row[]> {
  const folder = join(import.meta.dirname, '../examples');
  const rows: Row[] = [];
  for (const example of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
    const project = join(scratch, `${projects++}.fettle`);
    const { result, seconds, megabytes } = await fettle<RunResult>(
      'run',
      join(folder, example),
      '--out',
      project,
    );
    const verifying = result.verification?.seconds.total ?? NaN;
    rows.push({
      example,
      status: result.status,
      iterations: result.iterations,
      seconds,
      verifying,
      megabytes,
    });
  }
  return rows;
}

/** Means over the iterations. */
export async function scaling(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const size of [5, 1.84]) {
    const { history, megabytes, seconds, project } = await run('bridge', '--size', String(size));
    const verified = await fettle<AnalysisReport>('analyze', project, '--accuracy', '0.5');
    rows.push({
      size,
      iterations: history.length - 1,
      compliance: verified.result.compliance,
      unknowns: Math.round(mean(history, (one) => one.solver.unknowns)),
      secondsPerIteration: mean(history, (one) => one.seconds.total),
      solverIterations: mean(history, (one) => one.solver.iterations),
      megabytes,
      seconds,
    });
  }
  return rows;
}
