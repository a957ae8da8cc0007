import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { AXES, scale } from '../../src-shared/vector.ts';
import { fit, homeView } from '../viewer/camera.ts';
import type { View } from '../viewer/camera.ts';
import type { CastField, ResultField } from '../viewer/fields.ts';
import type { Plane, Range } from '../viewer/layer.ts';
import { useApp } from './app.ts';
import { useModel } from './model.ts';

/** How the model is shown. All viewports share it, which links their cameras and colours. */
export const useDisplay = defineStore('display', () => {
  const app = useApp();
  const model = useModel();
  const view = shallowRef<View>(homeView({ min: [0, 0, 0], max: [1, 1, 1] }));
  const loadCase = ref(0);
  /** `share` is the plane's place between the design space's ends. */
  const section = reactive({ axis: 1, share: 0.5, flipped: true });
  const looks = reactive({
    check: {
      field: 'vonMises' as ResultField | undefined,
      deformed: true,
      ghost: true,
      edges: false,
      remeshed: false,
      cut: false,
    },
    results: {
      field: 'vonMises' as ResultField | undefined,
      deformed: false,
      ghost: true,
      edges: false,
      remeshed: false,
      cut: false,
    },
  });
  const look = computed(() => looks[app.mode === 'check' ? 'check' : 'results']);
  /** `frozen` is the time shown, as a share of the freezing time. */
  const castLook = reactive({
    field: 'undercut' as CastField | undefined,
    parting: true,
    hotSpots: true,
    feeders: false,
    frozen: 0,
  });
  /** In drawn values. */
  const lockedRange = shallowRef<Range>();
  /** The user's own factor on displacements. */
  const deformScale = ref<number>();

  const plane = computed((): Plane | undefined => {
    if (!look.value.cut || !model.bounds) return undefined;
    const { axis, share, flipped } = section;
    const { min, max } = model.bounds;
    const sign = flipped ? -1 : 1;
    // The lattice has nodes on round coordinates; a hair to one side, the plane cuts one clean layer.
    return {
      normal: scale(AXES[axis], sign),
      offset: sign * (min[axis] + (share + 1e-4) * (max[axis] - min[axis])),
    };
  });

  function turn(change: Partial<View>): void {
    view.value = { ...view.value, ...change };
  }

  function fitView(change: Partial<View> = {}): void {
    if (model.bounds) view.value = fit({ ...view.value, ...change }, model.bounds);
  }

  watch(
    () => model.bounds,
    (bounds) => {
      if (bounds) view.value = homeView(bounds);
      lockedRange.value = deformScale.value = undefined;
      loadCase.value = 0;
    },
    { immediate: true },
  );
  watch(
    () => (app.mode === 'casting' ? castLook : look.value).field,
    () => (lockedRange.value = undefined),
  );

  return { view, loadCase, section, look, castLook, lockedRange, deformScale, plane, turn, fitView };
});
