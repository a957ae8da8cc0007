<script setup lang="ts">
import { computed } from 'vue';
import { STANDARD_GRAVITY } from '../../../src-shared/loads.ts';
import { tidy } from '../../../src-shared/quantity.ts';
import type { Load, Study, StudyPath } from '../../../src-shared/study.ts';
import { length, normalize, scale } from '../../../src-shared/vector.ts';
import { useStudy } from '../../stores/study.ts';
import { loadKindOf, loadKinds, valueKeysOf, valueOf } from '../../study/items.ts';
import QuantityField from '../common/QuantityField.vue';
import VectorField from '../common/VectorField.vue';
import PointField from './PointField.vue';

const props = defineProps<{ load: Load; path: StudyPath; study: Study }>();
const edits = useStudy();

const main = computed(() => ({ ...loadKinds[loadKindOf(props.load)], value: valueOf(props.load) }));
const setter =
  (...keys: string[]) =>
  (value: unknown): void =>
    edits.set([...props.path, ...keys], value);
const setValue = (value: unknown): void => setter(...valueKeysOf(props.load))(value);

function setMagnitude(size: number): void {
  const { value } = main.value;
  if (Array.isArray(value)) setValue(scale(length(value) ? normalize(value) : [0, 0, -1], size).map(tidy));
}
</script>

<template>
  <template v-if="Array.isArray(main.value)">
    <QuantityField label="Magnitude" :unit="main.unit" :value="length(main.value)" :commit="setMagnitude" />
    <VectorField :label="main.title" :unit="main.unit" :value="main.value" :commit="setValue" />
  </template>
  <QuantityField
    v-else
    :label="'field' in main ? main.field : main.title"
    :unit="main.unit"
    :value="main.value"
    :commit="setValue"
  />
  <PointField
    v-if="'force' in load"
    label="Acts at a point off the face"
    :at="load.at"
    :patch="load.patch"
    :path="path"
    :study="study"
  />
  <template v-else-if="'fluid' in load">
    <VectorField label="Level" unit="mm" :value="load.fluid.level" :commit="setter('fluid', 'level')" />
    <VectorField
      label="Gravity"
      unit="m/s²"
      :value="load.fluid.gravity ?? STANDARD_GRAVITY"
      :commit="setter('fluid', 'gravity')"
    />
  </template>
  <template v-else-if="'rotation' in load">
    <VectorField label="Point" unit="mm" :value="load.rotation.point" :commit="setter('rotation', 'point')" />
    <VectorField label="Axis" unit="" :value="load.rotation.axis" :commit="setter('rotation', 'axis')" />
  </template>
</template>
