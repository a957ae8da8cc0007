<script setup lang="ts">
import { Anvil } from '@lucide/vue';
import { computed } from 'vue';
import { describeStrength, materials, resolveMaterial } from '../../../src-shared/materials.ts';
import type { Study } from '../../../src-shared/study.ts';
import * as format from '../../format.ts';
import { useRefusal } from '../../refusal.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { followingPractice } from '../../study/casting.ts';
import { setAt } from '../../study/edits.ts';
import { materialProperties, thermalProperties } from '../../study/material-properties.ts';
import CheckField from '../common/CheckField.vue';
import QuantityField from '../common/QuantityField.vue';
import TextField from '../common/TextField.vue';
import OutlineRow from './OutlineRow.vue';

const props = defineProps<{ study: Study }>();
const [edits, model] = [useStudy(), useModel()];
const { refusal, attempt } = useRefusal();
const material = computed(() => resolveMaterial(props.study.material, props.study.casting));
const entry = computed(() => materials.find(({ name }) => name === props.study.material));
const strength = computed(() => describeStrength(props.study.material, props.study.casting?.process));

function choose({ target }: Event): void {
  const list = target as HTMLSelectElement;
  const chosen = list.value || { ...material.value, name: 'Custom' };
  const change = (draft: Study): void =>
    followingPractice(draft, model.preview?.plan?.size, () => setAt(draft, ['material'], chosen));
  if (!attempt(() => edits.edit(change))) list.value = entry.value?.name ?? '';
}
</script>

<template>
  <OutlineRow :path="['material']" :icon="Anvil" title="Material" :summary="material.name">
    <select aria-label="Material" :value="entry?.name ?? ''" @change="choose">
      <option v-for="{ name, description } in materials" :key="name" :value="name">
        {{ name }} · {{ description.split(/[,;]/)[0] }}
      </option>
      <option value="">Custom</option>
    </select>
    <p v-if="refusal" class="fault" role="alert">The casting settings rule this out. {{ refusal }}</p>
    <template v-if="entry">
      <dl class="figures">
        <template v-for="{ key, label, unit } in materialProperties" :key="key">
          <dt>{{ label }}{{ entry.estimates.includes(key) ? ' (estimate)' : '' }}</dt>
          <dd>{{ format.number(material[key] ?? NaN) }} {{ unit }}</dd>
        </template>
      </dl>
      <p v-if="strength" class="note">{{ strength }}</p>
      <p class="note">
        {{ entry.description }}. Handbook values, not design allowables. Source: {{ entry.source }}.
      </p>
    </template>
    <template v-else>
      <TextField
        label="Name"
        :value="material.name"
        :commit="(name) => edits.set(['material', 'name'], name)"
      />
      <QuantityField
        v-for="{ key, label, unit } in materialProperties"
        :key="key"
        :label="label"
        :unit="unit"
        :value="material[key]"
        :commit="(value) => edits.set(['material', key], value)"
        :clear="key === 'yieldStrength' ? () => edits.set(['material', key], undefined) : undefined"
      />
      <CheckField
        label="Brittle: judged by modified Mohr"
        :value="!!material.brittle"
        :commit="(on) => edits.set(['material', 'brittle'], on || undefined)"
      />
      <QuantityField
        v-for="{ key, label, unit } in material.thermal ? thermalProperties : []"
        :key="key"
        :label="label"
        :unit="unit"
        :value="material.thermal?.[key]"
        :commit="(value) => edits.set(['material', 'thermal', key], value)"
      />
    </template>
  </OutlineRow>
</template>
