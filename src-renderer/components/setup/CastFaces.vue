<script setup lang="ts">
import { computed } from 'vue';
import { resolveMaterial } from '../../../src-shared/materials.ts';
import type { Study } from '../../../src-shared/study.ts';
import * as format from '../../format.ts';
import { useEditor } from '../../stores/editor.ts';
import { useStudy } from '../../stores/study.ts';
import { setFeeder } from '../../study/edits.ts';
import CheckField from '../common/CheckField.vue';
import ChoiceField from '../common/ChoiceField.vue';

/** The machined faces and the feeders, which are picked on the model. */
const props = defineProps<{ study: Study }>();
const [editor, edits] = [useEditor(), useStudy()];

const canFeed = computed(() => !!resolveMaterial(props.study.material).thermal);
const clicks = [
  ['draw', 'Draw', 'A click draws along that face’s normal or axis'] as const,
  ['machined', 'Machined', 'A click changes a face between cast and machined'] as const,
  ['feeder', 'Feeder', 'A click puts a feeder there'] as const,
];
</script>

<template>
  <ChoiceField
    label="A click sets"
    :value="editor.castingClick"
    :options="clicks.slice(study.casting?.draw ? 0 : 1, canFeed ? 3 : 2)"
    :commit="(click) => (editor.castingClick = click)"
  />
  <p class="note">
    The tinted faces are machined: the surfaces of supports and loads, and
    {{ format.count(editor.machined.length, study.casting?.machined ? 'chosen face' : 'proposed face') }}.
    They stay exact, and need no draft.
  </p>
  <button
    v-if="study.casting?.machined"
    class="outlined"
    @click="edits.set(['casting', 'machined'], undefined)"
  >
    Use the proposed faces
  </button>
  <template v-for="patch in Object.keys(study.patches)" :key="patch">
    <CheckField
      v-if="editor.castingClick === 'feeder' || study.casting?.feeders?.includes(patch)"
      :label="`Feeder on ${patch}`"
      :value="!!study.casting?.feeders?.includes(patch)"
      :commit="(on) => edits.edit((draft) => setFeeder(draft, patch, on))"
    />
  </template>
</template>
