<script setup lang="ts">
import { computed } from 'vue';
import type { CastReport } from '../../../src-shared/casting-results.ts';
import type { Casting } from '../../../src-shared/study.ts';
import * as format from '../../format.ts';
import { directionName } from '../../study/casting.ts';

/** `settings` are those that the check was made with. The slot follows the figures of the mould. */
const props = defineProps<{ report: CastReport; settings?: Casting }>();
const shape = computed(() => props.report.castability);
const seconds = (time: number): string => `${format.number(time, 3)} s`;
</script>

<template>
  <section aria-label="Mould">
    <h3>Mould</h3>
    <dl class="figures">
      <dt>{{ settings?.draw ? 'Draw' : 'Suggested draw' }}</dt>
      <dd>{{ directionName(shape.draw.direction) }}, {{ shape.draw.mould }} mould</dd>
      <dt>Undercut</dt>
      <dd>{{ format.share(shape.undercut.share) }} of the volume</dd>
      <dd v-if="shape.undercut.worst && shape.undercut.share >= 5e-5" class="where">
        {{ format.number(shape.undercut.worst.depth, 3) }} mm deep at
        {{ format.place(shape.undercut.worst.position) }}
      </dd>
      <template v-if="shape.undercut.coredShare">
        <dt>Cored</dt>
        <dd>{{ format.share(shape.undercut.coredShare) }} of the volume</dd>
      </template>
      <template v-if="settings?.draftAngle">
        <dt>Short of {{ settings.draftAngle }}° draft</dt>
        <dd>{{ format.share(shape.draft.shortShare) }} of the area</dd>
      </template>
      <template v-if="settings?.draw">
        <dt>Least undercut</dt>
        <dd>
          {{ format.share(shape.suggestedDraw.undercutShare) }} along
          {{ directionName(shape.suggestedDraw.direction) }}
        </dd>
      </template>
      <dt title="Machined or cored, so they need no draft">Exempt</dt>
      <dd>{{ shape.exempt.map(({ name }) => name).join(', ') || 'nothing' }}</dd>
    </dl>
    <slot />
  </section>

  <section aria-label="Walls">
    <h3>Walls</h3>
    <dl class="figures">
      <template
        v-for="(wall, name) in { Thinnest: shape.walls.least, Thickest: shape.walls.greatest }"
        :key="name"
      >
        <dt>{{ name }}</dt>
        <dd>{{ format.number(wall.thickness, 3) }} mm</dd>
        <dd class="where">at {{ format.place(wall.position) }}</dd>
      </template>
      <template v-if="shape.walls.thin">
        <dt>Under {{ settings?.minWall }} mm</dt>
        <dd>{{ format.share(shape.walls.thin.share) }} of the volume</dd>
      </template>
      <template v-if="shape.walls.thickShare !== undefined">
        <dt>Over {{ settings?.maxWall }} mm</dt>
        <dd>{{ format.share(shape.walls.thickShare) }} of the volume</dd>
      </template>
      <dt>Pieces, enclosed voids</dt>
      <dd>{{ shape.pieces }}, {{ shape.voids.length }}</dd>
    </dl>
  </section>

  <section v-if="report.solidification" aria-label="Freezing">
    <h3>Freezing in {{ report.solidification.process === 'sand' ? 'sand' : 'a die' }}</h3>
    <dl class="figures">
      <dt>Poured at, mould at</dt>
      <dd>
        {{ format.number(report.solidification.pouringTemperature) }} °C,
        {{ format.number(report.solidification.mouldTemperature) }} °C
      </dd>
      <dt>Heat transfer</dt>
      <dd>{{ format.number(report.solidification.heatTransfer) }} W/(m²·K)</dd>
      <dt>Freezing time</dt>
      <dd>{{ seconds(report.freezeTime ?? NaN) }}</dd>
      <template v-for="({ volume, freezeTime, position, fed }, i) in report.hotSpots" :key="i">
        <dt>Hot spot {{ i + 1 }}</dt>
        <dd>solid after {{ seconds(freezeTime) }}{{ fed ? ', fed' : '' }}</dd>
        <dd class="where">{{ format.volume(volume) }} at {{ format.place(position) }}</dd>
      </template>
      <dt>Least Niyama</dt>
      <dd>{{ format.number(report.solidification.niyama.least, 3) }} √(K·s)/mm</dd>
      <dd class="where">at {{ format.place(report.solidification.niyama.position) }}</dd>
    </dl>
  </section>

  <section v-if="report.solidification" aria-label="Feeding">
    <h3>Feeding</h3>
    <dl class="figures">
      <template v-for="(feeder, i) in [...report.feeders, ...report.suggestedFeeders]" :key="i">
        <dt>{{ 'patch' in feeder ? `On ${feeder.patch}` : 'Suggested' }}</dt>
        <dd>Ø {{ format.number(feeder.diameter, 3) }} × {{ format.number(feeder.height, 3) }} mm</dd>
        <dd class="where">at {{ format.place(feeder.position) }}</dd>
      </template>
      <template v-if="report.yield">
        <dt title="The part’s mass over that of the part and its feeders">Yield</dt>
        <dd>{{ format.percent(report.yield) }}</dd>
      </template>
    </dl>
  </section>

  <section v-if="report.residualStress" aria-label="Residual stress">
    <h3>Residual stress, on linear elements</h3>
    <dl class="figures">
      <dt>Peak von Mises</dt>
      <dd>{{ format.number(report.maxResidualStress ?? NaN, 3) }} MPa</dd>
      <dd class="where">at {{ format.place(report.residualStress.position) }}</dd>
      <dt>Principal</dt>
      <dd>
        {{ format.number(report.residualStress.minPrincipal, 3) }} to
        {{ format.number(report.residualStress.maxPrincipal, 3) }} MPa
      </dd>
      <dt>Warping</dt>
      <dd>{{ format.number(report.residualStress.maxDistortion, 3) }} mm</dd>
      <template v-for="{ name, service, combined } in report.residualStress.loadCases" :key="name">
        <dt>With {{ name }}</dt>
        <dd>{{ format.number(combined, 3) }} MPa</dd>
        <dd class="where">
          {{ report.residualStress.measure === 'principal' ? 'modified Mohr' : 'von Mises' }}; the load alone
          gives {{ format.number(service, 3) }} MPa
        </dd>
      </template>
    </dl>
  </section>
</template>
