<script setup lang="ts">
import { Box, ClipboardPaste, Plus } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Study } from '../../../src-shared/study.ts';
import { subtract } from '../../../src-shared/vector.ts';
import * as format from '../../format.ts';
import { useEditor } from '../../stores/editor.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { addLoadCase } from '../../study/edits.ts';
import { isUnder } from '../../study/items.ts';
import IconButton from '../common/IconButton.vue';
import TextField from '../common/TextField.vue';
import CastingRow from './CastingRow.vue';
import CheckList from './CheckList.vue';
import FreeMotions from './FreeMotions.vue';
import GoalRow from './GoalRow.vue';
import ItemRow from './ItemRow.vue';
import LoadCaseRows from './LoadCaseRows.vue';
import LoadTableDialog from './LoadTableDialog.vue';
import MaterialRow from './MaterialRow.vue';
import MeshRow from './MeshRow.vue';
import OutlineRow from './OutlineRow.vue';
import SymmetryRow from './SymmetryRow.vue';

defineProps<{ study: Study }>();
const [editor, model, edits] = [useEditor(), useModel(), useStudy()];

const size = computed(
  () =>
    model.bounds &&
    `${subtract(model.bounds.max, model.bounds.min)
      .map((mm) => format.number(mm, 3))
      .join(' × ')} mm`,
);
const supports = computed(() => edits.items.filter((item) => item.support && item.loadCase === undefined));
const masses = computed(() => edits.items.filter((item) => item.mass));
const regions = computed(() => edits.items.filter(({ kind }) => kind === 'keep' || kind === 'avoid'));
const pasting = ref(false);
</script>

<template>
  <div class="scroll">
    <section>
      <OutlineRow
        :path="['designSpace']"
        :icon="Box"
        title="Design space"
        :summary="size"
        :blamed="isUnder(model.fault, ['designSpace'])"
      >
        <TextField label="Study name" :value="study.name" :commit="(name) => edits.set(['name'], name)" />
        <dl class="figures">
          <template v-if="'file' in study.designSpace">
            <dt>File</dt>
            <dd>{{ study.designSpace.file }}</dd>
          </template>
          <dt>Volume</dt>
          <dd>{{ format.number((model.preview?.designVolume ?? NaN) / 1000) }} cm³</dd>
        </dl>
        <p v-if="study.start" class="note">The run begins from the start shape in the study file.</p>
      </OutlineRow>
      <MaterialRow :study="study" />
      <GoalRow :study="study" />
      <CastingRow :study="study" />
      <SymmetryRow :study="study" />
      <MeshRow :study="study" />
    </section>

    <section aria-label="Supports">
      <header class="row">
        <h2 class="grow">Supports</h2>
        <IconButton :icon="Plus" label="Add a support" @click="editor.take('fixed')" />
      </header>
      <ItemRow v-for="item in supports" :key="item.key" :item="item" :study="study" />
      <p v-if="!supports.length" class="note">Nothing holds the part yet.</p>
      <FreeMotions />
    </section>

    <section v-if="masses.length" aria-label="Masses">
      <header class="row"><h2>Masses</h2></header>
      <ItemRow v-for="item in masses" :key="item.key" :item="item" :study="study" />
    </section>

    <section aria-label="Load cases">
      <header class="row">
        <h2 class="grow">Load cases</h2>
        <IconButton :icon="ClipboardPaste" label="Paste a load table" @click="pasting = true" />
        <IconButton
          :icon="Plus"
          label="Add a load case"
          @click="editor.select(['loadCases', edits.edit(addLoadCase)])"
        />
      </header>
      <LoadCaseRows v-for="(_, i) in study.loadCases" :key="i" :study="study" :place="i" />
      <p v-if="!study.loadCases.length" class="note">Nothing loads the part yet.</p>
    </section>

    <section v-if="regions.length" aria-label="Regions">
      <header class="row"><h2>Regions</h2></header>
      <ItemRow v-for="item in regions" :key="item.key" :item="item" :study="study" />
    </section>
  </div>
  <CheckList />
  <LoadTableDialog v-if="pasting" :study="study" @close="pasting = false" />
</template>

<style scoped>
section {
  padding: 6px;

  & + section {
    border-top: 1px solid var(--line);
  }

  > .note {
    padding: 0 9px 6px;
  }
}

header {
  height: 28px;
  padding-left: 9px;
}
</style>
