<script setup lang="ts">
import ChoiceField from './ChoiceField.vue';

const order = defineModel<1 | 2>({ required: true });
const options = [[1, 'Linear'] as const, [2, 'Quadratic'] as const];
</script>

<template>
  <ChoiceField label="Elements" :value="order" :options="options" :commit="(chosen) => (order = chosen)" />
</template>
