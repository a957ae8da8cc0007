<script setup lang="ts">
import { ArrowUpDown, LoaderCircle, WandSparkles } from '@lucide/vue';
import { computed, onBeforeUnmount, ref, shallowRef } from 'vue';
import { faultOf } from '../../../src-shared/fault.ts';
import type { Study } from '../../../src-shared/study.ts';
import { scale } from '../../../src-shared/vector.ts';
import type { Vec3 } from '../../../src-shared/vector.ts';
import { call, causeOf } from '../../api.ts';
import * as format from '../../format.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { directionName, roundedDirection, setDraw } from '../../study/casting.ts';
import { rounded } from '../../study/edits.ts';
import { centerOf } from '../../viewer/camera.ts';
import CheckField from '../common/CheckField.vue';
import ChoiceField from '../common/ChoiceField.vue';
import IconButton from '../common/IconButton.vue';
import VectorField from '../common/VectorField.vue';

const props = defineProps<{ study: Study; direction: Vec3 }>();
const [edits, model] = [useStudy(), useModel()];
const searching = ref(false);
const failure = ref<string>();
const suggestion = shallowRef<{ name: string; undercutShare: number }>();
const lifetime = new AbortController();
onBeforeUnmount(() => lifetime.abort());

const aim = (direction: Vec3): void => edits.edit((draft) => setDraw(draft, { direction }));

const partings: (readonly ['flat' | 'placed' | undefined, string, string])[] = [
  [undefined, 'Free', 'The parting follows the part'] as const,
  ['flat', 'Flat', 'On a plane that Fettle places'] as const,
  ['placed', 'Placed', 'On the plane through a point'] as const,
];
const parting = computed(() => props.study.casting?.draw?.parting);
const partingKind = computed((): 'flat' | 'placed' | undefined =>
  Array.isArray(parting.value) ? 'placed' : parting.value,
);
const middle = computed((): Vec3 => (model.bounds ? rounded(centerOf(model.bounds)) : [0, 0, 0]));
const part = (value: Vec3 | 'flat' | undefined): void => edits.set(['casting', 'draw', 'parting'], value);
const chooseParting = (kind: 'flat' | 'placed' | undefined): void =>
  part(kind === 'placed' ? middle.value : kind);

async function suggest(): Promise<void> {
  searching.value = true;
  failure.value = undefined;
  try {
    const found = await call('suggestDraw', { study: props.study }, lifetime.signal);
    const direction = roundedDirection(found.direction);
    suggestion.value = { name: directionName(direction), undercutShare: found.undercutShare };
    aim(direction);
  } catch (error) {
    failure.value = causeOf(faultOf(error));
  } finally {
    searching.value = false;
  }
}
</script>

<template>
  <VectorField label="Draw direction" unit="" :value="direction" :commit="aim" />
  <div class="row">
    <button class="outlined grow" :disabled="searching" @click="suggest">
      <LoaderCircle v-if="searching" class="spin" /><WandSparkles v-else />Use the suggested direction
    </button>
    <IconButton
      class="outlined"
      :icon="ArrowUpDown"
      label="Reverse the direction"
      @click="aim(scale(direction, -1))"
    />
  </div>
  <p v-if="failure" class="fault" role="alert">{{ failure }}</p>
  <p v-else-if="suggestion?.name === directionName(direction)" class="note" role="status">
    No direction tried leaves less undercut in the {{ study.start ? 'start design' : 'design space' }}:
    {{ format.share(suggestion.undercutShare) }} of its volume.
  </p>
  <template v-if="study.casting?.draw?.mould === 'split'">
    <ChoiceField label="Parting" :value="partingKind" :options="partings" :commit="chooseParting" />
    <VectorField
      v-if="Array.isArray(parting)"
      label="Parting point"
      unit="mm"
      :value="parting"
      :commit="part"
    />
  </template>
  <CheckField
    label="Webs instead of windows"
    :value="study.casting?.throughHoles === false"
    :commit="(on) => edits.set(['casting', 'throughHoles'], on ? false : undefined)"
  />
</template>

<style scoped>
button.grow {
  flex: 1;
}
</style>
