<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { DisplacementBound, Study } from '../../../src-shared/study.ts';
import CheckField from '../common/CheckField.vue';
import IconButton from '../common/IconButton.vue';
import QuantityField from '../common/QuantityField.vue';
import VectorField from '../common/VectorField.vue';

/** The goal's `displacements`. */
const props = defineProps<{ study: Study; commit: (bounds: DisplacementBound[] | undefined) => void }>();

const bounds = computed(() => props.study.goal?.displacements ?? []);
const patches = computed(() => Object.keys(props.study.patches));
const change = (i: number, part: Partial<DisplacementBound>): void =>
  props.commit(bounds.value.with(i, { ...bounds.value[i], ...part }));
const chosen = ({ target }: Event): string => (target as HTMLSelectElement).value;
</script>

<template>
  <div
    v-for="({ patch, max, direction, loadCase }, i) in bounds"
    :key="i"
    class="stack"
    role="group"
    :aria-label="`Limit ${i + 1}`"
  >
    <div class="row">
      <h2 class="grow">Limit on a surface</h2>
      <IconButton
        :icon="Trash2"
        :label="`Delete limit ${i + 1}`"
        @click="commit(bounds.length > 1 ? bounds.toSpliced(i, 1) : undefined)"
      />
    </div>
    <label class="labelled">
      <span>Surface</span>
      <select :value="patch" @change="change(i, { patch: chosen($event) })">
        <option v-for="name in patches" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
    <QuantityField
      label="Moves at most"
      unit="mm"
      :value="max"
      :range="[0, Infinity]"
      :commit="(most) => change(i, { max: most })"
    />
    <label v-if="study.loadCases.length > 1" class="labelled">
      <span>In</span>
      <select :value="loadCase ?? ''" @change="change(i, { loadCase: chosen($event) || undefined })">
        <option value="">Every load case</option>
        <option v-for="{ name } in study.loadCases" :key="name" :value="name">{{ name }}</option>
      </select>
    </label>
    <CheckField
      label="Only along a direction"
      :value="!!direction"
      :commit="(on) => change(i, { direction: on ? [0, 0, 1] : undefined })"
    />
    <VectorField
      v-if="direction"
      label="Direction"
      unit=""
      :value="direction"
      :commit="(way) => change(i, { direction: way })"
    />
  </div>
  <button
    v-if="patches.length"
    type="button"
    class="outlined"
    @click="commit([...bounds, { patch: patches[patches.length - 1], max: 0.1 }])"
  >
    Limit how far a surface moves
  </button>
</template>
