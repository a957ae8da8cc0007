<script setup lang="ts">
import { computed, ref } from 'vue';
import * as format from '../../format.ts';
import { runWarnings } from '../../report/warnings.ts';
import { useHistory } from '../../stores/history.ts';
import type { Place } from '../../stores/history.ts';
import AnalysisFigures from './AnalysisFigures.vue';
import IterationSummary from './IterationSummary.vue';
import IterationTable from './IterationTable.vue';
import BestNote from './BestNote.vue';
import LimitFigures from './LimitFigures.vue';
import QualityHistogram from './QualityHistogram.vue';
import RunCharts from './RunCharts.vue';
import RunStatus from './RunStatus.vue';

const props = defineProps<{ place: Place }>();
const history = useHistory();
const tabs = ['Figures', 'Iterations', 'Quality'] as const;
const tab = ref<(typeof tabs)[number]>('Figures');

const charted = computed(() => [...new Set(history.places.map(({ run }) => run))]);
const sides = computed(() => history.places.flatMap(({ figures }) => figures ?? []));
/** The verification is of the last design, so it is shown with that one alone. */
const verification = computed(() => {
  const { run, figures } = props.place;
  return sides.value.length === 1 && figures === run.iterations.at(-1) ? run.result?.verification : undefined;
});
</script>

<template>
  <RunStatus :run="place.run" />
  <template v-if="place.figures">
    <div class="block charts">
      <RunCharts :runs="charted" :cursor="place.figures.iteration" @seek="history.seek" />
      <BestNote v-if="place.figures.limits" :run="place.run" @seek="history.seek" />
    </div>
    <div class="segments tabs">
      <button v-for="name in tabs" :key="name" :aria-pressed="tab === name" @click="tab = name">
        {{ name }}
      </button>
    </div>
    <div class="scroll">
      <div v-if="tab === 'Figures'" class="page stack">
        <template v-if="verification">
          <h2>Verified on quadratic elements</h2>
          <AnalysisFigures :report="verification" />
        </template>
        <template v-else>
          <template v-if="place.figures.limits && sides.length === 1">
            <h2 v-if="place.figures.limitsVerified">Limits, verified on quadratic elements</h2>
            <LimitFigures :limits="place.figures.limits" :estimated="!place.figures.limitsVerified" />
          </template>
          <h2>
            {{ sides.length > 1 ? 'Left and right' : `Iteration ${place.figures.iteration}` }}, on linear
            elements
          </h2>
          <IterationSummary :sides="sides" />
        </template>
        <p v-for="warning in runWarnings(place.run)" :key="warning" class="warning">{{ warning }}</p>
      </div>
      <IterationTable
        v-else-if="tab === 'Iterations'"
        :iterations="place.run.iterations"
        :cursor="place.figures.iteration"
        @seek="history.seek"
      />
      <div v-else class="page stack">
        <QualityHistogram :bins="place.figures.mesh.dihedralHistogram" />
        <dl class="figures">
          <dt>Angles</dt>
          <dd>{{ format.angles(place.figures.mesh) }}</dd>
          <dt>Elements</dt>
          <dd>{{ format.number(place.figures.mesh.elements) }}</dd>
          <dt>Mesh size</dt>
          <dd>{{ format.number(place.figures.mesh.size) }} mm</dd>
          <dt>Reused from the last mesh</dt>
          <dd>{{ format.percent(place.figures.mesh.reusedFraction) }}</dd>
        </dl>
      </div>
    </div>
  </template>
</template>

<style scoped>
.charts {
  display: grid;
  gap: 4px;
  padding-block: 10px 4px;
}

.tabs {
  margin: 8px 12px 4px;
}

.page {
  gap: 8px;
  padding: 8px 14px 12px;
}
</style>
