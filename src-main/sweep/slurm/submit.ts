import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../src-shared/errors.ts';
import type { Study } from '../../../src-shared/study.ts';
import { packageRoot } from '../../paths.ts';
import { checkSweep, type SweepRequest } from '../check.ts';
import { Batch } from './batch.ts';
import { cancelJobs, type Job, localSite, submitJob, taskStates, UnansweredError } from './client.ts';

export interface SlurmOptions {
  partition?: string;
  /** For each task, as sbatch takes it. By default the partition's. */
  time?: string;
  /** MiB for each task; 0 is all of a node's. By default from the estimate for the largest run. */
  memory?: number;
  /** For each task. */
  threads?: number;
  signal?: AbortSignal;
}

const MEBIBYTE = 2 ** 20;
/** Slurm kills a task that exceeds its memory, so the default is above the estimate. */
const MEMORY_MARGIN = 1.5;
/** For the process that stores the iterations. */
const SUPERVISOR_BYTES = 200e6;

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** A script that runs this same Fettle, which the nodes must see at the same path. */
function writeScript(batch: Batch, command: string): string {
  const path = join(batch.folder, `${command}.sh`);
  const words = [process.execPath, join(packageRoot, 'bin', 'fettle.js'), command, batch.folder];
  writeFileSync(path, `#!/bin/sh\nexec ${words.map(quoted).join(' ')}\n`);
  return path;
}

/** Indices as sbatch takes them: `0-2,4`. */
const ranges = (indices: number[]): string =>
  indices
    .map((index, i) =>
      indices[i - 1] !== index - 1 ? `,${index}` : indices[i + 1] !== index + 1 ? `-${index}` : '',
    )
    .join('')
    .slice(1);

/** Takes back a sweep that could not be submitted whole. Its folder stays while tasks may be running. */
async function withdraw(batch: Batch, job: Job | undefined, cause: Error): Promise<never> {
  const ended = job
    ? await cancelJobs(batch.jobName, job.cluster).then(
        () => true,
        () => false,
      )
    : !(cause instanceof UnansweredError);
  if (!ended) {
    const advice = `To wait for them: fettle gather "${batch.projectFile}"`;
    throw new Error(`${cause.message}\nThe tasks may be running, so ${batch.folder} is kept. ${advice}`, {
      cause,
    });
  }
  batch.remove();
  throw cause;
}

/**
 * Submits a job array with one task for each variant, and a job that gathers them into `project` when all have
 * ended. Neither needs this process any longer. If Slurm refuses either, nothing is left behind.
 */
export async function submitSweep(
  project: string,
  study: Study,
  sweep: SweepRequest,
  { partition, time, memory, threads = 1, signal }: SlurmOptions,
): Promise<{ batch: Batch; job: Job }> {
  // Finds a missing or unreachable Slurm before the checks, which take a while.
  await taskStates('fettle', process.env.SLURM_CLUSTERS);
  // A login node is shared.
  const tasks = await checkSweep(sweep, { signal, threads: 2 });
  const needed = Math.max(...tasks.map(({ memoryBytes }) => memoryBytes));
  // Within too little memory the engine would choose a coarser mesh than it does here.
  if (memory && memory * MEBIBYTE <= needed)
    throw new InputError(
      `The largest run needs about ${Math.ceil(needed / MEBIBYTE)}M of memory, not ${memory}M.`,
    );
  const batch = Batch.create(
    project,
    { study, files: sweep.files },
    {
      verify: sweep.verify,
      threads,
      tasks: tasks.map(({ entry, request }) => ({ entry, study: request.study })),
    },
  );
  const common = {
    'job-name': batch.jobName,
    chdir: batch.folder,
    'open-mode': 'append',
    partition,
    time,
    mem: `${memory ?? Math.ceil((MEMORY_MARGIN * needed + SUPERVISOR_BYTES) / MEBIBYTE)}M`,
  };
  let job: Job | undefined;
  try {
    job = await submitJob(writeScript(batch, 'slurm-task'), {
      ...common,
      array: ranges(tasks.flatMap(({ entry }, index) => (entry.state === 'queued' ? [index] : []))),
      'cpus-per-task': threads,
      output: '%a.log',
    });
    // Without the name, the job is looked for on the cluster of whoever asks.
    const site = job.cluster ? undefined : await localSite().catch(() => undefined);
    batch.storeJob({ ...job, submittedOn: site?.cluster });
    await submitJob(writeScript(batch, 'slurm-gather'), {
      ...common,
      // Given several clusters, sbatch would choose anew, and there the number is another job's.
      clusters: job.cluster,
      dependency: `afterany:${job.id}`,
      output: 'gather.log',
    });
    return { batch, job };
  } catch (error) {
    return withdraw(batch, job, error as Error);
  }
}
