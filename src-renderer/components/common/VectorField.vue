<script setup lang="ts">
import type { Vec3 } from '../../../src-shared/vector.ts';
import type { Unit } from '../../../src-shared/quantity.ts';
import QuantityField from './QuantityField.vue';

defineProps<{ label: string; value: Vec3; unit: Unit; commit: (value: Vec3) => void }>();
</script>

<template>
  <div class="vector">
    <span class="note">{{ label }}{{ unit && `, ${unit}` }}</span>
    <QuantityField
      v-for="(axis, k) in ['X', 'Y', 'Z']"
      :key="axis"
      :label="`${label} ${axis}`"
      :prefix="axis"
      :value="value[k]"
      :unit="unit"
      :commit="(entry) => commit(value.with(k, entry) as Vec3)"
    />
  </div>
</template>

<style scoped>
.vector {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 4px;

  > .note {
    grid-column: 1 / -1;
  }
}

/* Three fields leave no room for the unit in each; the caption has it. */
.vector :deep(input + .note) {
  display: none;
}
</style>
