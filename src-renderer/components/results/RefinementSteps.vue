<script setup lang="ts">
import { governingCase } from '../../../src-shared/refinement.ts';
import type { AnalysisReport } from '../../../src-shared/results.ts';
import * as format from '../../format.ts';

/** The peak of each step is that of the load case which is highest on the last mesh. */
defineProps<{ refinement: NonNullable<AnalysisReport['refinement']> }>();
</script>

<template>
  <section>
    <h3>Refinement, to {{ format.share(refinement.accuracy) }}</h3>
    <table class="list" aria-label="Refinement steps">
      <thead>
        <tr>
          <th>Unknowns</th>
          <th>Finest<br />mm</th>
          <th>Peak<br />MPa</th>
          <th>Error<br />%</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ unknowns, finestSize, peaks }, step) in refinement.steps" :key="step">
          <td>{{ format.number(unknowns) }}</td>
          <td>{{ format.number(finestSize, 2) }}</td>
          <td>{{ format.number(peaks[governingCase(refinement.steps)].value) }}</td>
          <td>{{ (100 * peaks[governingCase(refinement.steps)].error).toFixed(1) }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
table.list tbody tr {
  pointer-events: none;
}
</style>
