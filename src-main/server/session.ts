import {
  isActive,
  type IterationId,
  type OpenProject,
  type RunEvent,
  type RunInfo,
  type RunSummary,
} from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import { parseStudy, type Study } from '../../src-shared/study.ts';
import type { SweepEntry } from '../../src-shared/sweep.ts';
import type { LoadedStudy } from '../load-study.ts';
import { Run } from '../runs/run.ts';
import { Project } from '../store/project.ts';
import { Sweep } from '../sweep/sweep.ts';
import type { Variant } from '../sweep/variants.ts';
import { Follower, storedSummary } from './follower.ts';

type Report = (event: RunEvent) => void;

/** An open project and what this process works on in it: one run, or the queue of one sweep. */
export class Session {
  readonly project: Project;
  /** The geometry of the study being edited. */
  readonly files: LoadedStudy['files'];
  /** Tells the window. */
  readonly report: Report;
  readonly #lifetime = new AbortController();
  readonly #follower: Follower;
  /** Those under way, by number. */
  readonly #runs = new Map<number, Run>();
  /** Runs whose failure could not be stored, so that the file still names this process as their writer. */
  readonly #unsaved = new Set<number>();
  #sweep: Sweep | undefined;
  #starting = false;

  private constructor(project: Project, report: Report) {
    this.project = project;
    this.report = report;
    try {
      parseStudy(project.study());
      this.files = project.files();
    } catch (error) {
      project.close();
      throw error;
    }
    this.#follower = new Follower(project, report, (id) => this.#runs.has(id) || this.#unsaved.has(id));
  }

  static open(path: string, report: Report): Session {
    return new Session(Project.open(path), report);
  }

  static create(path: string, content: LoadedStudy, report: Report): Session {
    return new Session(Project.create(path, content), report);
  }

  get path(): string {
    return this.project.path;
  }

  /** Aborts when the project is closed. */
  get closing(): AbortSignal {
    return this.#lifetime.signal;
  }

  get isRunning(): boolean {
    return this.#starting || this.#runs.size > 0 || this.queue.some(({ state }) => state === 'queued');
  }

  get queue(): SweepEntry[] {
    return this.#sweep?.entries ?? [];
  }

  /** A run that this process is working on; by default the first. */
  active(id?: number): Run {
    const run = id === undefined ? this.#runs.values().next().value : this.#runs.get(id);
    if (run) return run;
    throw new InputError('This run has ended, or belongs to another program. Stop it there.');
  }

  describe(): OpenProject {
    return { path: this.path, study: parseStudy(this.project.study()), runs: this.runs(), queue: this.queue };
  }

  runs(): RunInfo[] {
    return this.project.runs().map(({ id }) => this.#info(id));
  }

  start(study: Study, branchFrom: IterationId | undefined, signal: AbortSignal): Promise<RunInfo> {
    return this.#begin(async () => {
      const files = new Map([...this.files, ...(branchFrom ? this.project.files(branchFrom.run) : [])]);
      return this.#watch(
        await Run.start(this.project, { study, files, verify: true, branchFrom }, { signal }),
      );
    });
  }

  sweep(variants: Variant[], signal: AbortSignal): Promise<void> {
    return this.#begin(async () => {
      const request = { variants, files: this.files, verify: true };
      const sweep = (this.#sweep = await Sweep.start(this.project, request, { signal, resume: true }));
      const tell = (): void => this.report({ type: 'queue', entries: sweep.entries });
      sweep.on('entry', tell).on('run', (run) => this.#watch(run));
      tell();
    });
  }

  cancelSweep(): void {
    void this.#sweep?.cancel();
  }

  resume(id: number): void {
    if (this.#runs.has(id)) return this.active(id).resume();
    this.#refuseSecondRun();
    this.#watch(Run.resume(this.project, id));
  }

  delete(id: number): void {
    if (this.#runs.has(id) || this.queue.some(({ run, state }) => run === id && state === 'queued'))
      throw new InputError(`Run ${id} is under way or queued. Cancel it first.`);
    this.project.deleteRun(id);
    this.report({ type: 'deleted', run: id });
  }

  async close(): Promise<void> {
    this.#follower.stop();
    this.#lifetime.abort();
    const runs = [...this.#runs.values()].map((run) => run.removeAllListeners());
    await Promise.all([this.#sweep?.removeAllListeners().stop(), ...runs.map((run) => run.stop())]);
    this.project.close();
  }

  #refuseSecondRun(): void {
    if (this.isRunning) throw new InputError('A run is under way. Wait for it, or cancel it.');
  }

  async #begin<Value>(start: () => Promise<Value>): Promise<Value> {
    this.#refuseSecondRun();
    this.#starting = true;
    try {
      return await start();
    } finally {
      this.#starting = false;
    }
  }

  /** Passes a run's events on, beginning with what it has already stored. */
  #watch(run: Run): RunInfo {
    const { id } = run;
    this.#runs.set(id, run);
    this.#unsaved.delete(id);
    const info = this.#info(id);
    const { iterations, ...summary } = info;
    run.on('iteration', (figures) => this.report({ type: 'iteration', run: id, figures }));
    run.on('state', (state) => {
      if (!isActive(state)) this.#runs.delete(id);
      try {
        const now = this.#summary(id);
        if (state === 'failed' && now.state !== 'failed') this.#unsaved.add(id);
        else this.report({ type: 'run', run: now });
      } catch {
        // The file cannot be read. That ends the run, and its cause is reported below.
      }
    });
    // A failure to write, such as a full disk, cannot be read back from the file.
    void run.ended.then(({ error }) => {
      if (this.#runs.get(id) === run) this.#runs.delete(id);
      if (!error || this.closing.aborted) return;
      this.report({
        type: 'run',
        run: { ...summary, state: 'failed', failure: error.message, resumable: true },
      });
    });
    this.report({ type: 'run', run: summary });
    for (const figures of iterations) this.report({ type: 'iteration', run: id, figures });
    return info;
  }

  #summary(id: number): RunSummary {
    const summary = storedSummary(this.project.run(id));
    const own = this.#runs.get(id);
    return own ? { ...summary, state: own.state, elsewhere: undefined } : summary;
  }

  /** For the window, which from then on needs only what changes. */
  #info(id: number): RunInfo {
    const info = { ...this.#summary(id), iterations: this.project.iterations(id) };
    this.#follower.note(info);
    return info;
  }
}
