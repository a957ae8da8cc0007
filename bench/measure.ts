import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { now } from '../native-workers/analysis/solve.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import type { Model } from '../native-workers/model/model.ts';
import { loadStudy } from '../src-main/load-study.ts';
import { packageRoot } from '../src-main/paths.ts';

export type Row = Record<string, string | number>;

export const scratch = mkdtempSync(join(tmpdir(), 'fettle-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A reference study if that folder lies beside the checkout, or else Fettle's own of that name. */
export const studyFile = (name: string): string | undefined =>
  ['../shared/cases', 'bench/studies', 'examples']
    .map((folder) => join(packageRoot, folder, `${name}.json`))
    .find(existsSync);

export async function modelOf(name: string): Promise<Model> {
  const { study, files } = await loadStudy(studyFile(name) ?? name);
  return buildModel(study, files);
}

export function timed<T>(work: () => T): { seconds: number; value: T } {
  const started = now();
  const value = work();
  return { seconds: now() - started, value };
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs an outside program in the scratch folder. Undefined if it is not installed or fails. */
export function outside(
  command: string,
  args: string[],
  env: Record<string, string> = {},
): { seconds: number; output: string } | undefined {
  const { seconds, value } = timed(() =>
    spawnSync(command, args, {
      cwd: scratch,
      encoding: 'utf8',
      env: { ...process.env, ...env },
      maxBuffer: 1e8,
    }),
  );
  if (value.status === 0) return { seconds, output: value.stdout };
  console.error(`${command} is left out: ${value.error?.message ?? value.stderr.trim().split('\n').at(-1)}`);
  return undefined;
}

export interface Ran<Result> {
  result: Result;
  seconds: number;
  megabytes: number;
}

/** Runs the command line, start-up included. On Linux `megabytes` is the sum of its processes' peak resident memory. */
export const fettle = <Result>(...args: string[]): Promise<Ran<Result>> => fettleUnder([], args);

/** As `fettle`, started through another command and its arguments, or from another checkout. */
export async function fettleUnder<Result>(
  wrapper: string[],
  args: string[],
  root = packageRoot,
): Promise<Ran<Result>> {
  const [command, ...rest] = [...wrapper, process.execPath, join(root, 'bin/fettle.js'), ...args, '--json'];
  const started = now();
  const child = spawn(command, rest, {
    stdio: ['ignore', 'pipe', 'ignore'],
    env: { ...process.env, FETTLE_CACHE: join(scratch, 'cache') },
  });
  const peaks = new Map<string, number>();
  const watch = (pid: string): void => {
    peaks.set(pid, Number(/VmHWM:\s*(\d+)/.exec(proc(`${pid}/status`))?.[1] ?? peaks.get(pid) ?? 0));
    proc(`${pid}/task/${pid}/children`).split(' ').filter(Boolean).forEach(watch);
  };
  const timer = setInterval(() => watch(String(child.pid)), 100);
  const output = Buffer.concat(await child.stdout.toArray()).toString();
  clearInterval(timer);
  if (!output) throw new Error(`fettle ${args.join(' ')} failed.`);
  return {
    result: JSON.parse(output),
    seconds: now() - started,
    megabytes: (1024 * [...peaks.values()].reduce((a, b) => a + b, 0)) / 1e6,
  };
}

function proc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}
