/** Whole runs on one thread and on two. */
import { join } from 'node:path';
import type { RunResult } from '../src-shared/results.ts';
import { fettleUnder, median, outside, type Ran, type Row, scratch, studyFile } from './measure.ts';

/** With `--threads 1` the JavaScript compiler, the collector and storage still use a second core. This stops them. */
const ONE_CORE = ['taskset', '--cpu-list', '0'];
const ROUNDS = 5;
let projects = 0;

function run(path: string, threads: number, wrapper: string[] = []): Promise<Ran<RunResult>> {
  const out = join(scratch, `threads-${projects++}.fettle`);
  return fettleUnder(wrapper, ['run', path, '--out', out, '--no-verify', '--threads', String(threads)]);
}

/** Medians over the rounds. The machine's speed drifts, so each ratio is of two runs that follow each other. */
export async function threadGain(): Promise<Row[]> {
  const canConfine = outside(ONE_CORE[0], [...ONE_CORE.slice(1), 'true']);
  const rows: Row[] = [];
  for (const study of ['cantilever', 'bridge', 'ge-bracket']) {
    const path = studyFile(study);
    if (!path) continue;
    const rounds: Ran<RunResult>[][] = [];
    while (rounds.length < ROUNDS)
      rounds.push([
        await run(path, 1),
        await run(path, 2),
        ...(canConfine ? [await run(path, 1, ONE_CORE)] : []),
      ]);
    const gains = (other: number): number[] => rounds.map((round) => round[other].seconds / round[1].seconds);
    rows.push({
      study,
      twoThreads: median(rounds.map(([, two]) => two.seconds)),
      gain: median(gains(0)),
      range: [Math.min, Math.max].map((end) => end(...gains(0)).toFixed(2)).join(' to '),
      ...(canConfine && { overOneCore: median(gains(2)) }),
      identical: String(new Set(rounds.flat().map(({ result }) => result.compliance)).size === 1),
    });
  }
  return rows;
}
