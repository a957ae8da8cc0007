<script setup lang="ts">
import type { CastReport } from '../../src-shared/casting-results.ts';
import type { FoundryFigures as Figures } from '../../src-shared/foundry.ts';
import { resolveMaterial } from '../../src-shared/materials.ts';
import type { Study } from '../../src-shared/study.ts';
import FoundryFigures from '../components/casting/FoundryFigures.vue';
import * as format from '../format.ts';
import { castingSummary, practiceFor } from '../study/casting.ts';

const props = defineProps<{ study: Study; figures: Figures; picture: string; cast?: CastReport }>();
const { draw, minWall, process = 'sand' } = props.study.casting ?? {};
const plane = props.cast?.castability.draw.parting ?? draw?.parting;
const flat = Array.isArray(plane) ? `Flat, through ${format.place(plane)}` : 'Flat';
</script>

<template>
  <section class="page">
    <h2>Foundry</h2>
    <img :src="picture" alt="The pattern and the mould" />
    <div class="columns">
      <section>
        <h3>Order</h3>
        <dl class="figures">
          <dt>Alloy, process</dt>
          <dd>{{ resolveMaterial(study.material).name }}, {{ process }}</dd>
          <dt>Mould</dt>
          <dd>{{ castingSummary(study.casting) }}</dd>
          <template v-if="draw?.mould === 'split'">
            <dt>Parting</dt>
            <dd>{{ plane ? flat : 'Follows the part' }}</dd>
          </template>
          <template v-if="minWall">
            <dt>Least wall asked</dt>
            <dd>{{ format.number(minWall) }} mm</dd>
          </template>
          <template v-for="{ patch, diameter, height } in cast?.feeders" :key="patch">
            <dt>Feeder on {{ patch }}</dt>
            <dd>Ø {{ format.number(diameter, 3) }} × {{ format.number(height, 3) }} mm</dd>
          </template>
          <template v-if="cast">
            <dt>Machined</dt>
            <dd>{{ cast.castability.exempt.map(({ name }) => name).join(', ') || 'nothing' }}</dd>
          </template>
        </dl>
      </section>
      <FoundryFigures :figures="figures" />
    </div>
    <p class="note after">
      The mould has no gates, vents or feeders. Values that the study does not give are the usual ones.
      {{ practiceFor(study).source }}
    </p>
  </section>
</template>
