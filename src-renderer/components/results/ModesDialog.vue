<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue';
import { computed, onBeforeUnmount, ref, shallowRef, watch } from 'vue';
import type { ModesView } from '../../../src-shared/api.ts';
import { faultOf } from '../../../src-shared/fault.ts';
import type { Study } from '../../../src-shared/study.ts';
import { add, boundsOf } from '../../../src-shared/vector.ts';
import type { Bounds } from '../../../src-shared/vector.ts';
import { call, causeOf, isAbort } from '../../api.ts';
import * as format from '../../format.ts';
import { useApp } from '../../stores/app.ts';
import { useHistory } from '../../stores/history.ts';
import { diagonalOf, homeView } from '../../viewer/camera.ts';
import type { View } from '../../viewer/camera.ts';
import { magnitudes } from '../../viewer/fields.ts';
import { shadedOnce } from '../../viewer/geometry.ts';
import { palette } from '../../viewer/layer.ts';
import type { Layer } from '../../viewer/layer.ts';
import ChoiceField from '../common/ChoiceField.vue';
import ModalDialog from '../common/ModalDialog.vue';
import ModelViewport from '../viewport/ModelViewport.vue';

/** The modes of the iteration that is shown, or else of the start design. */
const props = defineProps<{ study: Study }>();
const [app, history] = [useApp(), useHistory()];
const place = app.mode === 'results' ? history.main : undefined;
const design = place?.figures
  ? { run: place.run.id, iteration: place.figures.iteration }
  : { study: props.study };

/** A mode swings by this share of the part's diagonal, once in so many ms. */
const [SWING, PERIOD] = [0.06, 1400];
const counts = [6, 12, 20].map((count) => [count, `${count}`, `The lowest ${count} natural modes`] as const);
const [count, chosen, phase] = [ref(6), ref(0), ref(1)];
const [found, failure] = [shallowRef<ModesView & { bounds: Bounds }>(), ref<string>()];
const view = shallowRef<View>();

watch(
  count,
  async (_, __, onCleanup) => {
    const search = new AbortController();
    onCleanup(() => search.abort());
    [found.value, failure.value, chosen.value] = [undefined, undefined, 0];
    try {
      const modes = await call('modes', { design, count: count.value }, search.signal);
      const { min, max } = boundsOf(modes.surface.positions);
      const bounds = { min: add(min, modes.surface.origin), max: add(max, modes.surface.origin) };
      [found.value, view.value] = [{ ...modes, bounds }, homeView(bounds)];
    } catch (error) {
      if (!isAbort(error)) failure.value = causeOf(faultOf(error));
    }
  },
  { immediate: true },
);

const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches;
const timer = isStill
  ? undefined
  : setInterval(() => (phase.value = Math.sin((2 * Math.PI * performance.now()) / PERIOD)), 40);
onBeforeUnmount(() => clearInterval(timer));

const layers = computed((): Layer[] => {
  if (!found.value) return [];
  const { surface, shapes, bounds } = found.value;
  const { displacement } = shapes[chosen.value];
  const deformation = { displacement, scale: SWING * diagonalOf(bounds) * phase.value };
  const field = { values: magnitudes(displacement), range: [0, 1] as [number, number] };
  return [{ key: 'part', geometry: shadedOnce(surface), color: palette.part, field, deformation }];
});

const rows = computed(() =>
  found.value?.shapes.map(({ name, frequency, buckling }, n) => ({
    name,
    figure: frequency ? `${format.number(frequency)} Hz` : `× ${format.number(buckling?.factor ?? 0, 3)}`,
    masses: found.value?.report.modes?.[n]?.effectiveMass.map((mass) => +(1000 * mass).toFixed(1)) ?? [],
  })),
);
</script>

<template>
  <ModalDialog title="Vibration and buckling" wide @close="app.dialog = undefined">
    <ChoiceField label="Modes" :value="count" :options="counts" :commit="(next) => (count = next)" />
    <p v-if="failure" class="fault" role="alert">{{ failure }}</p>
    <p v-else-if="!found || !view" class="row muted" role="status">
      <LoaderCircle class="spin" />Solving on quadratic elements…
    </p>
    <template v-else>
      <div class="stage"><ModelViewport v-model:view="view" :layers="layers" :bounds="found.bounds" /></div>
      <div class="list" role="radiogroup" aria-label="Mode">
        <label v-for="({ name, figure, masses }, n) in rows" :key="name" class="row">
          <input v-model="chosen" type="radio" name="mode" :value="n" />
          <span class="grow">{{ name }}</span>
          <span v-if="masses.length" class="muted" title="Effective mass along x, y and z"
            >{{ format.vector(masses) }} g</span
          >
          <b>{{ figure }}</b>
        </label>
      </div>
      <p class="note">A buckling factor is an upper bound: a real part buckles sooner.</p>
    </template>
  </ModalDialog>
</template>

<style scoped>
.stage {
  display: flex;
  height: 250px;
  overflow: hidden;
  border-radius: 8px;
}

.list {
  max-height: 182px;
  overflow-y: auto;
}

label {
  height: 26px;
  padding: 0 8px;
  border-radius: 6px;
  cursor: pointer;

  &:has(:checked) {
    background: var(--accent-soft);
  }
}

b {
  width: 90px;
  font-weight: 600;
  text-align: right;
}
</style>
