/** A run that is broken off keeps every iteration that it reported, and resumes to the history of an unbroken one. */
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import Sqlite from 'better-sqlite3';
import * as fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { untimed } from '../../native-workers/testing/studies.ts';
import { Run } from '../runs/run.ts';
import { Project } from '../store/project.ts';
import { scratchFolder, tinyStudy } from '../store/testing/samples.ts';
import { progressLine } from './follow-run.ts';
import { fettleJson, finish, launcher } from './testing/fettle.ts';

const at = scratchFolder();
const study = at('beam.json');
const SEED = 8;
let undisturbed: any;

async function expectResumes(path: string, stderr: string, name = 'beam'): Promise<void> {
  const project = Project.open(path);
  const database = new Sqlite(path);
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(database.pragma('foreign_key_check')).toEqual([]);
  database.close();
  const reported = stderr.split('\n').filter((line) => line.includes('] iteration '));
  const stored = project.iterations(1);
  expect(reported).not.toHaveLength(0);
  expect(stored.map(progressLine)).toEqual(expect.arrayContaining(reported));
  for (const { iteration } of stored)
    expect(project.surface({ run: 1, iteration }).triangles).not.toHaveLength(0);

  const result = project.run().resumable ? (await Run.resume(project, 1).ended).result : project.run().result;
  const history = untimed(project.iterations(1));
  project.close();
  const whole = Project.open(at(`${name}.fettle`));
  expect(history).toEqual(untimed(whole.iterations(1)));
  expect(untimed(result)).toEqual(untimed(whole.run().result));
  whole.close();
  expect(result!.status).toBe('converged');
}

/** Processes of a group that still run; one that has ended may wait to be collected. */
const running = (group: number): string[] =>
  execFileSync('ps', ['-A', '-o', 'pgid=,stat='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => parseInt(line) === group && !line.includes('Z'));

const startRun = (path: string, file = study) =>
  spawn(process.execPath, [launcher, 'run', file, '--out', path, '--no-verify'], { detached: true });

/** Files may grow to this many blocks of 512 bytes. */
const limited = (blocks: number, ...args: string[]) =>
  finish(spawn('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, launcher, ...args]));

describe.skipIf(process.platform === 'win32')('a run', async () => {
  beforeAll(async () => {
    writeFileSync(study, JSON.stringify(tinyStudy));
    undisturbed = await fettleJson('run', study, '--out', at('beam.fettle'), '--no-verify');
  });

  /** Each is a share of the run. Every other kill waits from there for a write to begin. */
  const moments = await fc.sample(fc.noBias(fc.integer({ min: 0, max: 999 })), { seed: SEED, numRuns: 20 });

  test.each(moments.map((moment, i) => [moment / 1000, i % 2 ? 'in a write' : 'at work', i] as const))(
    `killed at %d of its way, %s (seed ${SEED})`,
    async (share, when, i) => {
      const path = at(`killed-${i}.fettle`);
      const place = share * undisturbed.iterations;
      const child = startRun(path);
      // Half of the kills take the engine too, as a power cut does.
      const kill = () =>
        child.exitCode ?? child.signalCode ?? process.kill(i % 4 < 2 ? -child.pid! : child.pid!, 'SIGKILL');
      let due = false;
      const watcher = watch(at(''), (_, name) => {
        if (due && when === 'in a write' && name === `${basename(path)}-journal` && existsSync(at(name)))
          kill();
      });
      const { stderr } = await finish(child, (progress) => {
        const reached = [...progress.matchAll(/\] iteration (\d+) /g)].some(
          ([, n]) => +n >= Math.floor(place),
        );
        if (due || !reached) return;
        due = true;
        if (when === 'at work')
          setTimeout(kill, ((place % 1) * 1000 * undisturbed.seconds) / undisturbed.iterations);
      });
      watcher.close();
      // On a busy machine, the last moments may come too late.
      if (share < 0.5) expect(child.signalCode).toBe('SIGKILL');
      await expect.poll(() => running(child.pid!), { timeout: 20_000 }).toEqual([]);
      await expectResumes(path, stderr);
    },
  );

  test('towards the lightest part, killed while it reshapes', async () => {
    const [file, path] = [at('light.json'), at('killed-light.fettle')];
    const goal = { minimize: 'mass', safetyFactor: 3, maxDisplacement: 0.1 };
    writeFileSync(file, JSON.stringify({ ...tinyStudy, goal, mesh: { size: 5 } }));
    const { iterations } = await fettleJson('run', file, '--out', at('light.fettle'), '--no-verify');
    const child = startRun(path, file);
    let sent = false;
    const { stderr } = await finish(child, (progress) => {
      if (progress.includes(`iteration ${iterations >> 1} `)) sent ||= process.kill(-child.pid!, 'SIGKILL');
    });
    expect(child.signalCode).toBe('SIGKILL');
    await expect.poll(() => running(child.pid!), { timeout: 20_000 }).toEqual([]);
    await expectResumes(path, stderr, 'light');
  });

  test('stopped by Ctrl-C, which goes to the whole process group', async () => {
    const path = at('interrupted.fettle');
    const child = startRun(path);
    let sent = false;
    const { status, stderr } = await finish(child, (progress) => {
      if (progress.includes('iteration 3 ')) sent ||= process.kill(-child.pid!, 'SIGINT');
    });
    expect(status).toBe(130);
    await expect.poll(() => running(child.pid!), { timeout: 20_000 }).toEqual([]);
    const { compliance } = await fettleJson('resume', path);
    expect(compliance).toBe(undisturbed.compliance);
    await expectResumes(path, stderr);
  });

  test('whose write fails', async () => {
    const path = at('full.fettle');
    const { status, stderr } = await limited(300, 'run', study, '--out', path, '--no-verify');
    expect([status, stderr]).toEqual([1, expect.stringContaining('What was stored before is kept')]);
    await expectResumes(path, stderr);
  });

  test('whose export fails leaves the old file', async () => {
    writeFileSync(at('old.vtu'), 'old');
    const names = readdirSync(at(''));
    const { status, stderr } = await limited(100, 'export', at('beam.fettle'), '--out', at('old.vtu'));
    expect([status, stderr]).toEqual([1, expect.stringContaining('old.vtu cannot be written')]);
    expect([readFileSync(at('old.vtu'), 'utf8'), readdirSync(at(''))]).toEqual(['old', names]);
  });
});
