<script setup lang="ts">
import { Target } from '@lucide/vue';
import { computed } from 'vue';
import { resolveMaterial } from '../../../src-shared/materials.ts';
import type { Study } from '../../../src-shared/study.ts';
import { massOf } from '../../../src-shared/units.ts';
import * as format from '../../format.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { goalSummary } from '../../study/goal.ts';
import { isUnder } from '../../study/items.ts';
import GoalFields from './GoalFields.vue';
import OutlineRow from './OutlineRow.vue';

const props = defineProps<{ study: Study }>();
const [model, edits] = [useModel(), useStudy()];

const meaning = computed(() => {
  const { goal } = props.study;
  const { density, yieldStrength, brittle } = resolveMaterial(props.study.material, props.study.casting);
  const full = massOf(model.preview?.designVolume ?? NaN, density);
  const sentences = [];
  if (goal && 'volumeFraction' in goal && full)
    sentences.push(
      `${'maximize' in goal ? 'The highest first frequency with' : 'The stiffest part of'} ${format.mass(full * goal.volumeFraction)}, from ${format.mass(full)}.`,
    );
  if (goal?.safetyFactor && yieldStrength) {
    const allowed = format.number(yieldStrength / goal.safetyFactor);
    sentences.push(
      `${brittle ? 'Modified Mohr' : 'Von Mises'} stress up to ${allowed} MPa, but for the singular edges of supports and loads${goal.exempt?.length ? ' and the exempt layers' : ''}.`,
    );
  }
  return sentences.join(' ');
});
</script>

<template>
  <OutlineRow
    :path="['goal']"
    :icon="Target"
    title="Goal"
    :summary="goalSummary(study.goal)"
    :blamed="!!study.goal && ['goal', 'optimizer'].some((key) => isUnder(model.fault, [key]))"
  >
    <GoalFields :study="study" :edit="edits.edit">
      <p v-if="meaning" class="note">{{ meaning }}</p>
    </GoalFields>
  </OutlineRow>
</template>
