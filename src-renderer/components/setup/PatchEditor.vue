<script setup lang="ts">
import { computed } from 'vue';
import type { Study } from '../../../src-shared/study.ts';
import * as format from '../../format.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { changingFaces, similarFaces } from '../../study/bolts.ts';
import { releasingPatches, renamePatch, setAt } from '../../study/edits.ts';
import { areaOf, facetsOf, meanOver, middleOf } from '../../study/faces.ts';
import type { Item } from '../../study/items.ts';
import { patchSurface } from '../../study/setup-scene.ts';
import { primitiveAt } from '../../study/shapes.ts';
import QuantityField from '../common/QuantityField.vue';
import TextField from '../common/TextField.vue';

const props = defineProps<{ item: Item; patch: string; study: Study }>();
const [model, edits] = [useModel(), useStudy()];

const selector = computed(() => props.study.patches[props.patch]);
const users = computed(() => edits.items.filter(({ patch }) => patch === props.patch).length);
const facets = computed(() => {
  const { surface, preview } = model;
  const patch = surface && patchSurface({ study: props.study, surface, preview }, props.patch);
  return patch ? facetsOf(patch) : [];
});
const extent = computed(() => {
  const area = `${format.number(areaOf(facets.value))} mm²`;
  return 'faces' in selector.value ? `${format.count(selector.value.faces.length, 'face')}, ${area}` : area;
});

function use({ target }: Event): void {
  const name = (target as HTMLSelectElement).value;
  edits.edit((draft) => releasingPatches(draft, () => setAt(draft, [...props.item.path, 'patch'], name)));
}

/** The picked faces with the other holes of their size, if there are any. */
const similar = computed(() => {
  if (!model.surface || !('faces' in selector.value)) return undefined;
  const faces = similarFaces(model.surface, selector.value.faces);
  return faces.length > selector.value.faces.length ? faces : undefined;
});

function takeSimilar(): void {
  const [{ surface }, faces] = [model, similar.value];
  if (surface && faces)
    edits.edit((draft) => changingFaces(draft, surface, props.patch, (own) => (own.faces = faces)));
}

/** Swaps the picked faces for the surface inside a box that starts on them. */
function narrow(): void {
  const all = facets.value;
  const mean = meanOver(all, (facet) => facet.normal);
  const flat = Math.hypot(...mean) > 0.9;
  const center = flat ? meanOver(all, middleOf) : middleOf(all[0]);
  const within = primitiveAt('box', center, Math.sqrt(areaOf(all)) / 6);
  edits.set(['patches', props.patch], { within, keep: selector.value.keep });
}
</script>

<template>
  <TextField
    label="Name"
    :value="patch"
    :commit="(name) => edits.edit((draft) => renamePatch(draft, patch, name))"
  />
  <label v-if="Object.keys(study.patches).length > 1" class="labelled">
    <span>Surface of</span>
    <select :value="patch" @change="use">
      <option v-for="(_, name) in study.patches" :key="name" :value="name">{{ name }}</option>
    </select>
  </label>
  <QuantityField
    label="Keep under it"
    unit="mm"
    placeholder="2 cells"
    :value="selector.keep"
    :commit="(depth) => edits.set(['patches', patch, 'keep'], depth)"
    :clear="() => edits.set(['patches', patch, 'keep'], undefined)"
  />
  <div class="row">
    <span class="note grow">{{ extent }}{{ users > 1 ? `, used ${users} times` : '' }}</span>
    <button
      v-if="'faces' in selector && facets.length"
      class="outlined"
      title="Act on the surface inside a box"
      @click="narrow"
    >
      Part of a face
    </button>
  </div>
  <button v-if="similar" class="outlined" title="Take all holes of this size" @click="takeSimilar">
    Select similar
  </button>
  <p v-if="'file' in selector" class="note">From {{ selector.file }}</p>
  <p v-if="'facing' in selector && selector.facing" class="note">
    Only where it faces {{ format.vector(selector.facing) }}.
  </p>
</template>
