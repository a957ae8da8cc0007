<script setup lang="ts">
import type { LimitUse } from '../../../src-shared/results.ts';
import { limitKinds } from '../../../src-shared/limit-use.ts';
import * as format from '../../format.ts';
import { limitTitle } from '../../study/goal.ts';
import ExemptPeak from './ExemptPeak.vue';

/** `estimated` limits are the optimizer's forecast of what quadratic elements would give. */
defineProps<{ limits: LimitUse[]; estimated?: boolean }>();
</script>

<template>
  <section
    v-for="({ limit, use, value, allowed, loadCase, position }, i) in limits"
    :key="i"
    :aria-label="limitTitle(limits[i])"
  >
    <h3 class="row">
      <span class="grow">{{ limitTitle(limits[i]) }}{{ estimated ? ', estimated' : '' }}</span>
      <span :class="use <= 1 ? 'good' : 'fault'">{{ format.use(use) }} used</span>
    </h3>
    <dl class="figures">
      <dt>{{ limitKinds[limit].isLeast ? 'Lowest' : limits[i].patch === undefined ? 'Peak' : 'Mean' }}</dt>
      <dd>
        {{ format.number(value) }} {{ limitKinds[limit].isLeast ? 'for' : 'of' }} {{ format.number(allowed) }}
        {{ limitKinds[limit].unit }}
      </dd>
      <dd class="where">{{ loadCase || 'Moves most' }}, at {{ format.place(position) }}</dd>
      <ExemptPeak :of="limits[i]" />
    </dl>
  </section>
</template>
