<script setup lang="ts">
import { computed, ref } from 'vue';
import { faultOf } from '../../../src-shared/fault.ts';
import { readLoadTable } from '../../../src-shared/load-table.ts';
import type { Study } from '../../../src-shared/study.ts';
import * as format from '../../format.ts';
import { useStudy } from '../../stores/study.ts';
import { mergeLoadCases } from '../../study/edits.ts';
import ModalDialog from '../common/ModalDialog.vue';

const props = defineProps<{ study: Study }>();
const edits = useStudy();
const text = ref('');

const patches = computed(() => Object.keys(props.study.patches));
const example = computed(
  () => `case\tpatch\tFx [kN]\tFy [kN]\tFz [kN]\nBraking\t${patches.value[0] ?? 'Pin 1'}\t-4.5\t0\t2`,
);
const read = (): ReturnType<typeof readLoadTable> => readLoadTable('The table', text.value, patches.value);
const outcome = computed(() => {
  if (!text.value.trim()) return {};
  try {
    const cases = read();
    const known = cases.filter(({ name }) => props.study.loadCases.some((one) => one.name === name)).length;
    return {
      summary: `${format.count(cases.length, 'load case')}${known ? `, of which ${known} replace the loads of those with the same name` : ''}.`,
    };
  } catch (error) {
    return { fault: faultOf(error).message };
  }
});
</script>

<template>
  <ModalDialog
    title="Paste a load table"
    action="Add"
    wide
    :submit="() => edits.edit((draft) => mergeLoadCases(draft, read()))"
  >
    <p class="note">
      Copy the cells with their heading: case, patch, Fx, Fy, Fz, and if you have them Mx, My, Mz and weight.
      The patches are
      {{ patches.join(', ') || 'yet to be picked' }}.
    </p>
    <textarea
      v-model="text"
      aria-label="Cells"
      :placeholder="example"
      rows="10"
      wrap="off"
      spellcheck="false"
      :aria-invalid="!!outcome.fault"
    />
    <p v-if="outcome.fault" class="fault" role="alert">{{ outcome.fault }}</p>
    <p v-else role="status">{{ outcome.summary }}</p>
  </ModalDialog>
</template>

<style scoped>
textarea {
  padding: 6px 8px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--panel);
  color: inherit;
  font: 12px/1.5 monospace;
  tab-size: 14;
  resize: vertical;
}
</style>
