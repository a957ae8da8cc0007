<script setup lang="ts">
import { computed } from 'vue';
import type { StudyPath, Support } from '../../../src-shared/study.ts';
import { useStudy } from '../../stores/study.ts';
import { heldBy, newSupport, supportKindOf, supportKinds } from '../../study/supports.ts';
import type { SupportKind } from '../../study/supports.ts';
import CheckField from '../common/CheckField.vue';
import QuantityField from '../common/QuantityField.vue';
import VectorField from '../common/VectorField.vue';

const props = defineProps<{ support: Support; path: StudyPath }>();
const edits = useStudy();
const NOTES: Partial<Record<SupportKind, string>> = {
  pin: 'It pulls as well as it pushes, unlike a pin with play.',
  slide: 'Held along its normal, without friction.',
  ball: 'Its mean displacement is held. It may turn and deform.',
};

const kind = computed(() => supportKindOf(props.support));
const held = computed(() => heldBy(props.support));
const directions = computed(() =>
  kind.value === 'pin' ? ['radial', 'axial', 'tangential'] : ['x', 'y', 'z'],
);
const setSpring = (value: unknown): void => edits.set([...props.path, 'spring'], value);

function choose({ target }: Event): void {
  edits.set(props.path, newSupport((target as HTMLSelectElement).value as SupportKind, props.support.patch));
}

function toggle(direction: string): void {
  const next = directions.value.filter((other) => held.value.includes(other) !== (other === direction));
  edits.set(
    [...props.path, kind.value === 'ball' ? 'pivot' : 'fix'],
    kind.value === 'pin' ? next : next.join(''),
  );
}
</script>

<template>
  <label class="labelled">
    <span>Kind</span>
    <select :value="kind" @change="choose">
      <option v-for="({ title }, key) in supportKinds" :key="key" :value="key">{{ title }}</option>
    </select>
  </label>
  <template v-if="'spring' in support">
    <VectorField
      v-if="Array.isArray(support.spring)"
      label="Stiffness"
      unit="N/mm"
      :value="support.spring"
      :commit="setSpring"
    />
    <QuantityField
      v-else
      label="Stiffness"
      unit="N/mm"
      :value="support.spring"
      :range="[0, Infinity]"
      :commit="setSpring"
    />
    <CheckField
      label="Differs by direction"
      :value="Array.isArray(support.spring)"
      :commit="
        (on) =>
          setSpring(
            on
              ? [0, 1, 2].map(() => (support as { spring: number }).spring)
              : Math.max(...(support as { spring: number[] }).spring),
          )
      "
    />
  </template>
  <div v-else-if="held.length" :class="{ labelled: kind !== 'pin' }">
    <span v-if="kind !== 'pin'">Held in</span>
    <div class="row held">
      <label v-for="direction in directions" :key="direction" class="row">
        <input
          type="checkbox"
          :aria-label="kind === 'pin' ? `Held ${direction}` : `Held in ${direction.toUpperCase()}`"
          :checked="held.includes(direction)"
          :disabled="held.join() === direction"
          @change="toggle(direction)"
        />{{ direction[0].toUpperCase() + direction.slice(1) }}
      </label>
    </div>
  </div>
  <p v-if="NOTES[kind]" class="note">{{ NOTES[kind] }}</p>
</template>

<style scoped>
.held {
  gap: 16px;
  height: 24px;
}
</style>
