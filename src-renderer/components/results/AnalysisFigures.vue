<script setup lang="ts">
import { describeLeftOut } from '../../../src-shared/refinement.ts';
import type { AnalysisReport } from '../../../src-shared/results.ts';
import { scale } from '../../../src-shared/vector.ts';
import * as format from '../../format.ts';
import ExemptPeak from './ExemptPeak.vue';
import LimitFigures from './LimitFigures.vue';
import RefinementSteps from './RefinementSteps.vue';

defineProps<{ report: AnalysisReport }>();

const rounded = (vector: number[], decimals: number): string =>
  format.vector(vector.map((x) => Number(x.toFixed(decimals))));
</script>

<template>
  <dl class="figures">
    <dt>Mass</dt>
    <dd>{{ format.mass(report.mass) }}</dd>
    <dt>Compliance</dt>
    <dd data-testid="compliance">{{ format.number(report.compliance, 5) }} N·mm</dd>
    <template v-if="report.refinement">
      <dt>Its estimated error</dt>
      <dd>{{ format.percent(report.refinement.complianceError) }}</dd>
    </template>
    <dt>Elements</dt>
    <dd>{{ format.number(report.mesh.elements) }} {{ report.order === 2 ? 'quadratic' : 'linear' }}</dd>
    <template v-if="report.mesh.leftOut">
      <dt>Left out</dt>
      <dd>{{ format.number(report.mesh.leftOut.size, 2) }} mm</dd>
      <dd class="where">{{ describeLeftOut(report.mesh.leftOut) }}</dd>
    </template>
    <template v-if="report.safetyFactor && report.strength">
      <dt>Safety factor</dt>
      <dd data-testid="safety-factor" :class="{ fault: report.safetyFactor < 1 }">
        {{ format.number(report.safetyFactor, 3) }}
      </dd>
      <dd class="where">
        {{ format.number(report.strength.value) }} MPa in {{ report.strength.loadCase }}, at
        {{ format.place(report.strength.position) }}
      </dd>
      <ExemptPeak v-if="!report.limits?.some(({ exempt }) => exempt)" :of="report.strength" />
    </template>
  </dl>
  <LimitFigures v-if="report.limits" :limits="report.limits" />
  <section v-if="report.frequencies">
    <h3>Natural frequencies</h3>
    <dl class="figures">
      <template v-for="(frequency, n) in report.frequencies" :key="n">
        <dt>Mode {{ n + 1 }}</dt>
        <dd>{{ format.number(frequency) }} Hz</dd>
      </template>
    </dl>
  </section>
  <section v-for="loadCase in report.loadCases" :key="loadCase.name">
    <h3>{{ loadCase.name }}</h3>
    <dl class="figures">
      <template v-if="report.loadCases.length > 1">
        <dt>Compliance</dt>
        <dd>{{ format.number(loadCase.compliance) }} N·mm</dd>
      </template>
      <dt>Largest displacement</dt>
      <dd>{{ format.number(loadCase.maxDisplacement) }} mm</dd>
      <dt>Peak von Mises stress</dt>
      <dd>{{ format.number(loadCase.maxVonMises) }} MPa</dd>
      <template v-if="loadCase.peak.atSupportEdge">
        <dt>Clear of supports</dt>
        <dd>{{ format.number(loadCase.maxVonMisesClearOfSupports) }} MPa</dd>
      </template>
      <template v-if="loadCase.judgedPeak && loadCase.stressError !== undefined">
        <dt title="The highest stress but for the singular edges of supports and loads">Judged peak</dt>
        <dd data-testid="judged-peak" :class="{ warning: loadCase.judgedPeak.singular }">
          {{ format.number(loadCase.judgedPeak.value) }} MPa{{
            loadCase.judgedPeak.singular ? ', singular' : ` ± ${format.percent(loadCase.stressError)}`
          }}
        </dd>
      </template>
      <template v-if="loadCase.safetyFactor && (report.loadCases.length > 1 || !report.strength)">
        <dt>{{ report.strength ? 'Factor in this case' : 'Factor at the peak' }}</dt>
        <dd :class="{ fault: loadCase.safetyFactor < 1 }">{{ format.number(loadCase.safetyFactor, 3) }}</dd>
      </template>
      <template v-if="loadCase.bucklingFactor !== undefined">
        <dt title="An upper bound: a real part buckles sooner">Buckling factor</dt>
        <dd :class="{ fault: (loadCase.bucklingFactor ?? Infinity) < 1 }">
          {{ loadCase.bucklingFactor ? format.number(loadCase.bucklingFactor, 3) : 'none' }}
        </dd>
      </template>
      <dt>Reaction</dt>
      <dd>{{ rounded(loadCase.reaction, 2) }} N</dd>
      <template v-for="({ patch, force, moment }, i) in loadCase.supports" :key="i">
        <dt>At {{ patch }}</dt>
        <dd>{{ rounded(force, 1) }} N</dd>
        <dd v-if="moment" class="where">and {{ rounded(scale(moment, 1e-3), 2) }} N·m about its centre</dd>
      </template>
    </dl>
  </section>
  <RefinementSteps v-if="report.refinement" :refinement="report.refinement" />
</template>
