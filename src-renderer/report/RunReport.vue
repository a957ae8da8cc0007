<script setup lang="ts">
import type { FoundryView, RunInfo } from '../../src-shared/api.ts';
import type { CastReport } from '../../src-shared/casting-results.ts';
import { resolveMaterial } from '../../src-shared/materials.ts';
import type { AnalysisReport, IterationFigures } from '../../src-shared/results.ts';
import CastFigures from '../components/casting/CastFigures.vue';
import AnalysisFigures from '../components/results/AnalysisFigures.vue';
import IterationSummary from '../components/results/IterationSummary.vue';
import LimitFigures from '../components/results/LimitFigures.vue';
import QualityHistogram from '../components/results/QualityHistogram.vue';
import RunCharts from '../components/results/RunCharts.vue';
import * as format from '../format.ts';
import { castingSummary } from '../study/casting.ts';
import { goalSummary, bestWithinLimits, noneWithinLimits, superlative } from '../study/goal.ts';
import { inFull, itemsOf } from '../study/items.ts';
import { materialProperties } from '../study/material-properties.ts';
import FoundryPage from './FoundryPage.vue';
import { runWarnings } from './warnings.ts';

/** The pictures are data URLs: an overview, one for each load case, and the maps. */
const props = defineProps<{
  run: RunInfo;
  last: IterationFigures;
  overview: string;
  pictures: string[];
  casting?: { report: CastReport; pictures: string[] };
  errorMap?: { report: AnalysisReport; pictures: string[] };
  foundry?: FoundryView & { picture: string };
}>();
const { study, result, branchedFrom } = props.run;
const material = resolveMaterial(study.material);
const items = itemsOf(study);
const warnings = [
  ...new Set(
    [
      runWarnings(props.run),
      props.casting?.report.warnings ?? [],
      props.errorMap?.report.warnings ?? [],
      props.foundry?.warnings ?? [],
    ].flat(),
  ),
];
/** A run that did not finish, or one of an older release, has no refined analysis of its own. */
const isRefinedAnew = props.errorMap?.report.solver.unknowns !== result?.verification?.solver.unknowns;
const best = bestWithinLimits(props.run);
const exempted = study.goal?.exempt;
const today = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long' }).format();
</script>

<template>
  <header>
    <h1>{{ study.name }}</h1>
    <p class="note">
      Fettle report, {{ today }}. Run {{ run.id
      }}<template v-if="branchedFrom"
        >, branched from run {{ branchedFrom.run }} at iteration {{ branchedFrom.iteration }}</template
      >.
    </p>
    <p>
      <b>{{ format.stateNames[run.state] }}.</b> {{ result?.reason ?? run.failure }} After
      {{ format.count(last.iteration, 'iteration') }} the part fills
      {{ format.percent(last.volumeFraction) }} of the design space and weighs
      {{ format.mass(result?.verification?.mass ?? last.mass) }}.
    </p>
  </header>
  <img :src="overview" alt="The design space and the optimized part" />

  <h2>{{ result?.verification ? 'Verified figures' : 'Figures, not verified' }}</h2>
  <div v-if="result?.verification" class="columns"><AnalysisFigures :report="result.verification" /></div>
  <template v-else>
    <p class="warning">
      These come from the optimizer’s linear elements, which are too stiff and understate stress.
    </p>
    <div class="columns">
      <IterationSummary :sides="[last]" />
      <LimitFigures v-if="last.limits" :limits="last.limits" :estimated="!last.limitsVerified" />
    </div>
  </template>
  <p v-if="result?.verification?.strength?.exempt" class="note after">
    The safety factor leaves out what is within a cell of the singular edge of a support or load<template
      v-if="exempted?.length"
      >, and the layers under {{ exempted.join(', ') }}</template
    >. The exempt peak is the highest stress there.
  </p>

  <template v-if="errorMap">
    <h2>Refined stress and its error</h2>
    <div v-if="isRefinedAnew" class="columns"><AnalysisFigures :report="errorMap.report" /></div>
    <img
      v-for="(picture, i) in errorMap.pictures"
      :key="i"
      class="after"
      :src="picture"
      alt="Stress and its estimated error"
    />
  </template>

  <h2>Warnings</h2>
  <p v-for="warning in warnings" :key="warning" class="warning">{{ warning }}</p>
  <p v-if="!warnings.length">None.</p>

  <h2>Set-up</h2>
  <div class="columns">
    <dl class="figures">
      <dt>Material</dt>
      <dd>{{ material.name }}</dd>
      <template v-for="{ key, label, unit } in materialProperties" :key="key">
        <dt>{{ label }}</dt>
        <dd>{{ material[key] === undefined ? 'not given' : `${format.number(material[key])} ${unit}` }}</dd>
      </template>
    </dl>
    <dl class="figures">
      <dt>Goal</dt>
      <dd>{{ goalSummary(study.goal) }}</dd>
      <dt>Casting</dt>
      <dd>{{ castingSummary(study.casting) }}</dd>
      <template v-if="study.casting?.residualStress">
        <dt>Residual stress</dt>
        <dd>Counts against the safety factor</dd>
      </template>
      <template v-for="(entry, i) in study.symmetry" :key="i">
        <dt>{{ 'axis' in entry ? `${entry.repeats} repeats` : 'Symmetry plane' }}</dt>
        <dd v-if="'axis' in entry">
          Round {{ format.vector(entry.axis) }} through {{ format.place(entry.point) }}
        </dd>
        <dd v-else>Through {{ format.place(entry.point) }}, normal {{ format.vector(entry.normal) }}</dd>
      </template>
      <template v-for="({ patch, max, direction, loadCase }, i) in study.goal?.displacements" :key="i">
        <dt>Limit on {{ patch }}</dt>
        <dd>
          {{ format.number(max) }} mm{{ direction ? ` along ${format.vector(direction)}` : ''
          }}{{ loadCase ? ` in ${loadCase}` : '' }}
        </dd>
      </template>
      <dt>Mesh size</dt>
      <dd>{{ format.number(last.mesh.size) }} mm</dd>
      <template v-for="item in items.filter(({ loadCase }) => loadCase === undefined)" :key="item.key">
        <dt>{{ item.title }}</dt>
        <dd>{{ inFull(item) }}</dd>
      </template>
    </dl>
  </div>
  <section v-for="({ name, weight, supports, inertiaRelief }, i) in study.loadCases" :key="name" class="case">
    <h3>{{ name }}{{ weight === undefined ? '' : `, weight ${weight}` }}</h3>
    <p v-if="supports">It has {{ supports.length ? 'supports of its own' : 'no support' }}.</p>
    <p v-if="inertiaRelief">The part’s inertia balances the loads.</p>
    <p v-for="item in items.filter(({ loadCase }) => loadCase === i)" :key="item.key">
      {{ inFull(item) }}{{ item.patch === undefined ? '' : ` on ${item.patch}` }}
    </p>
    <img :src="pictures[i]" :alt="`Loads and stress in ${name}`" />
  </section>

  <template v-if="casting">
    <h2>Casting</h2>
    <p v-for="sentence in casting.report.castability.unmet" :key="sentence" class="fault">
      Not met: {{ sentence }}
    </p>
    <p v-if="!study.casting">
      The run had no casting constraints. The check uses the draw with the least undercut.
    </p>
    <p v-else-if="!casting.report.castability.unmet.length">Every casting constraint is met.</p>
    <div class="columns"><CastFigures :report="casting.report" :settings="study.casting" /></div>
    <img v-for="(picture, i) in casting.pictures" :key="i" class="after" :src="picture" alt="Casting maps" />
    <p class="note">
      The mould starts full, at one temperature. Filling, chills, yielding and heat treatment are not
      modelled, and the residual stress has not been compared with measurements on castings.
    </p>
  </template>

  <FoundryPage
    v-if="foundry"
    :study="study"
    :figures="foundry.figures"
    :picture="foundry.picture"
    :cast="casting?.report"
  />

  <h2>Convergence and mesh</h2>
  <p v-if="best">
    The {{ superlative(study.goal).toLowerCase() }} design within the limits is iteration
    {{ best.iteration }}, {{ best.limitsVerified ? 'verified' : 'by estimate' }}. It is ringed in the charts.
    Dots are verified iterations; the rest are estimates.
  </p>
  <p v-else-if="last.limits" class="warning">{{ noneWithinLimits(run) }}</p>
  <div class="columns">
    <RunCharts :runs="[run]" :cursor="last.iteration" />
    <QualityHistogram :bins="last.mesh.dihedralHistogram" />
  </div>

  <details>
    <summary>The study file</summary>
    <pre>{{ JSON.stringify(study, null, 2) }}</pre>
  </details>
</template>
