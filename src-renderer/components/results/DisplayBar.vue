<script setup lang="ts">
import {
  ArrowLeftRight,
  AudioWaveform,
  Ghost,
  Grid3x3,
  LoaderCircle,
  RefreshCw,
  Slice,
  Spline,
} from '@lucide/vue';
import { computed } from 'vue';
import * as format from '../../format.ts';
import { useApp } from '../../stores/app.ts';
import { useDesigns } from '../../stores/designs.ts';
import { useDisplay } from '../../stores/display.ts';
import { useScene } from '../../stores/scene.ts';
import { resultFields } from '../../viewer/fields.ts';
import IconButton from '../common/IconButton.vue';
import QuantityField from '../common/QuantityField.vue';

const [app, designs, display, scene] = [useApp(), useDesigns(), useDisplay(), useScene()];
const switches = [
  { key: 'deformed', icon: Spline, name: 'Deformed', help: 'Show the deformed shape' },
  { key: 'ghost', icon: Ghost, name: 'Ghost', help: 'Show the design space' },
  { key: 'edges', icon: Grid3x3, name: 'Mesh', help: 'Show the edges of the mesh' },
  { key: 'cut', icon: Slice, name: 'Section', help: 'Cut the part open to show its tetrahedra' },
  { key: 'remeshed', icon: RefreshCw, name: 'Remeshed', help: 'Show in orange what this iteration remeshed' },
] as const;
const offered = computed(() => switches.filter(({ key }) => key !== 'remeshed' || app.mode === 'results'));

const field = computed({
  get: () => scene.coloring?.field,
  set: (chosen) => Object.assign(display.look, { field: chosen, remeshed: false }),
});
const loadCase = computed({ get: () => scene.loadCase, set: (index) => (display.loadCase = index) });
</script>

<template>
  <div class="floating row bar" role="toolbar" aria-label="Display">
    <select v-model="field" aria-label="Result">
      <option :value="undefined">Shape only</option>
      <option
        v-for="({ title }, key) in resultFields"
        :key="key"
        :value="key"
        :disabled="scene.missingFields.includes(key)"
      >
        {{ title }}
      </option>
    </select>
    <select v-if="scene.loadCases.length > 1" v-model="loadCase" aria-label="Load case">
      <option v-for="(name, i) in scene.loadCases" :key="name" :value="i">{{ name }}</option>
    </select>
    <span class="divider" />
    <button
      v-for="{ key, icon, name, help } in offered"
      :key="key"
      :title="help"
      :aria-pressed="display.look[key]"
      @click="display.look[key] = !display.look[key]"
    >
      <component :is="icon" />{{ name }}
    </button>
    <IconButton :icon="AudioWaveform" label="Vibration and buckling" @click="app.dialog = 'modes'" />
  </div>
  <div v-if="display.look.deformed || display.look.cut" class="floating row bar">
    <div v-if="display.look.deformed" class="row scale">
      <span class="note">Deformation</span>
      <QuantityField
        label="Deformation scale"
        prefix="×"
        unit=""
        :value="display.deformScale ?? scene.fittingScale"
        :commit="(factor) => (display.deformScale = factor)"
        :clear="() => (display.deformScale = undefined)"
      />
    </div>
    <template v-if="display.plane">
      <span v-if="display.look.deformed" class="divider" />
      <div class="segments" role="group" aria-label="Section axis">
        <button
          v-for="(name, axis) in ['X', 'Y', 'Z']"
          :key="name"
          :aria-pressed="display.section.axis === axis"
          @click="display.section.axis = axis"
        >
          {{ name }}
        </button>
      </div>
      <input
        v-model.number="display.section.share"
        type="range"
        min="0"
        max="1"
        step="0.005"
        aria-label="Section position"
      />
      <span class="note at"
        >{{ format.number(display.plane.offset * (display.section.flipped ? -1 : 1), 3) }} mm</span
      >
      <IconButton
        :icon="ArrowLeftRight"
        label="Keep the other side"
        @click="display.section.flipped = !display.section.flipped"
      />
      <span v-if="designs.meshing" class="note row" role="status"
        ><LoaderCircle class="spin" />Meshing the inside…</span
      >
    </template>
  </div>
</template>

<style scoped>
.scale {
  padding-left: 6px;
}

.scale :deep(.field) {
  width: 84px;
}

.at {
  min-width: 64px;
  text-align: right;
}
</style>
