<script setup lang="ts">
import { Layers } from '@lucide/vue';
import { computed } from 'vue';
import type { Study } from '../../../src-shared/study.ts';
import * as format from '../../format.ts';
import { useEditor } from '../../stores/editor.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { copyLoadCase, releasingPatches, renameLoadCase, setAt } from '../../study/edits.ts';
import { isBlamed, isUnder } from '../../study/items.ts';
import CheckField from '../common/CheckField.vue';
import QuantityField from '../common/QuantityField.vue';
import TextField from '../common/TextField.vue';
import ItemRow from './ItemRow.vue';
import OutlineRow from './OutlineRow.vue';

/** A load case, and under it its own supports and its loads. */
const props = defineProps<{ study: Study; place: number }>();
const [editor, model, edits] = [useEditor(), useModel(), useStudy()];
/** Of more load cases than this, only the current one lists its loads. */
const FEW = 6;

const path = computed(() => ['loadCases', props.place]);
const own = computed(() => props.study.loadCases[props.place]);
const items = computed(() => edits.items.filter(({ loadCase }) => loadCase === props.place));
const isListed = computed(() => props.study.loadCases.length <= FEW || editor.loadCase === props.place);
const blamed = computed(
  () =>
    isUnder(model.fault, path.value) &&
    !(isListed.value && items.value.some((item) => isBlamed(item, model.fault))),
);
const set = (key: string, value: unknown): void =>
  edits.edit((draft) => releasingPatches(draft, () => setAt(draft, [...path.value, key], value)));
</script>

<template>
  <OutlineRow
    :path="path"
    :icon="Layers"
    :color="place === editor.loadCase ? 'var(--accent)' : undefined"
    :title="own.name"
    :summary="own.weight === undefined ? format.count(own.loads.length, 'load') : `weight ${own.weight}`"
    :blamed="blamed"
    removable
  >
    <TextField
      label="Name"
      :value="own.name"
      :commit="(name) => edits.edit((draft) => renameLoadCase(draft, place, name))"
    />
    <QuantityField
      label="Weight"
      unit=""
      placeholder="1"
      :value="own.weight"
      :commit="(value) => set('weight', value)"
      :clear="() => set('weight', undefined)"
    />
    <CheckField
      label="Has supports of its own"
      :value="!!own.supports"
      :commit="(on) => set('supports', on ? study.supports : undefined)"
    />
    <CheckField
      label="Inertia relief"
      :value="!!own.inertiaRelief"
      :commit="(on) => set('inertiaRelief', on || undefined)"
    />
    <button
      class="outlined"
      @click="editor.select(['loadCases', edits.edit((draft) => copyLoadCase(draft, place))])"
    >
      Duplicate
    </button>
  </OutlineRow>
  <div v-if="isListed" class="loads">
    <ItemRow v-for="item in items" :key="item.key" :item="item" :study="study" />
  </div>
</template>

<style scoped>
.loads {
  margin-left: 12px;
}
</style>
