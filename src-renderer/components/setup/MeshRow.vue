<script setup lang="ts">
import { Grid3x3, LoaderCircle } from '@lucide/vue';
import { computed } from 'vue';
import { DEFAULT_ACCURACY } from '../../../src-shared/refinement.ts';
import type { Study } from '../../../src-shared/study.ts';
import { causeOf } from '../../api.ts';
import * as format from '../../format.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { isUnder } from '../../study/items.ts';
import QuantityField from '../common/QuantityField.vue';
import OutlineRow from './OutlineRow.vue';

const props = defineProps<{ study: Study }>();
const [model, edits] = [useModel(), useStudy()];
const plan = computed(() => model.preview?.plan);
const summary = computed(() => {
  if (props.study.mesh?.size) return `${format.number(props.study.mesh.size)} mm`;
  return plan.value ? `Automatic, ${format.number(plan.value.size, 3)} mm` : 'Automatic';
});

function clear(key: 'size' | 'accuracy'): void {
  const isLast = Object.keys(props.study.mesh ?? {}).every((own) => own === key);
  edits.set(isLast ? ['mesh'] : ['mesh', key], undefined);
}
</script>

<template>
  <OutlineRow
    :path="['mesh']"
    :icon="Grid3x3"
    title="Mesh"
    :summary="summary"
    :blamed="isUnder(model.fault, ['mesh'])"
  >
    <QuantityField
      label="Mesh size"
      unit="mm"
      placeholder="automatic"
      :value="study.mesh?.size"
      :commit="(size) => edits.set(['mesh', 'size'], size)"
      :clear="() => clear('size')"
    />
    <QuantityField
      label="Stress accuracy"
      unit="%"
      :placeholder="String(100 * DEFAULT_ACCURACY)"
      :value="study.mesh?.accuracy"
      :commit="(accuracy) => edits.set(['mesh', 'accuracy'], accuracy)"
      :clear="() => clear('accuracy')"
    />
    <dl v-if="plan" class="figures">
      <dt>Elements</dt>
      <dd>
        {{
          model.mesh
            ? format.number(model.mesh.tetrahedra.length / 4)
            : `about ${format.rough(plan.elements)}`
        }}
      </dd>
      <dt>Time for a run</dt>
      <dd>about {{ format.duration(plan.seconds) }}</dd>
      <dt>Memory</dt>
      <dd>about {{ format.memory(plan.memoryBytes) }}</dd>
    </dl>
    <p v-else class="note">Time and memory are estimated once the checklist is done.</p>
    <button class="outlined" :aria-pressed="model.showMesh" @click="model.showMesh = !model.showMesh">
      <LoaderCircle v-if="model.meshing" class="spin" />Preview the mesh
    </button>
    <p v-if="model.meshFault" class="fault" role="alert">{{ causeOf(model.meshFault) }}</p>
  </OutlineRow>
</template>
