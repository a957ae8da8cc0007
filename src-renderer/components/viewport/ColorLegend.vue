<script setup lang="ts">
import { Lock, LockOpen } from '@lucide/vue';
import { InputError } from '../../../src-shared/errors.ts';
import * as format from '../../format.ts';
import { useDisplay } from '../../stores/display.ts';
import { useScene } from '../../stores/scene.ts';
import { colorStops } from '../../viewer/color-map.ts';
import { LINEAR_NOTE, toDrawn } from '../../viewer/fields.ts';
import type { Legend } from '../../viewer/fields.ts';
import type { Range } from '../../viewer/layer.ts';
import IconButton from '../common/IconButton.vue';
import QuantityField from '../common/QuantityField.vue';

defineProps<{ legend: Legend }>();
const [display, scene] = [useDisplay(), useScene()];

function setEnd(end: number, value: number): void {
  if (!scene.coloring) return;
  const { field, range } = scene.coloring;
  const next = range.with(end, toDrawn(value, field, scene.yieldStrength)) as Range;
  if (!(next[0] < next[1] && Number.isFinite(next[1]))) throw new InputError('This passes the other end.');
  display.lockedRange = next;
}
</script>

<template>
  <section class="floating" aria-label="Legend">
    <header class="row">
      <p class="grow">
        {{ legend.title }}<span v-if="legend.unit" class="muted">, {{ legend.unit }}</span>
      </p>
      <IconButton
        :icon="display.lockedRange ? Lock : LockOpen"
        label="Lock the range"
        :pressed="!!display.lockedRange"
        @click="display.lockedRange = display.lockedRange ? undefined : scene.coloring?.range"
      />
    </header>
    <div class="scale">
      <span class="bar" :style="{ background: `linear-gradient(to top, ${colorStops.join()})` }" />
      <ul>
        <li v-for="(tick, i) in legend.ticks" :key="i">
          <QuantityField
            v-if="display.lockedRange && (i === 0 || i === legend.ticks.length - 1)"
            :label="i ? 'Dark end' : 'Bright end'"
            prefix=""
            :unit="legend.unit"
            :value="Number(tick.toPrecision(3))"
            :commit="(value) => setEnd(i ? 0 : 1, value)"
          />
          <template v-else>{{ legend.open && !i ? '≥ ' : '' }}{{ format.number(tick, 3) }}</template>
        </li>
      </ul>
    </div>
    <p
      v-if="legend.linear"
      class="muted"
      title="They miss stress peaks. Judge the part on quadratic elements."
    >
      {{ LINEAR_NOTE }}
    </p>
  </section>
</template>

<style scoped>
section {
  position: absolute;
  top: 58px;
  right: 10px;
  width: 122px;
  padding: 6px 4px 6px 10px;
  font-size: 12px;
}

header {
  gap: 0;
  font-weight: 500;
  line-height: 1.25;
}

.scale {
  display: flex;
  gap: 8px;
  margin: 4px 4px 0 0;
}

.bar {
  flex: none;
  width: 12px;
  margin: 14px 0;
  border-radius: 3px;
}

ul {
  display: grid;
  flex: 1;
  gap: clamp(0px, 5vh - 36px, 20px);
  font-variant-numeric: tabular-nums;
}

li {
  display: grid;
  align-items: center;
  min-height: 28px;
}
</style>
