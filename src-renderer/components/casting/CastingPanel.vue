<script setup lang="ts">
import { CircleCheck, LoaderCircle, WandSparkles } from '@lucide/vue';
import { computed } from 'vue';
import { causeOf } from '../../api.ts';
import { useApp } from '../../stores/app.ts';
import { useCasting } from '../../stores/casting.ts';
import { useEditor } from '../../stores/editor.ts';
import { useFoundry } from '../../stores/foundry.ts';
import { useHistory } from '../../stores/history.ts';
import { useRuns } from '../../stores/runs.ts';
import { useStudy } from '../../stores/study.ts';
import { roundedDirection, setDraw } from '../../study/casting.ts';
import CheckField from '../common/CheckField.vue';
import CastFigures from './CastFigures.vue';
import FoundryFigures from './FoundryFigures.vue';

const [app, casting, editor, foundry] = [useApp(), useCasting(), useEditor(), useFoundry()];
const [history, runs, study] = [useHistory(), useRuns(), useStudy()];

/** The iteration that is checked, or else the one that the results show. */
const offered = computed(() => {
  const { run, figures } = history.main ?? {};
  return casting.iteration ?? (run && figures && { run: run.id, iteration: figures.iteration });
});
const setupDiffers = computed(
  () =>
    JSON.stringify(runs.find(casting.iteration?.run)?.study.casting) !==
    JSON.stringify(study.current?.casting),
);
const shape = computed(() => casting.result?.report.castability);
/** A gain below this share of the volume is within what the mesh resolves. */
const WORTHWHILE = 5e-4;
const canImprove = computed(
  () =>
    shape.value &&
    (!casting.settings?.draw ||
      shape.value.undercut.share - shape.value.suggestedDraw.undercutShare > WORTHWHILE),
);

function adopt(): void {
  if (!shape.value) return;
  const { draw, suggestedDraw } = shape.value;
  study.edit((draft) =>
    setDraw(draft, { mould: draw.mould, direction: roundedDirection(suggestedDraw.direction) }),
  );
  casting.check(casting.iteration, true);
}

function toSetup(): void {
  app.mode = 'setup';
  editor.select(['casting']);
}

function giveUp(): void {
  app.mode = casting.iteration ? 'results' : 'setup';
  casting.cancel();
}
</script>

<template>
  <div class="block stack">
    <div class="row">
      <h2 class="grow">Casting check</h2>
      <button class="outlined" title="Mould, draft, walls and process" @click="toSetup">Settings</button>
    </div>
    <div class="segments" role="group" aria-label="Design to check">
      <button :aria-pressed="!casting.iteration" @click="casting.check()">
        {{ study.current?.start ? 'Start design' : 'Design space' }}
      </button>
      <button
        v-if="offered"
        :aria-pressed="!!casting.iteration"
        @click="casting.check(offered, casting.withSetup)"
      >
        Run {{ offered.run }}, iteration {{ offered.iteration }}
      </button>
    </div>
    <CheckField
      v-if="casting.iteration && setupDiffers"
      label="With the casting settings of the set-up"
      :value="casting.withSetup"
      :commit="(on) => casting.check(casting.iteration, on)"
    />
  </div>
  <div class="scroll">
    <div v-if="casting.busy" class="block row" role="status">
      <LoaderCircle class="spin" /><span class="grow">Moulding and freezing…</span>
      <button class="outlined" @click="giveUp">Cancel</button>
    </div>
    <p v-else-if="casting.fault" class="block fault" role="alert">{{ causeOf(casting.fault) }}</p>
    <template v-else-if="casting.result && shape">
      <div v-if="foundry.busy" class="block row" role="status">
        <LoaderCircle class="spin" /><span class="grow">Making the {{ foundry.as }}…</span>
        <button class="outlined" @click="foundry.as = 'part'">Cancel</button>
      </div>
      <p v-else-if="foundry.fault" class="block fault" role="alert">{{ causeOf(foundry.fault) }}</p>
      <div v-else-if="foundry.shown" class="block stack">
        <FoundryFigures :figures="foundry.shown.figures" />
        <p v-for="warning in foundry.shown.warnings" :key="warning" class="warning">{{ warning }}</p>
      </div>
      <section v-if="casting.settings" class="block stack" aria-label="Verdict">
        <p v-for="sentence in shape.unmet" :key="sentence" class="fault">{{ sentence }}</p>
        <p v-if="!shape.unmet.length" class="row">
          <CircleCheck class="good" />Every casting constraint is met.
        </p>
      </section>
      <div class="block stack">
        <CastFigures :report="casting.result.report" :settings="casting.settings">
          <button v-if="canImprove" class="outlined adopt" title="Put it into the set-up" @click="adopt">
            <WandSparkles />Use the suggested direction
          </button>
        </CastFigures>
        <p v-for="warning in casting.result.report.warnings" :key="warning" class="warning">{{ warning }}</p>
        <p class="note">Mould filling, chills and heat treatment are not modelled.</p>
      </div>
    </template>
  </div>
</template>

<style scoped>
.adopt {
  width: 100%;
  margin-top: 8px;
}
</style>
