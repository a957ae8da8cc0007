<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import { aimOf, hasLimits, volumeFractionOf } from '../../../src-shared/study.ts';
import type { Aim, Goal, Study } from '../../../src-shared/study.ts';
import { setAt, setExempt } from '../../study/edits.ts';
import { setGoal } from '../../study/goal.ts';
import { itemsOf } from '../../study/items.ts';
import CheckField from '../common/CheckField.vue';
import ChoiceField from '../common/ChoiceField.vue';
import QuantityField from '../common/QuantityField.vue';
import PatchLimits from './PatchLimits.vue';

const props = defineProps<{ study: Study; edit: (change: (study: Study) => void) => void }>();
const kinds = [
  ['compliance', 'Stiffest', 'The stiffest part of a given volume, within limits if there are any'] as const,
  ['mass', 'Lightest', 'The lightest part within its limits'] as const,
  ['frequency', 'Hz', 'The highest first natural frequency at a given volume'] as const,
];
const methods = [
  ['levelset', 'Yes', 'Open holes and move the boundary'] as const,
  ['boundary', 'No', 'Move the surfaces of the start design, and open no holes'] as const,
  ['removal', 'Only', 'Open holes, and do not move the boundary'] as const,
];

/** The study has no goal from the choice of a kind until its first number is given. */
const kind = ref<Aim>('compliance');
watchEffect(() => (kind.value = aimOf(props.study.goal) ?? kind.value));
const limits = computed(() => props.study.goal);
const limited = computed(() => hasLimits(limits.value));
const patches = computed(() => new Set(itemsOf(props.study).flatMap(({ patch }) => patch ?? [])));
const method = computed(() => {
  const { holes, method = 'levelset' } = props.study.optimizer ?? {};
  return holes === false ? 'boundary' : method;
});

const set = (path: string[], value: unknown): void => props.edit((draft) => setAt(draft, path, value));
const aim = (goal: Goal | undefined): void => props.edit((draft) => setGoal(draft, goal));
const change = (part: Partial<Goal>): void =>
  aim({
    ...limits.value,
    ...part,
    [kind.value === 'frequency' ? 'maximize' : 'minimize']: kind.value,
  } as Goal);

function choose(next: Aim): void {
  aim(undefined);
  kind.value = next;
}

function setMethod(next: (typeof methods)[number][0]): void {
  props.edit((draft) => {
    setAt(draft, ['optimizer', 'holes'], next === 'boundary' ? false : undefined);
    setAt(draft, ['optimizer', 'method'], next === 'removal' ? next : undefined);
  });
}
</script>

<template>
  <ChoiceField label="Make it" :value="kind" :options="kinds" :commit="choose" />
  <QuantityField
    v-if="kind !== 'mass'"
    label="Volume to keep"
    unit="%"
    :value="volumeFractionOf(study.goal)"
    :range="[0, 1]"
    :commit="(volumeFraction) => change({ volumeFraction })"
  />
  <template v-if="kind === 'mass' || limits">
    <QuantityField
      label="Safety factor"
      unit=""
      placeholder="no limit"
      :value="limits?.safetyFactor"
      :range="[0, Infinity]"
      :commit="(safetyFactor) => change({ safetyFactor })"
      :clear="() => change({ safetyFactor: undefined })"
    />
    <QuantityField
      label="Displacement"
      unit="mm"
      placeholder="no limit"
      :value="limits?.maxDisplacement"
      :range="[0, Infinity]"
      :commit="(maxDisplacement) => change({ maxDisplacement })"
      :clear="() => change({ maxDisplacement: undefined })"
    />
    <QuantityField
      label="Least frequency"
      unit="Hz"
      placeholder="no limit"
      :value="limits?.minFrequency"
      :range="[0, Infinity]"
      :commit="(minFrequency) => change({ minFrequency })"
      :clear="() => change({ minFrequency: undefined })"
    />
    <QuantityField
      label="Buckling factor"
      unit=""
      placeholder="no limit"
      :value="limits?.bucklingFactor"
      :range="[0, Infinity]"
      :commit="(bucklingFactor) => change({ bucklingFactor })"
      :clear="() => change({ bucklingFactor: undefined })"
    />
    <p v-if="!limits" class="note">Give one limit or more. These hold in every load case.</p>
    <PatchLimits :study="study" :commit="(displacements) => change({ displacements })" />
    <CheckField
      v-if="limits?.safetyFactor"
      label="Count the casting’s residual stress"
      :value="!!study.casting?.residualStress"
      :commit="(on) => set(['casting', 'residualStress'], on || undefined)"
    />
    <template v-if="limits?.safetyFactor">
      <CheckField
        v-for="patch in patches"
        :key="patch"
        :label="`Exempt the layer under ${patch}`"
        :value="!!limits.exempt?.includes(patch)"
        :commit="(on) => edit((draft) => setExempt(draft, patch, on))"
      />
    </template>
  </template>
  <slot />
  <ChoiceField
    label="New holes"
    :value="method"
    :options="kind !== 'compliance' || limited ? methods.slice(0, 2) : methods"
    :commit="setMethod"
  />
  <QuantityField
    label="Volume step"
    unit="%"
    placeholder="automatic"
    :value="study.optimizer?.volumeStep"
    :range="[0, 0.5 + 1e-12]"
    :commit="(step) => set(['optimizer', 'volumeStep'], step)"
    :clear="() => set(['optimizer', 'volumeStep'], undefined)"
  />
  <QuantityField
    label="Iteration limit"
    unit=""
    placeholder="automatic"
    :value="study.optimizer?.maxIterations"
    :commit="(most) => set(['optimizer', 'maxIterations'], most)"
    :clear="() => set(['optimizer', 'maxIterations'], undefined)"
  />
</template>
