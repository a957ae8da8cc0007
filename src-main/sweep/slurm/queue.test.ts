import { execFile } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { followBatch, leavingAdvice } from '../../cli/follow-sweep.ts';
import { Project } from '../../store/project.ts';
import { scratchFolder, tinyStudy } from '../../store/testing/samples.ts';
import type { SweepRequest } from '../check.ts';
import { variantsOf } from '../variants.ts';
import { Batch } from './batch.ts';
import { waitForTasks } from './gather.ts';
import { submitSweep } from './submit.ts';
import { Clusters } from './testing/clusters.ts';

vi.mock('node:child_process', async (original) => ({ ...(await original<object>()), execFile: vi.fn() }));
vi.mock('../check.ts', () => ({
  checkSweep: async ({ variants }: SweepRequest) =>
    variants.map(({ study, ...entry }) => ({
      entry: { ...entry, state: 'queued' },
      request: { study },
      memoryBytes: 1e8,
    })),
}));
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

const at = scratchFolder();
const { signal } = new AbortController();
let slurm: Clusters;
let project: string;
let count = 0;

beforeEach(() => {
  slurm = new Clusters();
  project = at(`${++count}.fettle`);
  vi.mocked(execFile).mockImplementation(slurm.execFile as any);
  vi.spyOn(console, 'error').mockImplementation(() => {});
  for (const name of ['SBATCH_CLUSTERS', 'SLURM_CLUSTERS']) vi.stubEnv(name, undefined);
});

/** The variable is gone afterwards, as in a later login. */
async function submit(clusters?: string, variable = 'SBATCH_CLUSTERS') {
  vi.stubEnv(variable, clusters);
  const variants = variantsOf(tinyStudy, [{ key: 'mesh.size', values: [5] }]);
  const submitted = await submitSweep(project, tinyStudy, { variants, files: new Map(), verify: false }, {});
  vi.stubEnv(variable, undefined);
  return submitted;
}

/** What the first look at the queue finds. */
async function news(batch: Batch): Promise<string> {
  const stop = new AbortController();
  let told = 'ended';
  await waitForTasks(batch, stop.signal, (text) => stop.abort((told = text))).catch((error) => {
    if (!stop.signal.aborted) throw error;
  });
  return told;
}

const endTasks = () => (slurm.jobs = slurm.jobs.filter(({ array }) => !array));
const forgetJob = (batch: Batch) => rmSync(join(batch.folder, 'job.json'));

test.each([
  ['far', 'SBATCH_CLUSTERS'],
  ['far,near', 'SBATCH_CLUSTERS'],
  ['far,near', 'SLURM_CLUSTERS'],
])('a sweep sent to %s by %s is followed, gathered and cancelled there', async (clusters, variable) => {
  const { batch, job } = await submit(clusters, variable);
  expect(job).toEqual({ id: '41', cluster: 'far' });
  expect(slurm.jobs).toMatchObject([{ cluster: 'far' }, { cluster: 'far', dependency: 'afterany:41' }]);
  expect(leavingAdvice(batch)).toContain('scancel --clusters far --name');
  expect(await news(Batch.of(project)[0])).toBe('1 running, 0 waiting');
  endTasks();
  expect(await followBatch(batch, signal)).toHaveLength(1);
  expect(slurm.jobs).toEqual([]);
});

test("a local sweep is found whatever the environment says later, and from another cluster's login node", async () => {
  const { batch } = await submit();
  vi.stubEnv('SLURM_CLUSTERS', 'far');
  expect(await news(batch)).toBe('1 running, 0 waiting');
  slurm.local = 'far';
  expect(await news(batch)).toBe('1 running, 0 waiting');
  endTasks();
  expect(await news(batch)).toBe('ended');
});

test.each([
  ['far', true],
  [undefined, true],
  [undefined, false],
])('a folder without a stored job is found on cluster %s (database: %s)', async (cluster, hasDatabase) => {
  slurm.hasDatabase = hasDatabase;
  const { batch } = await submit(cluster);
  forgetJob(batch);
  expect(await news(batch)).toBe('1 running, 0 waiting');
  endTasks();
  expect(await followBatch(batch, signal)).toHaveLength(1);
});

test.each([
  ['squeue', false, false],
  ['squeue', true, false],
  ['scontrol', false, true],
])('if %s cannot say (status 0: %s), nothing is stored or deleted', async (failing, succeeds, old) => {
  const { batch } = await submit('far');
  if (old) forgetJob(batch);
  slurm.fault = (command) => command === failing && { text: 'error: far is down', succeeds };
  await expect(followBatch(batch, signal)).rejects.toThrow('far is down');
  expect([batch.results(), existsSync(batch.inputFile)]).toEqual([undefined, true]);
});

test('a task that Slurm hides counts as running while it holds its run', async () => {
  const { batch } = await submit();
  endTasks();
  const request = { study: tinyStudy, files: new Map(), verify: false };
  const task = Project.create(batch.taskFile(0), request);
  const claim = task.addRun(request, {
    figures: { iteration: 0 } as any,
    checkpoint: '',
    arrays: new Uint8Array(),
    complete: true,
    design: new Uint8Array(),
    surface: new Uint8Array(),
  });
  expect(await news(batch)).toBe('1 running, 0 waiting');
  task.release(claim, {});
  task.close();
  expect(await news(batch)).toBe('ended');
});

const isGathering = (args: string[]) => args.some((arg) => arg.startsWith('--dependency'));

test('if the gathering job is refused, the tasks are cancelled on their cluster', async () => {
  slurm.fault = (_, args) => isGathering(args) && { text: 'error: job violates policy' };
  await expect(submit('far')).rejects.toThrow('Slurm refuses');
  expect([slurm.jobs, Batch.of(project)]).toEqual([[], []]);
});

test.each<[string, Clusters['fault']]>([
  ['sbatch does not answer', (command) => command === 'sbatch' && { text: 'error: Socket timed out' }],
  [
    'scancel fails',
    (command, args) => (command === 'scancel' || isGathering(args)) && { text: 'error: down' },
  ],
])('if %s, the input stays for tasks that may be running', async (_, fault) => {
  slurm.fault = fault;
  await expect(submit('far')).rejects.toThrow(/^error: .*\nThe tasks may be running/);
  expect(Batch.of(project).map((batch) => existsSync(batch.inputFile))).toEqual([true]);
});
