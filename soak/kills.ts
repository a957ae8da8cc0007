/** Kills runs of random studies at random moments. Each must keep what it reported, and resume to the history of an unbroken run. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { progressLine } from '../src-main/cli/follow-run.ts';
import { packageRoot } from '../src-main/paths.ts';
import { Run } from '../src-main/runs/run.ts';
import { Project } from '../src-main/store/project.ts';
import type { Findings } from './findings.ts';
import { randomStudy } from './random-study.ts';
import { Random } from './random.ts';

/** Seeds that follow each other share a study, and its unbroken run. */
const KILLS_OF_A_STUDY = 10;

interface Ran {
  reported: string[];
  /** From the first iteration on. */
  milliseconds: number;
  killed: boolean;
}

/** Kills the command so long after its first iteration, and with `all` its engine too, as a power cut does. */
async function run(
  folder: string,
  name: string,
  threads?: number,
  kill?: { after: number; all: boolean },
): Promise<Ran> {
  const command = [join(packageRoot, 'bin', 'fettle.js'), 'run', 'study.json', '--out', name, '--no-verify'];
  const child = spawn(process.execPath, [...command, ...(threads ? ['--threads', `${threads}`] : [])], {
    cwd: folder,
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const { pid } = child;
  let [log, began] = ['', NaN];
  let timer: NodeJS.Timeout | undefined;
  child.stderr.setEncoding('utf8').on('data', (text) => {
    log += text;
    if (began || !log.includes('] iteration ')) return;
    began = performance.now();
    if (kill && pid) timer = setTimeout(() => process.kill(kill.all ? -pid : pid, 'SIGKILL'), kill.after);
  });
  child.on('exit', () => clearTimeout(timer));
  await once(child, 'close');
  const reported = log.split('\n').filter((line) => line.includes('] iteration '));
  return { reported, milliseconds: performance.now() - began, killed: child.signalCode === 'SIGKILL' };
}

/** The figures and the result of the run once it has ended, without their times. */
async function historyOf(path: string, { reported }: Ran): Promise<unknown> {
  const project = Project.open(path);
  try {
    const stored = project.iterations(1);
    const lost = reported.find((line) => !stored.map(progressLine).includes(line));
    if (lost) throw new Error(`The project lacks what was reported: ${lost}`);
    for (const { iteration } of stored) project.surface({ run: 1, iteration });
    if (project.run().resumable) await Run.resume(project, 1).ended;
    const history = [project.iterations(1), project.run().result];
    return JSON.parse(JSON.stringify(history, (key, value) => (key === 'seconds' ? 0 : value)));
  } finally {
    project.close();
  }
}

export async function soakKills(seeds: number[], findings: Findings, threads?: number): Promise<void> {
  for (const [group, members] of Map.groupBy(seeds, (seed) => Math.ceil(seed / KILLS_OF_A_STUDY))) {
    const folder = mkdtempSync(join(tmpdir(), 'fettle-kills-'));
    try {
      // A study that is refused has no run to kill.
      let [input, whole] = [
        new Map<string, Uint8Array>(),
        { reported: [], milliseconds: 0, killed: false } as Ran,
      ];
      for (let seed = 100 * group; !whole.reported.length; seed++) {
        const { study, files } = randomStudy(seed);
        input = new Map([...files, ['study.json', Buffer.from(JSON.stringify(study, null, 2))]]);
        for (const [name, bytes] of input) writeFileSync(join(folder, name), bytes);
        rmSync(join(folder, 'whole.fettle'), { force: true });
        whole = await run(folder, 'whole.fettle', threads);
      }
      const unbroken = await historyOf(join(folder, 'whole.fettle'), whole);
      for (const seed of members) {
        const random = new Random(seed);
        const kill = { after: random.between(0, whole.milliseconds), all: random.chance(0.5) };
        try {
          const ran = await run(folder, `${seed}.fettle`, threads, kill);
          if (!isDeepStrictEqual(await historyOf(join(folder, `${seed}.fettle`), ran), unbroken))
            throw new Error(`Killed after ${ran.reported.length} iterations, it resumes to another history.`);
          findings.count('kills', ran.killed ? 'nothing lost' : 'ended first');
        } catch (error) {
          findings.fail('kills', seed, (error as Error).message, input);
        }
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
}
