<script setup lang="ts">
import { computed } from 'vue';
import type { Study, StudyPath } from '../../../src-shared/study.ts';
import type { Vec3 } from '../../../src-shared/vector.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { rounded } from '../../study/edits.ts';
import { facetsOf, meanOver, middleOf } from '../../study/faces.ts';
import { patchSurface } from '../../study/setup-scene.ts';
import CheckField from '../common/CheckField.vue';
import VectorField from '../common/VectorField.vue';

/** The `at` of a force or a mass at `path`. It starts at the patch's centre. */
const props = defineProps<{ label: string; at?: Vec3; patch: string; path: StudyPath; study: Study }>();
const [model, edits] = [useModel(), useStudy()];

const centre = computed((): Vec3 => {
  const { surface, preview } = model;
  const patch = surface && patchSurface({ study: props.study, surface, preview }, props.patch);
  return patch ? rounded(meanOver(facetsOf(patch), middleOf)) : [0, 0, 0];
});
const set = (point: Vec3 | undefined): void => edits.set([...props.path, 'at'], point);
</script>

<template>
  <CheckField :label="label" :value="!!at" :commit="(on) => set(on ? centre : undefined)" />
  <VectorField v-if="at" label="Point" unit="mm" :value="at" :commit="set" />
</template>
