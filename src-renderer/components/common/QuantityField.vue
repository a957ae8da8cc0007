<script setup lang="ts">
import { InputError } from '../../../src-shared/errors.ts';
import { fieldText, parseQuantity } from '../../../src-shared/quantity.ts';
import type { Unit } from '../../../src-shared/quantity.ts';
import TextField from './TextField.vue';

/** With `clear` the field may be left empty. `range` holds the ends, themselves refused, of what makes sense. */
const props = defineProps<{
  label: string;
  value: number | undefined;
  unit: Unit;
  commit: (value: number) => void;
  clear?: () => void;
  range?: [number, number];
}>();

function take(text: string): void {
  const { unit, range, clear, commit } = props;
  if (clear && !text.trim()) return clear();
  const value = parseQuantity(text, unit);
  const show = (limit: number): string => `${fieldText(limit, unit)} ${unit}`.trim();
  if (range && value <= range[0]) throw new InputError(`Must be above ${show(range[0])}.`);
  if (range && value >= range[1]) throw new InputError(`Must be below ${show(range[1])}.`);
  commit(value);
}
</script>

<template>
  <TextField
    :label="label"
    :unit="unit"
    :value="value === undefined ? '' : fieldText(value, unit)"
    :commit="take"
  />
</template>
