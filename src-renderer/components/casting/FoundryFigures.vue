<script setup lang="ts">
import type { FoundryFigures } from '../../../src-shared/foundry.ts';
import * as format from '../../format.ts';

defineProps<{ figures: FoundryFigures }>();
</script>

<template>
  <section aria-label="For the foundry">
    <h3>For the foundry</h3>
    <dl class="figures">
      <dt>Mass as cast</dt>
      <dd>{{ format.mass(figures.mass) }}</dd>
      <dt>Machining stock</dt>
      <dd>{{ format.number(figures.stock, 3) }} mm</dd>
      <dt>Fillets</dt>
      <dd>{{ format.number(figures.fillet, 3) }} mm</dd>
      <dt>Shrinkage</dt>
      <dd>{{ format.percent(figures.shrinkage) }}</dd>
      <template v-for="(bores, name) in { Drilled: figures.drilled, Cored: figures.cored }" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ format.count(bores.length, 'bore') }}</dd>
        <dd v-for="bore in bores" :key="bore" class="where">{{ bore }}</dd>
      </template>
    </dl>
  </section>
</template>
