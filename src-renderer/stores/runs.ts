import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import { isActive } from '../../src-shared/api.ts';
import type { IterationId, RunEvent, RunInfo, SweepForm } from '../../src-shared/api.ts';
import type { CadStage } from '../../src-shared/cad.ts';
import type { Study } from '../../src-shared/study.ts';
import type { SweepEntry } from '../../src-shared/sweep.ts';
import { call } from '../api.ts';
import { withVerifiedEnd } from '../study/goal.ts';

export const isPending = ({ state }: SweepEntry): boolean =>
  state === 'queued' || (state !== 'skipped' && isActive(state));

/** The project's runs and the queue of its sweep, kept current by the server's events. */
export const useRuns = defineStore('runs', () => {
  const all = shallowRef<RunInfo[]>([]);
  const queue = shallowRef<SweepEntry[]>([]);
  /** How far the export of a STEP solid has got. */
  const solidStage = shallowRef<CadStage>();
  /** Set until the first iteration is stored, or a sweep is checked; aborting it gives that up. */
  const starting = shallowRef<AbortController>();
  /** The first run that this app is working on. Only a sweep has several. */
  const active = computed(() => all.value.find(({ state, elsewhere }) => isActive(state) && !elsewhere));
  const sweeping = computed(() => queue.value.some(isPending));

  const find = (id: number | undefined): RunInfo | undefined => all.value.find((run) => run.id === id);

  function put(run: RunInfo): void {
    all.value = [...all.value.filter(({ id }) => id !== run.id), withVerifiedEnd(run)].sort(
      (a, b) => a.id - b.id,
    );
  }

  function receive(event: RunEvent): void {
    if (event.type === 'solid') solidStage.value = event.stage;
    else if (event.type === 'queue') queue.value = event.entries;
    else if (event.type === 'deleted') all.value = all.value.filter(({ id }) => id !== event.run);
    else if (event.type === 'run') put({ ...event.run, iterations: find(event.run.id)?.iterations ?? [] });
    else {
      const run = find(event.run);
      const isNew = event.figures.iteration > (run?.iterations.at(-1)?.iteration ?? -1);
      if (run && isNew) put({ ...run, iterations: [...run.iterations, event.figures] });
    }
  }

  function reset(runs: RunInfo[] = [], entries: SweepEntry[] = []): void {
    all.value = runs.map(withVerifiedEnd);
    queue.value = entries;
  }

  async function refresh(): Promise<void> {
    reset(...(await Promise.all([call('runs'), call('queue')])));
  }

  async function begin<Value>(ask: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    starting.value = new AbortController();
    try {
      return await ask(starting.value.signal);
    } finally {
      starting.value = undefined;
    }
  }

  async function start(study: Study, branchFrom?: IterationId): Promise<number> {
    const run = await begin((signal) => call('startRun', { study, branchFrom }, signal));
    if (!find(run.id)) put(run);
    return run.id;
  }

  /** Without `run`, all that is starting, under way or queued. */
  async function cancel(run?: number): Promise<void> {
    if (starting.value) starting.value.abort();
    else await (run === undefined && sweeping.value ? call('cancelSweep') : call('cancelRun', { run }));
  }

  return {
    all,
    queue,
    active,
    starting,
    sweeping,
    /** Nothing else can start meanwhile. */
    busy: computed(() => !!active.value || !!starting.value || sweeping.value),
    solidStage,
    find,
    receive,
    reset,
    refresh,
    start,
    cancel,
    sweep: (form: SweepForm): Promise<void> => begin((signal) => call('startSweep', form, signal)),
    pause: (run: number): Promise<void> => call('pauseRun', { run }),
    resume: (run: number): Promise<void> => call('resumeRun', { run }),
    remove: (run: number): Promise<void> => call('deleteRun', { run }),
  };
});
