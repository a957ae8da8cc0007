<script setup lang="ts">
import { Play } from '@lucide/vue';
import { causeOf } from '../../api.ts';
import { useModel } from '../../stores/model.ts';
import { useMotion } from '../../stores/motion.ts';

const [model, motion] = [useModel(), useMotion()];
</script>

<template>
  <div v-if="motion.free.length" role="group" aria-label="Free motions">
    <p v-if="model.fault?.path?.join() === 'supports'" class="fault" role="alert">
      {{ causeOf(model.fault) }}
    </p>
    <p class="note">Still free. Click one to see it.</p>
    <button
      v-for="one in motion.free"
      :key="one.name"
      :aria-pressed="motion.playing?.name === one.name"
      @click="motion.play(one)"
    >
      <Play /><span class="grow">{{ one.name }}</span>
    </button>
  </div>
</template>

<style scoped>
p {
  padding: 4px 9px 2px;
}

button {
  width: 100%;
  height: auto;
  min-height: 26px;
  font-weight: 400;
  text-align: left;
  white-space: normal;
}

span::first-letter {
  text-transform: uppercase;
}
</style>
