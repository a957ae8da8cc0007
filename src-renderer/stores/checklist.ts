import { defineStore } from 'pinia';
import { computed } from 'vue';
import { isAboutVibration } from '../../src-shared/study.ts';
import { causeOf } from '../api.ts';
import { isBlamed, isUnder, valueOf } from '../study/items.ts';
import { useApp } from './app.ts';
import { useEditor } from './editor.ts';
import { useModel } from './model.ts';
import { useStudy } from './study.ts';

export interface Step {
  text: string;
  done: boolean;
  /** Leads to where the step is taken. */
  go(): void;
}

/** What a study still lacks before it can run. */
export const useChecklist = defineStore('checklist', () => {
  const [app, editor, model, study] = [useApp(), useEditor(), useModel(), useStudy()];

  function reveal(): void {
    const { fault } = model;
    const item = study.items.find((candidate) => isBlamed(candidate, fault));
    if (item) editor.select(item.path);
    else if (isUnder(fault, ['supports'])) editor.take('fixed');
    else if (isUnder(fault, ['optimizer'])) editor.select(['goal']);
    else editor.select(fault?.path?.slice(0, isUnder(fault, ['loadCases']) ? 2 : 1));
  }

  const steps = computed((): Step[] => {
    const loaded = study.items.some(
      ({ load }) => load && [valueOf(load)].flat().some((value) => value !== 0),
    );
    // Loads that balance need no support, which only the server can tell.
    const isHeld =
      study.items.some(({ support }) => support) ||
      !!study.current?.loadCases.some(({ inertiaRelief }) => inertiaRelief) ||
      (loaded && !model.resolving && !!model.preview && !isUnder(model.fault, ['supports']));
    const basics = [
      {
        text: 'Hold the part with a support',
        done: isHeld,
        go: () => editor.take('fixed'),
      },
      {
        text: 'Apply a load',
        done: loaded || (isAboutVibration(study.current?.goal) && !!study.current?.masses?.length),
        go: () => editor.take('force'),
      },
      { text: 'Set the goal', done: !!study.current?.goal, go: () => editor.select(['goal']) },
    ];
    if (!model.fault || basics.some((step) => !step.done)) return basics;
    return [...basics, { text: causeOf(model.fault), done: false, go: reveal }];
  });

  const missing = computed(() => steps.value.filter((step) => !step.done));

  /** Goes to the first thing missing, and says whether there was one. */
  function lead(): boolean {
    if (!missing.value.length) return false;
    app.mode = 'setup';
    editor.select();
    missing.value[0].go();
    return true;
  }

  return { steps, missing, lead };
});
