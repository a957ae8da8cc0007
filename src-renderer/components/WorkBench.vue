<script setup lang="ts">
import type { Study } from '../../src-shared/study.ts';
import { useApp } from '../stores/app.ts';
import { useHistory } from '../stores/history.ts';
import CastingPanel from './casting/CastingPanel.vue';
import FreezingBar from './casting/FreezingBar.vue';
import CloseDialog from './CloseDialog.vue';
import ExportDialog from './ExportDialog.vue';
import BranchDialog from './results/BranchDialog.vue';
import CheckPanel from './results/CheckPanel.vue';
import DeleteDialog from './results/DeleteDialog.vue';
import HistoryBar from './results/HistoryBar.vue';
import ModesDialog from './results/ModesDialog.vue';
import RunPanel from './results/RunPanel.vue';
import SetupPanel from './setup/SetupPanel.vue';
import RunOverview from './sweep/RunOverview.vue';
import SweepPanel from './sweep/SweepPanel.vue';
import TitleBar from './TitleBar.vue';
import ModelArea from './viewport/ModelArea.vue';

defineProps<{ study: Study }>();
const [app, history] = [useApp(), useHistory()];
</script>

<template>
  <div class="workbench">
    <TitleBar :study="study" />
    <aside>
      <SetupPanel v-if="app.mode === 'setup'" :study="study" />
      <CheckPanel v-else-if="app.mode === 'check'" />
      <CastingPanel v-else-if="app.mode === 'casting'" />
      <SweepPanel v-else-if="app.mode === 'sweep'" />
      <RunPanel v-else-if="history.main" :place="history.main" />
    </aside>
    <main>
      <RunOverview v-if="app.mode === 'sweep'" />
      <ModelArea v-show="app.mode !== 'sweep'" />
      <HistoryBar v-if="app.mode === 'results'" />
      <FreezingBar v-else-if="app.mode === 'casting'" />
    </main>
    <ExportDialog v-if="app.dialog === 'export'" :study="study" />
    <ModesDialog v-if="app.dialog === 'modes'" :study="study" />
    <CloseDialog v-if="app.dialog === 'close'" />
    <DeleteDialog v-if="typeof app.dialog === 'object'" :run="app.dialog.remove" />
    <BranchDialog v-if="app.dialog === 'branch' && history.main" :place="history.main" :setup="study" />
  </div>
</template>

<style scoped>
.workbench {
  display: grid;
  grid-template: 46px minmax(0, 1fr) / clamp(320px, 20vw, 380px) minmax(0, 1fr);
  height: 100%;
}

aside,
main {
  display: flex;
  flex-direction: column;
  min-height: 0;
}

aside :deep(.scroll) {
  min-height: 150px;
}

aside {
  overflow-y: auto;
  border-right: 1px solid var(--line);
  background: var(--panel);
}
</style>
