import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { IterationId } from '../../src-shared/api.ts';
import type { Casting, Study } from '../../src-shared/study.ts';
import { call } from '../api.ts';
import { useLoader } from '../loader.ts';
import { castColoring } from '../viewer/cast-scene.ts';
import { liquidAt } from '../viewer/liquid.ts';
import { useApp } from './app.ts';
import { useDisplay } from './display.ts';
import { useHistory } from './history.ts';
import { useProject } from './project.ts';
import { useRuns } from './runs.ts';
import { useStudy } from './study.ts';

/** The casting check of one design: the start design of the set-up, or an iteration. */
export const useCasting = defineStore('casting', () => {
  const [app, display, history] = [useApp(), useDisplay(), useHistory()];
  const [project, runs, study] = [useProject(), useRuns(), useStudy()];
  /** As it was when the check was asked for. `casting` replaces the run's own settings. */
  const asked = shallowRef<{ design: IterationId | { study: Study }; casting?: Casting }>();

  const { current, fault, busy } = useLoader(
    () => asked.value,
    (input, signal) => call('cast', input, signal),
    { settle: 1 },
  );

  const iteration = computed(() =>
    asked.value && 'run' in asked.value.design ? asked.value.design : undefined,
  );
  /** The iteration's stored surface, to look at until the check is done. */
  const preview = useLoader(
    () => (current.value ? undefined : iteration.value),
    (id) => call('surface', id),
  );
  /** The casting settings that the check uses. */
  const settings = computed(() => {
    const { design, casting } = asked.value ?? {};
    return casting ?? (design && 'study' in design ? design.study : runs.find(design?.run)?.study)?.casting;
  });

  /** Without `id`, the start design. */
  function check(id?: IterationId, withSetup = false): void {
    if (!study.current) return;
    asked.value = id
      ? { design: id, casting: withSetup ? (study.current.casting ?? {}) : undefined }
      : { design: { study: study.current } };
    app.mode = 'casting';
  }

  /** Checks what the window is showing. */
  function start(): void {
    const { run, figures } = (app.mode === 'results' && history.main) || {};
    if (app.mode === 'casting' && asked.value) return;
    check(run && figures && { run: run.id, iteration: figures.iteration });
  }

  function cancel(): void {
    asked.value = undefined;
  }
  watch(() => project.path, cancel);
  watch(
    () => iteration.value && !runs.find(iteration.value.run),
    (deleted) => deleted && (app.mode === 'casting' ? check() : cancel()),
  );
  watch(current, () => (display.castLook.frozen = 0));

  const loadCases = computed(
    () => current.value?.report.residualStress?.loadCases.map(({ name }) => name) ?? [],
  );
  const loadCase = computed(() => (display.loadCase < loadCases.value.length ? display.loadCase : 0));

  const coloring = computed(() => {
    const { field } = display.castLook;
    const options = { loadCase: loadCase.value, draftAngle: settings.value?.draftAngle };
    const found = current.value && field && castColoring(current.value, field, options);
    return found && { ...found, range: display.lockedRange ?? found.range };
  });

  /** Seconds from the full mould. */
  const time = computed(() => display.castLook.frozen * (current.value?.report.freezeTime ?? 0));
  const liquid = computed(() => {
    const surface = current.value?.surface;
    if (!surface?.thermal || display.castLook.field !== 'freezeTime' || !time.value) return undefined;
    return liquidAt(surface, surface.thermal, time.value);
  });

  /** Shows the metal that is liquid after this share of the freezing time. */
  function freeze(share: number): void {
    Object.assign(display.castLook, { field: 'freezeTime', frozen: share });
  }

  return {
    asked,
    result: current,
    preview: preview.current,
    fault,
    busy,
    iteration,
    settings,
    withSetup: computed(() => !!asked.value?.casting),
    loadCases,
    loadCase,
    coloring,
    time,
    liquid,
    check,
    start,
    cancel,
    freeze,
  };
});
