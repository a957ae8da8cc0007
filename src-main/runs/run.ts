/** Supervises a run: the engine works in a child process, and this process stores each iteration. */
import { EventEmitter } from 'node:events';
import type { RunState } from '../../src-shared/api.ts';
import type { IterationFigures, RunResult } from '../../src-shared/results.ts';
import { type Claim, RENEW_MS } from '../store/claims.ts';
import type { EncodedIteration } from '../store/iteration.ts';
import type { NewRun, Project, StoredRun } from '../store/project.ts';
import { Engine, type JobOptions } from './engine.ts';
import type { OptimizeInput, Progress } from './jobs.ts';

export interface RunOptions extends Pick<JobOptions, 'engine'> {
  threads?: number;
}

/** With neither key, the run was stopped and left unfinished. */
export interface RunOutcome {
  result?: RunResult;
  error?: Error;
}

/** The state of a run as its file tells it, which does not know a paused or verifying run from a running one. */
export const storedState = ({ result, failure, writer }: StoredRun): RunState =>
  result?.status ?? (writer ? 'running' : failure === undefined ? 'unfinished' : 'failed');

/** Each event is sent after what it tells of has been stored. */
export class Run extends EventEmitter<{ iteration: [IterationFigures]; state: [RunState] }> {
  readonly project: Project;
  /** Resolves when the engine's process is gone and the end is stored. It never rejects. */
  readonly ended: Promise<RunOutcome>;
  readonly #claim: Claim;
  readonly #threads: number | undefined;
  readonly #renewal: NodeJS.Timeout;
  readonly #settle: (outcome: RunOutcome) => void;
  #state: RunState = 'running';
  #over = false;
  /** Aborts the engine's current stint, which lasts until the next pause. */
  #stint = new AbortController();
  #engineGone: Promise<unknown> = Promise.resolve();

  private constructor(project: Project, claim: Claim, threads?: number) {
    super();
    this.project = project;
    this.#claim = claim;
    this.#threads = threads;
    ({ promise: this.ended, resolve: this.#settle } = Promise.withResolvers<RunOutcome>());
    this.#renewal = setInterval(() => this.#guard(() => project.renew(claim)), RENEW_MS).unref();
  }

  /**
   * Resolves when iteration 0 is stored; later ones come as events. Until then nothing is written, so input
   * that the engine refuses leaves no trace. `project` may be a function, which is called only at that point.
   * `signal` gives up the start, and has no effect afterwards.
   */
  static async start(
    project: Project | (() => Project),
    request: NewRun,
    { threads, signal, engine }: RunOptions & JobOptions = {},
  ): Promise<Run> {
    let opened = typeof project === 'function' ? undefined : project;
    const open = (): Project => (opened ??= (project as () => Project)());
    const { study, files, verify, branchFrom } = request;
    const design = branchFrom && open().design(branchFrom);
    signal?.throwIfAborted();

    const stint = new AbortController();
    const started = Promise.withResolvers<Run>();
    let run: Run | undefined;
    signal?.addEventListener('abort', () => run ?? stint.abort(signal.reason), { once: true });
    const input = { study, files, verify, design, threads };
    const job = (engine ?? new Engine()).run('optimize', input, stint.signal, (progress) => {
      if (run) run.#receive(progress);
      else if ('iteration' in progress) {
        run = new Run(open(), open().addRun(request, progress.iteration), threads);
        run.#follow(job, stint, 0);
        started.resolve(run);
      }
    });
    job.catch(started.reject);
    return started.promise;
  }

  /** Goes on after the last stored iteration of a run that was cancelled, failed or broke off. */
  static resume(project: Project, id: number, { threads, engine }: RunOptions = {}): Run {
    const run = new Run(project, project.claim(id), threads);
    run.#guard(() => run.#continue(engine));
    return run;
  }

  get id(): number {
    return this.#claim.run;
  }

  get state(): RunState {
    return this.#state;
  }

  /**
   * Ends the engine's process, and keeps the claim on the run. That works at any moment and on every system,
   * and frees the memory; the price is that the iteration or verification under way is done again.
   */
  pause(): void {
    if (this.#over || this.#state === 'paused') return;
    this.#stint.abort();
    this.#enter('paused');
  }

  resume(): void {
    if (this.#over || this.#state !== 'paused') return;
    this.#enter('running');
    this.#guard(() => this.#continue());
  }

  /** Ends the run as `cancelled`, with its last stored iteration as the result. It can be resumed. */
  cancel(): Promise<RunOutcome> {
    this.#guard(() => {
      const stored = this.project.iterations(this.id);
      const { iteration, volumeFraction, mass, compliance } = stored[stored.length - 1];
      const reason = `The run was cancelled after iteration ${iteration}.`;
      const figures = { iterations: iteration, volumeFraction, mass, compliance, seconds: secondsOf(stored) };
      this.#end({ result: { status: 'cancelled', reason, ...figures, warnings: [] } });
    });
    return this.ended;
  }

  /** Leaves the run unfinished, as when the app closes. */
  stop(): Promise<RunOutcome> {
    this.#end({});
    return this.ended;
  }

  #continue(engine?: Engine): void {
    const { project, id } = this;
    const { study, verify, lastIteration } = project.run(id);
    const last = { run: id, iteration: lastIteration };
    const stored = project.iterations(id);
    const best = stored.at(-1)?.bestIteration;
    const input: OptimizeInput = {
      study,
      verify,
      files: project.files(id),
      design: project.design(last),
      checkpoint: project.checkpoint(last),
      arrays: project.checkpointArrays(id),
      before: lastIteration ? project.design({ run: id, iteration: lastIteration - 1 }) : undefined,
      best: best === undefined ? undefined : project.design({ run: id, iteration: best }),
      threads: this.#threads,
    };
    const earlierSeconds = secondsOf(stored);
    const stint = new AbortController();
    const job = (engine ?? new Engine()).run('optimize', input, stint.signal, (progress) =>
      this.#receive(progress),
    );
    this.#follow(job, stint, earlierSeconds);
  }

  #follow(job: Promise<RunResult>, stint: AbortController, earlierSeconds: number): void {
    this.#stint = stint;
    const end = (outcome: RunOutcome): void => void (stint.signal.aborted || this.#end(outcome));
    const followed = job.then(
      (result) => end({ result: { ...result, seconds: earlierSeconds + result.seconds } }),
      (error) => end({ error }),
    );
    this.#engineGone = Promise.all([this.#engineGone, followed]);
  }

  #receive(progress: Progress<EncodedIteration>): void {
    if (!('iteration' in progress)) return this.#enter('verifying');
    this.project.addIteration(this.#claim, progress.iteration);
    this.emit('iteration', progress.iteration.figures);
  }

  #guard(work: () => void): void {
    try {
      if (!this.#over) work();
    } catch (error) {
      this.#end({ error: error as Error });
    }
  }

  #end(outcome: RunOutcome): void {
    if (this.#over) return;
    this.#over = true;
    this.#stint.abort();
    clearInterval(this.#renewal);
    try {
      this.project.release(this.#claim, { result: outcome.result, failure: outcome.error?.message });
    } catch (error) {
      // The first error is the cause. The claim lapses by itself.
      outcome = { error: outcome.error ?? (error as Error) };
    }
    void this.#engineGone.then(() => this.#settle(outcome));
    this.#enter(outcome.result?.status ?? (outcome.error ? 'failed' : 'unfinished'));
  }

  #enter(state: RunState): void {
    this.#state = state;
    this.emit('state', state);
  }
}

const secondsOf = (iterations: IterationFigures[]): number =>
  iterations.reduce((sum, { seconds }) => sum + seconds.total, 0);
