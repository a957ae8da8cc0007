import { type ChildProcess, fork } from 'node:child_process';
import { extname, join } from 'node:path';
import { errorOf } from '../../src-shared/fault.ts';
import type { EncodedIteration } from '../store/iteration.ts';
import type { Message, Request } from './engine-process.ts';
import type { JobInput, JobName, JobOutput, Progress } from './jobs.ts';

const script = join(import.meta.dirname, `engine-process${extname(import.meta.filename)}`);

/** The engine's objects take some 20 MB. From the default limit the collector would mark them all every few iterations. */
const FIRST_COLLECTION = '--initial-old-space-size=128';
/** By default a kernel runs unoptimized for the first several iterations. */
const EARLY_OPTIMIZATION = '--wasm-tiering-budget=100000';

export interface JobOptions {
  /** Kills the process; the job then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** A process started ahead of time, so that it loads while the input is read. */
  engine?: Engine;
}

/** A child process that does one job and is then killed, which gives all its memory back. */
export class Engine {
  readonly #child: ChildProcess;
  /** Resolves, with the way it ended, when the process is gone and all its messages are in. */
  readonly #gone: Promise<string>;

  constructor() {
    const child = (this.#child = fork(script, {
      execArgv: [FIRST_COLLECTION, EARLY_OPTIMIZATION],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    }));
    let log = '';
    child.stderr?.on('data', (text) => (log = (log + text).slice(0, 10_000)));
    this.#gone = new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('close', (status, signal) => {
        const cause =
          signal === 'SIGKILL' ? 'killed, perhaps for lack of memory' : (signal ?? `status ${status}`);
        resolve([cause, ...(/^.*error.*$/im.exec(log) ?? [])].join('; '));
      });
    });
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  /** Settles when the process is gone. An error thrown by `onProgress` ends the job. */
  async run<Name extends JobName>(
    job: Name,
    input: JobInput<Name>,
    signal?: AbortSignal,
    onProgress?: (progress: Progress<EncodedIteration>) => void,
  ): Promise<JobOutput<Name>> {
    const { promise, resolve, reject } = Promise.withResolvers<JobOutput<Name>>();
    const receive = (message: Message): void => {
      try {
        if ('fault' in message) throw errorOf(message.fault);
        if ('value' in message) resolve(message.value as JobOutput<Name>);
        else onProgress?.(message);
      } catch (error) {
        fail(error);
      }
    };
    const fail = (error: unknown): void => {
      this.#child.off('message', receive);
      reject(error);
    };
    const abort = (): void => fail(signal?.reason);
    try {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', abort);
      this.#child.on('message', receive);
      void this.#gone.then((cause) => fail(new Error(`The engine stopped unexpectedly (${cause}).`)));
      // Sending fails only if the process has died, and that is reported with its cause.
      this.#child.send({ job, input } satisfies Request, () => undefined);
      return await promise;
    } finally {
      signal?.removeEventListener('abort', abort);
      await this.kill();
    }
  }

  async kill(): Promise<void> {
    this.#child.kill('SIGKILL');
    await this.#gone;
  }
}

/** Does one of `jobs` in a process of its own. An InputError keeps its `path`. */
export const runJob = <Name extends JobName>(
  job: Name,
  input: JobInput<Name>,
  { signal, engine = new Engine() }: JobOptions = {},
): Promise<JobOutput<Name>> => engine.run(job, input, signal);
