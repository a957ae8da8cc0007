<script setup lang="ts">
import { computed } from 'vue';
import * as format from '../../format.ts';
import { useCasting } from '../../stores/casting.ts';
import { useDisplay } from '../../stores/display.ts';
import { useFoundry } from '../../stores/foundry.ts';

const [casting, display] = [useCasting(), useDisplay()];
const report = computed(() => casting.result?.report);
const foundry = useFoundry();
</script>

<template>
  <footer v-if="report?.freezeTime && foundry.as === 'part'" class="row" aria-label="Solidification">
    <span class="muted">Solidification</span>
    <input
      type="range"
      class="grow"
      aria-label="Time since pouring"
      min="0"
      max="1"
      step="0.005"
      :value="display.castLook.frozen"
      @input="casting.freeze(($event.target as HTMLInputElement).valueAsNumber)"
    />
    <span class="count">
      {{ format.number(casting.time, 3) }}
      <span class="muted">/ {{ format.number(report.freezeTime, 3) }} s</span>
    </span>
    <span class="divider" />
    <span class="count" role="status">
      {{ format.percent(casting.liquid ? casting.liquid.volume / report.volume : 1) }}
      <span class="muted">not yet solid</span>
    </span>
  </footer>
</template>

<style scoped>
footer {
  gap: 12px;
  height: 45px;
  padding: 8px 14px;
  border-top: 1px solid var(--line);
  background: var(--panel);
}

.count {
  min-width: 96px;
  font-variant-numeric: tabular-nums;
  text-align: right;

  &[role='status'] {
    min-width: 136px;
  }
}
</style>
