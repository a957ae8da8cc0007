<script setup lang="ts">
import { computed } from 'vue';
import type { RunInfo } from '../../../src-shared/api.ts';
import type { IterationFigures, LimitUse } from '../../../src-shared/results.ts';
import { aimOf, volumeFractionOf } from '../../../src-shared/study.ts';
import { bestWithinLimits, limitTitle } from '../../study/goal.ts';
import LineChart from './LineChart.vue';

/** The charts are those of the first run's goal. */
const props = defineProps<{ runs: RunInfo[]; cursor?: number }>();
const emit = defineEmits<{ seek: [iteration: number] }>();

const seriesOf = (read: (figures: IterationFigures) => number | undefined): [number, number][][] =>
  props.runs.map(({ iterations }) =>
    iterations.flatMap((figures): [number, number][] => {
      const value = read(figures);
      return value === undefined ? [] : [[figures.iteration, value]];
    }),
  );

const charts = computed((): InstanceType<typeof LineChart>['$props'][] => {
  const { study, iterations } = props.runs[0];
  const target = 100 * (volumeFractionOf(study.goal) ?? 0);
  const kinds = iterations[0]?.limits ?? [];
  const shared = { flag: bestWithinLimits(props.runs[0])?.iteration, low: kinds.length > (target ? 0 : 1) };
  const [unit, perKg] = iterations[0]?.mass < 2 ? ['g', 1000] : ['kg', 1];
  const dots = iterations.flatMap(({ iteration, limitsVerified }) => (limitsVerified ? iteration : []));
  const uses = kinds.map((kind, i) => {
    const isLike = (one: LimitUse): boolean => limitTitle(one) === limitTitle(kind);
    const place = kinds.slice(0, i).filter(isLike).length;
    const series = seriesOf(({ limits }) => {
      const use = limits?.filter(isLike)[place]?.use;
      return use && 100 * use;
    });
    // A passing spike is cut off, so that the line at 100 % stays readable.
    const top = Math.max(150, ...series.map((points) => points.at(-1)?.[1] ?? 0));
    return {
      ...shared,
      title: `${limitTitle(kind)}${place ? ` (${place + 1})` : ''} used`,
      unit: '%',
      series,
      top,
      target: 100,
      dots,
    };
  });
  if (!target)
    return [{ ...shared, title: 'Mass', unit, series: seriesOf(({ mass }) => perKg * mass) }, ...uses];
  const volumes = seriesOf(({ volumeFraction }) => 100 * volumeFraction);
  return [
    aimOf(study.goal) === 'frequency'
      ? { ...shared, title: 'First frequency', unit: 'Hz', series: seriesOf(({ frequency }) => frequency) }
      : { ...shared, title: 'Compliance', unit: 'N·mm', series: seriesOf(({ compliance }) => compliance) },
    { ...shared, title: 'Volume', unit: '%', series: volumes, top: 100, target },
    ...uses,
  ];
});
</script>

<template>
  <LineChart
    v-for="chart in charts"
    :key="chart.title"
    v-bind="chart"
    :cursor="cursor"
    @seek="emit('seek', $event)"
  />
</template>
