<script setup lang="ts">
import { computed } from 'vue';
import { useEditor } from '../../stores/editor.ts';
import { loadKinds } from '../../study/items.ts';
import type { ToolKind } from '../../study/items.ts';
import { palette } from '../../viewer/layer.ts';
import { icons } from './icons.ts';

const editor = useEditor();
/** Each tool's name, and what to do with it. */
const tools: Record<ToolKind, [name: string, help: string]> = {
  fixed: ['Fixed', 'Click a face to hold it'],
  bolt: ['Bolt', 'Click a hole to hold it, with a seat for the washer and a way for the tool'],
  pin: ['Pin', 'Click a bore that may turn on its pin'],
  slide: ['Slide', 'Click a face that may slide without friction'],
  ball: ['Ball joint', 'Click a face that may turn any way about its centre'],
  spring: ['Spring', 'Click a face that rests on something soft'],
  force: ['Force', 'Click a face to push or pull it'],
  pressure: ['Pressure', 'Click a face to press on it'],
  moment: ['Moment', 'Click a face to twist it'],
  bearing: ['Bearing', 'Click the bore that a pin presses in'],
  fluid: ['Fluid', 'Click a face that holds back a liquid'],
  acceleration: ['Gravity', 'Load the whole part by an acceleration'],
  rotation: ['Spin', 'Click the bore or the shaft that the part turns round'],
  temperatureChange: ['Heat', 'Warm or cool the whole part'],
  mass: ['Mass', 'Click the face that carries a mass'],
  keep: ['Keep', 'Click where material must stay'],
  avoid: ['Avoid', 'Click where no material may be'],
};
const groups: ToolKind[][] = [
  ['fixed', 'bolt', 'pin', 'slide', 'ball', 'spring'],
  Object.keys(loadKinds) as ToolKind[],
  ['mass', 'keep', 'avoid'],
];
const colorOf = (kind: ToolKind, group: number): string =>
  [palette.support, palette.load][group] ?? palette[kind as 'mass' | 'keep' | 'avoid'];

const prompt = computed(() => {
  if (editor.tool) return tools[editor.tool][1];
  if (editor.refusal && !editor.hovered) return editor.refusal;
  if (editor.draw) return 'Drag the arrow, or click a face to draw along its normal or its axis';
  if (editor.growing !== undefined) return 'Click faces to add or remove them. Esc finishes';
  return editor.item?.shape && 'Drag the handles to move and size it. Esc finishes';
});
</script>

<template>
  <div class="floating row tools" role="toolbar" aria-label="Add">
    <div v-for="(kinds, group) in groups" :key="group" class="row">
      <span v-if="group" class="divider" />
      <button
        v-for="kind in kinds"
        :key="kind"
        :title="tools[kind][1]"
        :aria-pressed="editor.tool === kind"
        @click="editor.take(kind)"
      >
        <component :is="icons[kind]" :color="colorOf(kind, group)" />{{ tools[kind][0] }}
      </button>
    </div>
  </div>
  <p v-if="prompt" class="prompt" role="status">{{ prompt }}</p>
</template>

<style scoped>
.tools {
  flex-wrap: wrap;
  justify-content: center;
  gap: 2px;
  padding: 4px;

  > div {
    gap: 0;
  }

  button {
    flex-direction: column;
    gap: 2px;
    min-width: 44px;
    padding: 5px 4px 3px;
    font-size: 11px;
    font-weight: 500;
  }

  svg {
    width: 19px;
    height: 19px;
  }
}

p.prompt {
  padding: 3px 12px;
  border-radius: 12px;
  background: var(--text);
  color: var(--panel);
  font-size: 12px;
  pointer-events: none;
}
</style>
