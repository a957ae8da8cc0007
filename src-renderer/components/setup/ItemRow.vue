<script setup lang="ts">
import type { Study } from '../../../src-shared/study.ts';
import { useModel } from '../../stores/model.ts';
import { useStudy } from '../../stores/study.ts';
import { isBlamed } from '../../study/items.ts';
import type { Item } from '../../study/items.ts';
import QuantityField from '../common/QuantityField.vue';
import { icons } from './icons.ts';
import LoadFields from './LoadFields.vue';
import OutlineRow from './OutlineRow.vue';
import PatchEditor from './PatchEditor.vue';
import PointField from './PointField.vue';
import ShapeEditor from './ShapeEditor.vue';
import SupportFields from './SupportFields.vue';

defineProps<{ item: Item; study: Study }>();
const [model, edits] = [useModel(), useStudy()];
</script>

<template>
  <OutlineRow
    :path="item.path"
    :icon="icons[item.kind]"
    :color="item.color"
    :title="item.title"
    :summary="item.summary"
    :blamed="isBlamed(item, model.fault)"
    removable
  >
    <SupportFields v-if="item.support" :support="item.support" :path="item.path" />
    <LoadFields v-else-if="item.load" :load="item.load" :path="item.path" :study="study" />
    <template v-else-if="item.mass">
      <QuantityField
        label="Mass"
        unit="kg"
        :value="item.mass.mass"
        :range="[0, Infinity]"
        :commit="(kg) => edits.set([...item.path, 'mass'], kg)"
      />
      <PointField
        label="Its centre is off the face"
        :at="item.mass.at"
        :patch="item.mass.patch"
        :path="item.path"
        :study="study"
      />
    </template>
    <PatchEditor v-if="item.patch !== undefined" :item="item" :patch="item.patch" :study="study" />
    <ShapeEditor v-if="item.shape" :shape="item.shape.value" :path="item.shape.path" />
  </OutlineRow>
</template>
