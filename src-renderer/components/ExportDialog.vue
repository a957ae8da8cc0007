<script setup lang="ts">
import { computed, reactive, ref, shallowRef } from 'vue';
import type { SolidView } from '../../src-shared/api.ts';
import { cadStages } from '../../src-shared/cad.ts';
import { type HandOver, handOverLabels, handOverNames, handOvers } from '../../src-shared/foundry.ts';
import { studyFiles } from '../../src-shared/study.ts';
import type { Study } from '../../src-shared/study.ts';
import { call, saveFile } from '../api.ts';
import { makeReport } from '../report/make-report.ts';
import { useApp } from '../stores/app.ts';
import { useCasting } from '../stores/casting.ts';
import { useFoundry } from '../stores/foundry.ts';
import { useHistory } from '../stores/history.ts';
import { useRuns } from '../stores/runs.ts';
import { useStudy } from '../stores/study.ts';
import ChoiceField from './common/ChoiceField.vue';
import ModalDialog from './common/ModalDialog.vue';
import OrderChoice from './common/OrderChoice.vue';
import SolidDialog from './SolidDialog.vue';

const props = defineProps<{ study: Study }>();
const [app, history, runs, edits] = [useApp(), useHistory(), useRuns(), useStudy()];

// Fixed as the dialog opens, so that a run under way does not change what is exported.
const place = app.mode === 'results' ? history.main : undefined;
const shown = place?.figures && { run: place.run.id, iteration: place.figures.iteration };
const id = app.mode === 'casting' ? useCasting().iteration : shown;
const run = computed(() => runs.find(id?.run));
const formats = app.home?.exportFormats ?? [];
const groups = [
  {
    title: id ? `Part: run ${id.run}, iteration ${id.iteration}` : 'Part: the start design',
    choices: formats,
  },
  {
    title: 'Documents',
    choices: [
      ...(id
        ? [
            { extension: 'html', label: `Report on run ${id.run}` },
            { extension: 'csv', label: 'Table of its iterations' },
          ]
        : []),
      { extension: 'json', label: 'Study file for the command line' },
      ...(studyFiles(props.study).length
        ? [{ extension: 'zip', label: 'Study file with its geometry' }]
        : []),
    ],
  },
];
const extension = ref(app.mode === 'setup' ? 'json' : formats[0].extension);
const order = ref<1 | 2>(2);
const extras = reactive({
  casting: !!run.value?.study.casting || app.mode === 'casting',
  errorMap: false,
  foundry: !!run.value?.study.casting,
});
const body = ref<HandOver>(app.mode === 'casting' ? useFoundry().as : 'part');
const bodies = computed(() =>
  handOvers
    .filter((one) => one !== 'mould' || extension.value !== 'step')
    .map((one) => [one, handOverNames[one], handOverLabels[one]] as const),
);
/** Is shown once it has been saved. */
const solid = shallowRef<SolidView>();
runs.solidStage = undefined;
const volume = computed(() => formats.find((format) => format.extension === extension.value)?.volume);

async function save(signal: AbortSignal): Promise<void> {
  const { study } = props;
  if (extension.value === 'json')
    return saveFile(`${study.name}.json`, `${JSON.stringify(study, null, 2)}\n`);
  if (extension.value === 'zip') {
    await edits.flush();
    return saveFile(`${study.name}.zip`, await call('exportStudy'));
  }
  if (extension.value === 'csv' && id) {
    return saveFile(`${study.name} run ${id.run}.csv`, await call('exportHistory', { run: id.run }));
  }
  if (extension.value === 'html' && run.value) {
    return saveFile(`${study.name} run ${run.value.id}.html`, await makeReport(run.value, extras, signal));
  }
  const as = volume.value ? 'part' : body.value;
  const stem = id ? `${study.name} run ${id.run} iteration ${id.iteration}` : study.name;
  const name = `${stem}${as === 'part' ? '' : ` ${as}`}`;
  if (extension.value === 'step') {
    solid.value = await call('exportSolid', { design: id ?? { study }, as }, signal).finally(
      () => (runs.solidStage = undefined),
    );
    return saveFile(`${name}.step`, solid.value.bytes);
  }
  const request = {
    design: id ?? { study },
    extension: extension.value,
    order: volume.value ? order.value : 2,
    as,
  };
  const { bytes, warnings } = await call('exportDesign', request, signal);
  saveFile(`${name}.${as === 'mould' ? 'zip' : request.extension}`, bytes);
  if (warnings.length) app.notice = warnings.join(' ');
}
</script>

<template>
  <SolidDialog v-if="solid" :solid="solid" @close="app.dialog = undefined" />
  <ModalDialog v-else title="Export" action="Save" :submit="save" @close="app.dialog = undefined">
    <section v-for="{ title, choices } in groups" :key="title" role="radiogroup" :aria-label="title">
      <h2>{{ title }}</h2>
      <label v-for="choice in choices" :key="choice.extension" class="row">
        <input v-model="extension" type="radio" name="format" :value="choice.extension" />
        <b>{{ choice.extension.toUpperCase() }}</b>
        <span class="muted">{{
          choice.label
            .replace(`${choice.extension.toUpperCase()} `, '')
            .replace(/^./, (first) => first.toUpperCase())
        }}</span>
      </label>
    </section>
    <div v-if="extension === 'html'" class="row">
      <span class="muted">Include</span>
      <label class="row option"><input v-model="extras.casting" type="checkbox" />Casting check</label>
      <label class="row option"><input v-model="extras.foundry" type="checkbox" />Foundry page</label>
      <label class="row option"><input v-model="extras.errorMap" type="checkbox" />Error map</label>
    </div>
    <OrderChoice v-else-if="volume" v-model="order" />
    <ChoiceField
      v-else
      label="As"
      :value="body"
      :options="bodies"
      :commit="(one) => (body = one)"
      :disabled="volume === undefined"
    />
    <p v-if="runs.solidStage" class="note" role="status">{{ cadStages[runs.solidStage] }}…</p>
  </ModalDialog>
</template>

<style scoped>
h2 {
  margin-bottom: 4px;
}

section label {
  padding: 4px 8px;
  border-radius: 6px;
  cursor: pointer;

  &:hover {
    background: var(--hover);
  }

  &:has(:checked) {
    background: var(--accent-soft);
  }
}

.option {
  height: 30px;
  padding: 0 8px;
}

b {
  flex: none;
  width: 48px;
  font-weight: 600;
}
</style>
