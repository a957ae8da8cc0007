import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { FreeMotion } from '../../src-shared/results.ts';
import { supportsOf } from '../../src-shared/study.ts';
import { add, cross, length, pointAt, subtract } from '../../src-shared/vector.ts';
import { diagonalOf } from '../viewer/camera.ts';
import { shadedOnce } from '../viewer/geometry.ts';
import { palette } from '../viewer/layer.ts';
import type { Layer } from '../viewer/layer.ts';
import { useEditor } from './editor.ts';
import { useModel } from './model.ts';
import { useStudy } from './study.ts';

/** A motion swings this often, for so many ms each, and its farthest point by that share of the design space's diagonal. */
const [SWINGS, PERIOD, REACH] = [2, 1400, 0.08];

/** The rigid motions that the supports of the current load case leave free, and the one that is being shown. */
export const useMotion = defineStore('motion', () => {
  const [editor, model, study] = [useEditor(), useModel(), useStudy()];
  const playing = shallowRef<FreeMotion>();
  const swing = ref(0);

  /** A part without supports is free in every way, which needs no showing. */
  const free = computed(() =>
    study.current && supportsOf(study.current, editor.loadCase).length
      ? (model.preview?.freeMotions?.[editor.loadCase] ?? [])
      : [],
  );
  watch(free, () => (playing.value = undefined));

  const moves = computed(() => {
    const [surface, motion] = [model.surface, playing.value];
    if (!surface || !motion) return undefined;
    const displacement = new Float32Array(surface.positions.length);
    let most = 0;
    for (let v = 0; v < displacement.length / 3; v++) {
      const arm = subtract(add(surface.origin, pointAt(surface.positions, v)), motion.point);
      const move = add(motion.shift, cross(motion.turn, arm));
      displacement.set(move, 3 * v);
      most = Math.max(most, length(move));
    }
    return { displacement, most };
  });

  /** A ghost of the design space. */
  const layers = computed((): Layer[] => {
    if (!moves.value || !model.surface || !model.bounds) return [];
    const scale = (swing.value * REACH * diagonalOf(model.bounds)) / moves.value.most;
    const deformation = { displacement: moves.value.displacement, scale };
    return [
      {
        key: 'motion',
        geometry: shadedOnce(model.surface),
        color: palette.mirror,
        opacity: 0.45,
        lift: 1,
        deformation,
      },
    ];
  });

  function play(motion: FreeMotion): void {
    const started = performance.now();
    const own = (playing.value = { ...motion });
    const advance = (): void => {
      if (playing.value !== own) return;
      const swings = (performance.now() - started) / PERIOD;
      swing.value = Math.sin(2 * Math.PI * swings);
      if (swings < SWINGS) requestAnimationFrame(advance);
      else playing.value = undefined;
    };
    advance();
  }

  return { free, playing, layers, play };
});
