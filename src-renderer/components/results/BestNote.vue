<script setup lang="ts">
import { Circle } from '@lucide/vue';
import { computed } from 'vue';
import type { RunInfo } from '../../../src-shared/api.ts';
import { bestWithinLimits, noneWithinLimits, superlative } from '../../study/goal.ts';

const props = defineProps<{ run: RunInfo }>();
const emit = defineEmits<{ seek: [iteration: number] }>();
const best = computed(() => bestWithinLimits(props.run));
</script>

<template>
  <button
    v-if="best"
    :title="`Show iteration ${best.iteration}. Dots in the charts are verified iterations; the rest are estimates.`"
    @click="emit('seek', best.iteration)"
  >
    <Circle class="good" />
    <span class="grow">{{ superlative(run.study.goal) }} within limits</span>
    <span class="note">
      Iteration {{ best.iteration }}, {{ best.limitsVerified ? 'verified' : 'estimated' }}
    </span>
  </button>
  <p v-else class="warning">{{ noneWithinLimits(run) }}</p>
</template>

<style scoped>
button {
  gap: 5px;
  min-height: 24px;
  margin: 0 -6px;
  padding: 0 6px;
  font-size: 12px;
  text-align: left;
  white-space: nowrap;
}

svg.lucide {
  width: 12px;
  stroke-width: 3.5;
}
</style>
