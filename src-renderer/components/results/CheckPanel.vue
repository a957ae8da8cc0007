<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue';
import { causeOf } from '../../api.ts';
import * as format from '../../format.ts';
import { useApp } from '../../stores/app.ts';
import { useCheck } from '../../stores/check.ts';
import { useChecklist } from '../../stores/checklist.ts';
import OrderChoice from '../common/OrderChoice.vue';
import AnalysisFigures from './AnalysisFigures.vue';

const [app, check, checklist] = [useApp(), useCheck(), useChecklist()];

function back(): void {
  check.cancel();
  app.mode = 'setup';
}
</script>

<template>
  <div class="block stack">
    <h2>The part before optimizing</h2>
    <OrderChoice v-model="check.order" />
    <p class="note">
      {{
        check.order === 1
          ? 'Linear elements are quick and somewhat too stiff.'
          : 'Quadratic elements are refined at the stress peaks, and give the figures to rely on.'
      }}
    </p>
  </div>
  <div class="scroll">
    <div v-if="check.busy" class="block row" role="status">
      <LoaderCircle class="spin" /><span class="grow">Analysing…</span>
      <button class="outlined" @click="back">Cancel</button>
    </div>
    <div v-else-if="check.fault" class="block stack">
      <p class="fault" role="alert">{{ causeOf(check.fault) }}</p>
      <button class="outlined" @click="(back(), checklist.lead())">Go to the set-up</button>
    </div>
    <template v-else-if="check.result">
      <div class="block stack">
        <AnalysisFigures :report="check.result.report" />
        <p v-if="check.result.report.limits && check.order === 1" class="note">
          A run is judged on quadratic elements, which use more of each limit.
        </p>
        <p v-for="warning in check.result.report.warnings" :key="warning" class="warning">{{ warning }}</p>
      </div>
      <dl class="block figures">
        <dt>Mesh size</dt>
        <dd>{{ format.number(check.result.report.mesh.size) }} mm</dd>
        <dt>Dihedral angles</dt>
        <dd>{{ format.angles(check.result.report.mesh) }}</dd>
        <dt>Time</dt>
        <dd>{{ format.duration(check.result.report.seconds.total) }}</dd>
      </dl>
    </template>
  </div>
</template>
