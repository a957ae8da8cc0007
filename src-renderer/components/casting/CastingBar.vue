<script setup lang="ts">
import { Cylinder, Flame, SquareSplitVertical } from '@lucide/vue';
import { computed } from 'vue';
import { handOverNames, handOvers } from '../../../src-shared/foundry.ts';
import { useCasting } from '../../stores/casting.ts';
import { useDisplay } from '../../stores/display.ts';
import { useFoundry } from '../../stores/foundry.ts';
import { castValues } from '../../viewer/cast-scene.ts';
import { castFields } from '../../viewer/fields.ts';

const [casting, display, foundry] = [useCasting(), useDisplay(), useFoundry()];
const look = display.castLook;
const field = computed({
  get: () => casting.coloring?.field,
  set: (chosen) => Object.assign(look, { field: chosen, frozen: 0 }),
});
const loadCase = computed({ get: () => casting.loadCase, set: (index) => (display.loadCase = index) });
</script>

<template>
  <div v-if="casting.result" class="floating row bar" role="toolbar" aria-label="Display">
    <select v-model="foundry.as" aria-label="Body">
      <option
        v-for="body in handOvers"
        :key="body"
        :value="body"
        :disabled="body === 'mould' && !casting.settings?.draw"
      >
        {{ handOverNames[body] }}
      </option>
    </select>
    <label v-if="foundry.as === 'mould'" class="row">
      Open<input v-model.number="foundry.apart" type="range" min="0" max="1" step="0.01" />
    </label>
    <template v-if="foundry.as === 'part'">
      <select v-model="field" aria-label="Map">
        <option :value="undefined">Shape only</option>
        <option
          v-for="({ title }, key) in castFields"
          :key="key"
          :value="key"
          :disabled="!castValues(casting.result.surface, key)"
        >
          {{ title }}
        </option>
      </select>
      <select
        v-if="field === 'combinedStress' && casting.loadCases.length > 1"
        v-model="loadCase"
        aria-label="Load case"
      >
        <option v-for="(name, i) in casting.loadCases" :key="name" :value="i">{{ name }}</option>
      </select>
      <span class="divider" />
      <button
        title="Show the parting line and the draw"
        :aria-pressed="look.parting"
        @click="look.parting = !look.parting"
      >
        <SquareSplitVertical />Parting line
      </button>
      <button
        v-if="casting.result.report.hotSpots"
        title="Show where the metal freezes last"
        :aria-pressed="look.hotSpots"
        @click="look.hotSpots = !look.hotSpots"
      >
        <Flame />Hot spots
      </button>
      <button
        v-if="casting.result.report.hotSpots"
        title="Show the feeders, with the suggested ones"
        :aria-pressed="look.feeders"
        @click="look.feeders = !look.feeders"
      >
        <Cylinder />Feeders
      </button>
    </template>
  </div>
</template>
