<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Draw } from '../../../src-shared/casting-results.ts';
import { AXES, add, dot, normalize, scale } from '../../../src-shared/vector.ts';
import type { Vec3 } from '../../../src-shared/vector.ts';
import { useDisplay } from '../../stores/display.ts';
import { useStudy } from '../../stores/study.ts';
import { directionName, roundedDirection, setDraw } from '../../study/casting.ts';
import { aimOnSphere, axesOf, mmPerPixel, project, rayThrough } from '../../viewer/camera.ts';
import type { Size } from '../../viewer/camera.ts';
import { palette } from '../../viewer/layer.ts';
import { axisColors } from './axis-colors.ts';

/** The arrow's tip moves on a sphere about the middle of the viewport, so it is always within reach. */
const props = defineProps<{ draw: Omit<Draw, 'parting'>; size: Size }>();
const [display, edits] = [useDisplay(), useStudy()];
const SNAP_DEGREES = 6;
const drag = ref<{ far: boolean }>();

const pixels = computed(() => 0.3 * Math.min(props.size.width, props.size.height));
const radius = computed(() => pixels.value * mmPerPixel(display.view, props.size));
const tipOf = (direction: Vec3): { x: number; y: number } =>
  project(display.view, props.size, add(display.view.target, scale(normalize(direction), radius.value)));

const middle = computed(() => ({ x: props.size.width / 2, y: props.size.height / 2 }));
const arrows = computed(() =>
  (props.draw.mould === 'split' ? [1, -1] : [1]).map((sign) => {
    const { x, y } = tipOf(scale(props.draw.direction, sign));
    const [dx, dy] = [x - middle.value.x, y - middle.value.y];
    return { x, y, angle: (Math.atan2(dy, dx) * 180) / Math.PI, length: Math.hypot(dx, dy) };
  }),
);
const poles = computed(() =>
  AXES.flatMap((axis, k) =>
    [1, -1].map((sign) => {
      const direction = scale(axis, sign);
      return { ...tipOf(direction), direction, name: directionName(direction), color: axisColors[k] };
    }),
  ).filter(({ name }) => name !== directionName(props.draw.direction)),
);

const aim = (direction: Vec3, gesture?: object): void =>
  edits.edit((draft) => setDraw(draft, { direction: roundedDirection(direction, SNAP_DEGREES) }), gesture);

function down(event: PointerEvent): void {
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  drag.value = { far: dot(props.draw.direction, axesOf(display.view).back) < 0 };
}

function move(event: PointerEvent): void {
  if (!drag.value) return;
  const { left, top } = (
    (event.currentTarget as HTMLElement).offsetParent as HTMLElement
  ).getBoundingClientRect();
  const ray = rayThrough(display.view, props.size, event.clientX - left, event.clientY - top, 0);
  aim(aimOnSphere(display.view.target, radius.value, ray, drag.value.far), drag.value);
}
</script>

<template>
  <svg aria-hidden="true">
    <circle :cx="middle.x" :cy="middle.y" :r="pixels" :class="{ active: drag }" />
    <path
      v-for="({ angle, length }, i) in arrows"
      :key="i"
      :transform="`translate(${middle.x} ${middle.y}) rotate(${angle})`"
      :d="`M0 -2.5 H${Math.max(0, length - 34)} v-7 L${Math.max(0, length - 8)} 0 L${Math.max(0, length - 34)} 9.5 v-7 H0 Z`"
      :fill="palette.mould"
      :opacity="i ? 0.45 : 1"
    />
  </svg>
  <button
    v-for="{ name, x, y, direction, color } in poles"
    :key="name"
    class="pole"
    :style="{ left: `${x}px`, top: `${y}px`, background: color }"
    :aria-label="`Draw along ${name}`"
    @click="aim(direction)"
  >
    {{ name }}
  </button>
  <button
    class="tip"
    :style="{ left: `${arrows[0].x}px`, top: `${arrows[0].y}px`, background: palette.mould }"
    aria-label="Draw arrow"
    title="Drag to turn the draw direction"
    tabindex="-1"
    @pointerdown="down"
    @pointermove="move"
    @lostpointercapture="drag = undefined"
  />
</template>

<style scoped>
svg {
  position: absolute;
  width: 100%;
  height: 100%;
  pointer-events: none;
}

path {
  stroke: #fff;
}

circle {
  fill: none;
  stroke: var(--muted);
  stroke-dasharray: 3 5;
  opacity: 0.4;

  &.active {
    opacity: 1;
  }
}

button {
  position: absolute;
  width: 24px;
  min-height: 24px;
  padding: 0;
  border: 1.5px solid #fff;
  border-radius: 50%;
  translate: -50% -50%;

  &:hover {
    scale: 1.15;
  }
}

.pole {
  color: #fff;
  font-size: 10px;
  font-weight: 700;
}

.tip {
  width: 20px;
  min-height: 20px;
  cursor: grab;
  touch-action: none;
}
</style>
