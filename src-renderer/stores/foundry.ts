import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import type { HandOver } from '../../src-shared/foundry.ts';
import { call } from '../api.ts';
import { useLoader } from '../loader.ts';
import { foundryBounds } from '../viewer/foundry-scene.ts';
import { fit } from '../viewer/camera.ts';
import { useCasting } from './casting.ts';
import { useDisplay } from './display.ts';

/** What a foundry gets of the design of the casting check. */
export const useFoundry = defineStore('foundry', () => {
  const [casting, display] = [useCasting(), useDisplay()];
  const as = ref<HandOver>('part');
  /** How far the mould is open, from 0 to 1. */
  const apart = ref(1);

  const { current, fault, busy } = useLoader(
    () => (casting.asked && as.value !== 'part' ? { ...casting.asked, as: as.value } : undefined),
    (input, signal) => call('handOver', input, signal),
    { settle: 1 },
  );
  watch(
    () => casting.asked,
    () => (as.value = 'part'),
  );
  watch(current, (shown, before) => {
    if (shown) display.view = fit(display.view, foundryBounds(shown));
    else if (before) display.fitView();
  });

  return { as, apart, shown: current, fault, busy };
});
