<script setup lang="ts">
import { onMounted, ref } from 'vue';
import type { SolidView } from '../../src-shared/api.ts';
import { add, boundsOf } from '../../src-shared/vector.ts';
import * as format from '../format.ts';
import { homeView } from '../viewer/camera.ts';
import { legendOf } from '../viewer/fields.ts';
import { shadedOnce } from '../viewer/geometry.ts';
import { palette } from '../viewer/layer.ts';
import type { Range } from '../viewer/layer.ts';
import { drawPictures } from '../viewer/picture.ts';
import ModalDialog from './common/ModalDialog.vue';

/** The checks of a STEP solid that has been saved. */
const props = defineProps<{ solid: SolidView }>();
const emit = defineEmits<{ close: [] }>();
const { figures, map, warnings } = props.solid;
const picture = ref<string>();

onMounted(async () => {
  const { min, max } = boundsOf(map.positions);
  const bounds = { min: add(min, map.origin), max: add(max, map.origin) };
  // One spike would leave all the rest in one colour.
  const range: Range = [0, Math.min(figures.deviation, 2 * figures.deviation99)];
  const layers = [
    { key: 'part', geometry: shadedOnce(map), color: palette.part, field: { values: map.deviation, range } },
  ];
  const front = homeView(bounds);
  const back = { ...front, yaw: front.yaw + Math.PI, pitch: -front.pitch };
  const shared = { layers, bounds, size: { width: 420, height: 340 } };
  const sheet = await drawPictures([
    { ...shared, view: front },
    { ...shared, view: back, legend: { ...legendOf('deviation', range, 2), open: true } },
  ]);
  picture.value = sheet.toDataURL('image/png');
});
</script>

<template>
  <ModalDialog title="The STEP solid" wide @close="emit('close')">
    <img v-if="picture" :src="picture" alt="The distance from the design to the solid" />
    <dl class="figures">
      <dt>Faces</dt>
      <dd>{{ figures.faces }}, of which {{ figures.exactFaces }} are exact</dd>
      <dt>Openings</dt>
      <dd>{{ figures.genus }}</dd>
      <dt>Volume against the design</dt>
      <dd>{{ format.percent(1 + figures.volumeError) }}</dd>
      <dt>99% of the surface within</dt>
      <dd>{{ format.number(figures.deviation99, 2) }} mm</dd>
      <dt>Greatest deviation</dt>
      <dd>{{ format.number(figures.deviation, 2) }} mm, at {{ format.place(figures.deviationAt) }}</dd>
      <dt>95% of the spline edges bend by under</dt>
      <dd>{{ format.number(figures.kink95, 2) }}°</dd>
    </dl>
    <p v-for="warning in warnings" :key="warning" class="note" role="status">{{ warning }}</p>
  </ModalDialog>
</template>

<style scoped>
img {
  width: 100%;
  border-radius: 8px;
}
</style>
