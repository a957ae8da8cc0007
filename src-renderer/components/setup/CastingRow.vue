<script setup lang="ts">
import { Flame } from '@lucide/vue';
import { computed } from 'vue';
import type { Draw } from '../../../src-shared/casting-results.ts';
import { type ProcessName, resolveProcess } from '../../../src-shared/casting.ts';
import { resolveMaterial } from '../../../src-shared/materials.ts';
import type { Study } from '../../../src-shared/study.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import {
  castingSummary,
  fillUsualLimits,
  followingPractice,
  practiceFor,
  RESOLVED_WALL,
  setDraw,
} from '../../study/casting.ts';
import { releasingPatches, setAt } from '../../study/edits.ts';
import { isUnder } from '../../study/items.ts';
import { fieldText } from '../../../src-shared/quantity.ts';
import CheckField from '../common/CheckField.vue';
import ChoiceField from '../common/ChoiceField.vue';
import QuantityField from '../common/QuantityField.vue';
import CastFaces from './CastFaces.vue';
import DrawFields from './DrawFields.vue';
import OutlineRow from './OutlineRow.vue';

const props = defineProps<{ study: Study }>();
const [model, edits] = [useModel(), useStudy()];

const moulds = [
  ['split', 'Split', 'Two halves that leave in opposite directions'] as const,
  ['single', 'Single', 'One half, which closes on the underside of the design space'] as const,
  [undefined, 'Any', 'Undercuts are allowed, as with a lost pattern or a printed mould'] as const,
];
const processes = [['sand', 'Sand'] as const, ['die', 'Die'] as const];
const shapeLimits = [
  { key: 'draftAngle', label: 'Draft angle', unit: '°' },
  { key: 'minWall', label: 'Thinnest wall', unit: 'mm' },
  { key: 'maxWall', label: 'Thickest wall', unit: 'mm' },
  { key: 'fillet', label: 'Fillet radius', unit: 'mm' },
] as const;
const processValues = [
  { key: 'pouringTemperature', label: 'Poured at', unit: '°C' },
  { key: 'mouldTemperature', label: 'Mould at', unit: '°C' },
  { key: 'heatTransfer', label: 'Heat transfer', unit: 'W/(m²·K)' },
] as const;

/** What the process gives where a field is left empty. Absent without thermal data. */
const preset = computed(() => {
  const { thermal } = resolveMaterial(props.study.material);
  return thermal && resolveProcess(thermal, { process: props.study.casting?.process });
});

const usual = computed(() => practiceFor(props.study));
const size = computed(() => model.preview?.plan?.size);

function constrain(on: boolean): void {
  edits.edit((draft) => {
    if (!on) return releasingPatches(draft, () => delete draft.casting);
    setDraw(draft, {});
    fillUsualLimits(draft, size.value);
  });
}

const setProcess = (process: ProcessName): void =>
  edits.edit((draft) =>
    followingPractice(draft, size.value, () => setAt(draft, ['casting', 'process'], process)),
  );
const set = (key: string, value: unknown): void => edits.set(['casting', key], value);
const setMould = (mould: Draw['mould'] | undefined): void =>
  edits.edit((draft) => setDraw(draft, mould && { mould }));
</script>

<template>
  <OutlineRow
    :path="['casting']"
    :icon="Flame"
    title="Casting"
    :summary="castingSummary(study.casting)"
    :blamed="isUnder(model.fault, ['casting'])"
  >
    <CheckField label="Keep the part castable" :value="!!study.casting" :commit="constrain" />
    <p v-if="!study.casting" class="note">
      Every iteration then leaves its mould, with draft, within limits on the walls, and without enclosed
      voids.
    </p>
    <template v-else>
      <ChoiceField label="Mould" :value="study.casting.draw?.mould" :options="moulds" :commit="setMould" />
      <DrawFields v-if="study.casting.draw" :study="study" :direction="study.casting.draw.direction" />
      <ChoiceField
        v-if="preset"
        label="Process"
        :value="preset.process"
        :options="processes"
        :commit="setProcess"
      />
      <QuantityField
        v-for="{ key, label, unit } in shapeLimits.slice(study.casting.draw ? 0 : 1)"
        :key="key"
        :label="label"
        :unit="unit"
        placeholder="no limit"
        :value="study.casting[key]"
        :commit="(value) => set(key, value)"
        :clear="() => set(key, undefined)"
      />
      <QuantityField
        label="Machining stock"
        unit="mm"
        :placeholder="fieldText(usual.stock, 'mm')"
        :value="study.casting.stock"
        :commit="(value) => set('stock', value)"
        :clear="() => set('stock', undefined)"
      />
      <QuantityField
        label="Shrinkage"
        unit="%"
        :placeholder="fieldText(usual.shrinkage, '%')"
        :value="study.casting.shrinkage"
        :commit="(value) => set('shrinkage', value)"
        :clear="() => set('shrinkage', undefined)"
      />
      <p class="note">
        Usual here: {{ usual.draftAngle }}° of draft, walls of {{ usual.minWall }} mm, fillets of
        {{ usual.fillet }} mm.
        {{ usual.source }}
        <template v-if="size && RESOLVED_WALL * size > usual.minWall"
          >So thin a wall needs a finer mesh.</template
        >
      </p>
      <button class="outlined" @click="edits.edit((draft) => fillUsualLimits(draft, size))">
        Use the usual values
      </button>
      <CastFaces :study="study" />
      <template v-if="preset">
        <QuantityField
          v-for="{ key, label, unit } in processValues"
          :key="key"
          :label="label"
          :unit="unit"
          :placeholder="fieldText(preset[key], unit)"
          :value="study.casting[key]"
          :commit="(value) => set(key, value)"
          :clear="() => set(key, undefined)"
        />
      </template>
      <p v-else class="note">To simulate solidification, choose a material with thermal data.</p>
    </template>
  </OutlineRow>
</template>
