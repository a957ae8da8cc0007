<script setup lang="ts">
import { FlipHorizontal2, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { Study, Symmetry } from '../../../src-shared/study.ts';
import { AXES, type Vec3 } from '../../../src-shared/vector.ts';
import * as format from '../../format.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { axisOf, rounded } from '../../study/edits.ts';
import { isUnder } from '../../study/items.ts';
import { tidy } from '../../../src-shared/quantity.ts';
import { centerOf } from '../../viewer/camera.ts';
import IconButton from '../common/IconButton.vue';
import QuantityField from '../common/QuantityField.vue';
import VectorField from '../common/VectorField.vue';
import OutlineRow from './OutlineRow.vue';

const props = defineProps<{ study: Study }>();
const [model, edits] = [useModel(), useStudy()];

const planes = computed(() => (props.study.symmetry ?? []).filter((entry) => 'normal' in entry));
const repeats = computed(() => props.study.symmetry?.find((entry) => 'axis' in entry));
const summary = computed(
  () =>
    [
      planes.value.length && format.count(planes.value.length, 'plane'),
      repeats.value && format.count(repeats.value.repeats, 'repeat'),
    ]
      .filter(Boolean)
      .join(', ') || 'None',
);
const isAcross = (normal: number[], axis: number): boolean =>
  normal.every((value, k) => (value !== 0) === (k === axis));
const setAll = (next: Symmetry[]): void => edits.set(['symmetry'], next.length ? next : undefined);
const setPlanes = (next: typeof planes.value): void =>
  setAll([...next, ...(repeats.value ? [repeats.value] : [])]);

/** A new axis is that of the largest cylinder. */
function setRepeats(change: Partial<typeof repeats.value>): void {
  const [round] = (model.surface?.groups ?? [])
    .filter(({ cylinder }) => cylinder)
    .sort((a, b) => b.area - a.area);
  const start = round
    ? axisOf(round)
    : { point: model.bounds ? rounded(centerOf(model.bounds)) : [0, 0, 0], axis: AXES[2] };
  setAll([...planes.value, { ...start, ...repeats.value, ...change } as Symmetry]);
}

function mirror(axis: number): void {
  if (!model.bounds) return;
  const others = planes.value.filter(({ normal }) => !isAcross(normal, axis));
  if (others.length === planes.value.length)
    others.push({ point: centerOf(model.bounds).map(tidy) as Vec3, normal: AXES[axis] });
  setPlanes(others);
}
</script>

<template>
  <OutlineRow
    :path="['symmetry']"
    :icon="FlipHorizontal2"
    title="Symmetry"
    :summary="summary"
    :blamed="isUnder(model.fault, ['symmetry'])"
  >
    <div class="labelled" title="Mirror the shape about the middle of the design space">
      <span>Symmetric in</span>
      <div class="row mirrors">
        <label v-for="(name, axis) in ['X', 'Y', 'Z']" :key="name" class="row">
          <input
            type="checkbox"
            :aria-label="`Symmetric in ${name}`"
            :checked="planes.some(({ normal }) => isAcross(normal, axis))"
            :disabled="!model.bounds"
            @change="mirror(axis)"
          />{{ name }}
        </label>
      </div>
    </div>
    <QuantityField
      label="Repeats"
      unit=""
      placeholder="none"
      :value="repeats?.repeats"
      :commit="(count) => setRepeats({ repeats: count })"
      :clear="() => setAll(planes)"
    />
    <template v-if="repeats">
      <VectorField label="Axis" unit="" :value="repeats.axis" :commit="(axis) => setRepeats({ axis })" />
      <VectorField
        label="Through"
        unit="mm"
        :value="repeats.point"
        :commit="(point) => setRepeats({ point })"
      />
    </template>
    <p v-if="!study.symmetry" class="note">
      The shape is mirrored, or repeats round an axis. The loads need not.
    </p>
    <template v-for="({ point, normal }, i) in planes" :key="i">
      <div class="row">
        <h2 class="grow">Plane {{ i + 1 }}</h2>
        <IconButton
          :icon="Trash2"
          :label="`Delete plane ${i + 1}`"
          @click="setPlanes(planes.toSpliced(i, 1))"
        />
      </div>
      <VectorField
        label="Point"
        unit="mm"
        :value="point"
        :commit="(value) => setPlanes(planes.with(i, { point: value, normal }))"
      />
      <VectorField
        label="Normal"
        unit=""
        :value="normal"
        :commit="(value) => setPlanes(planes.with(i, { point, normal: value }))"
      />
    </template>
  </OutlineRow>
</template>

<style scoped>
.mirrors {
  gap: 16px;
  height: 24px;
}
</style>
