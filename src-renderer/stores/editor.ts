import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { FaceGroup } from '../../src-shared/api.ts';
import type { StudyPath } from '../../src-shared/study.ts';
import { faultOf } from '../../src-shared/fault.ts';
import { STANDARD_GRAVITY } from '../../src-shared/loads.ts';
import { subtract } from '../../src-shared/vector.ts';
import { causeOf } from '../api.ts';
import { addBolt, changingFaces, removeBoltRegions } from '../study/bolts.ts';
import { roundedDirection, setDraw, toggleMachined } from '../study/casting.ts';
import { addFeeder, addItem, addLoad, removeAt, toggleFaces } from '../study/edits.ts';
import { normalAt } from '../study/faces.ts';
import { actsIn } from '../study/items.ts';
import type { ToolKind } from '../study/items.ts';
import { diagonalOf } from '../viewer/camera.ts';
import type { Hit } from '../viewer/pick.ts';
import { useApp } from './app.ts';
import { useModel } from './model.ts';
import { useProject } from './project.ts';
import { useStudy } from './study.ts';

/** Setting up by pointing: the tool in hand, the selection, and the face under the pointer. */
export const useEditor = defineStore('editor', () => {
  const app = useApp();
  const model = useModel();
  const study = useStudy();
  const project = useProject();
  const tool = ref<Exclude<ToolKind, 'acceleration' | 'temperatureChange'>>();
  /** The path, joined with dots, of the open row: an item, a load case, or a setting such as `goal`. */
  const selected = ref<string>();
  const chosenCase = ref(0);
  const hovered = shallowRef<FaceGroup>();
  /** Why the last click on the model did nothing. */
  const refusal = ref<string>();

  const item = computed(() => study.items.find(({ key }) => key === selected.value));
  const loadCase = computed(() =>
    Math.max(0, Math.min(chosenCase.value, (study.current?.loadCases.length ?? 0) - 1)),
  );
  /** The patch that a click adds a face to. */
  const growing = computed(() => {
    const patch = item.value?.patch;
    return patch !== undefined && study.current && 'faces' in study.current.patches[patch]
      ? patch
      : undefined;
  });

  /** The draw, while it is being set. */
  const draw = computed(() => (selected.value === 'casting' ? study.current?.casting?.draw : undefined));

  /** What a click on the model sets while the casting is being set up. */
  const castingClick = ref<'draw' | 'machined' | 'feeder'>('draw');
  const isCasting = computed(() => selected.value === 'casting' && !!study.current?.casting);

  const machined = computed(() => study.current?.casting?.machined ?? model.preview?.machined ?? []);

  function select(path?: StudyPath): void {
    selected.value = path?.join('.');
    tool.value = refusal.value = undefined;
    castingClick.value = 'draw';
    if (path?.[0] === 'loadCases' && path.length > 1) chosenCase.value = Number(path[1]);
  }

  function take(kind: ToolKind): void {
    const held = tool.value === kind;
    app.mode = 'setup';
    select();
    model.showMesh = false;
    if (kind !== 'acceleration' && kind !== 'temperatureChange')
      return void (tool.value = held ? undefined : kind);
    const load = kind === 'acceleration' ? { acceleration: STANDARD_GRAVITY } : { temperatureChange: 50 };
    try {
      select(study.edit((draft) => addLoad(draft, loadCase.value, load)));
    } catch (error) {
      refusal.value = causeOf(faultOf(error));
    }
  }

  function groupAt(hit: Hit | undefined): FaceGroup | undefined {
    const face = hit && model.surface?.faceIds[hit.triangle];
    return face === undefined ? undefined : model.surface?.groups.find(({ faces }) => faces.includes(face));
  }

  function hover(hit: Hit | undefined): void {
    if (hovered.value !== groupAt(hit)) refusal.value = undefined;
    hovered.value = groupAt(hit);
  }

  function click(hit: Hit | undefined): void {
    const group = groupAt(hit);
    const [kind, patch] = [tool.value, growing.value];
    const { surface } = model;
    if (!hit || !group || !surface || !model.bounds) return kind ? undefined : select();
    const spot = { group, point: hit.point, normal: normalAt(surface, hit.triangle) };
    const diagonal = diagonalOf(model.bounds);
    try {
      if (kind === 'bolt') {
        select(study.edit((draft) => addBolt(draft, surface, group, loadCase.value)));
      } else if (kind) {
        const context = { loadCase: loadCase.value, diagonal, top: model.bounds.max[2] };
        select(study.edit((draft) => addItem(draft, kind, spot, context)));
      } else if (isCasting.value && castingClick.value === 'machined') {
        study.edit((draft) => toggleMachined(draft, machined.value, group.faces));
      } else if (isCasting.value && castingClick.value === 'feeder') {
        study.edit((draft) => addFeeder(draft, spot, diagonal));
      } else if (draw.value) {
        const { cylinder } = group;
        const along = cylinder ? subtract(cylinder.to, cylinder.from) : spot.normal;
        study.edit((draft) => setDraw(draft, { direction: roundedDirection(along, 0.01) }));
      } else if (patch !== undefined) {
        study.edit((draft) =>
          changingFaces(draft, surface, patch, () => toggleFaces(draft, patch, group.faces)),
        );
      } else {
        const owner = study.items.find((candidate) => {
          const selector = candidate.patch !== undefined && study.current?.patches[candidate.patch];
          const shown = study.current && actsIn(study.current, candidate, loadCase.value);
          return shown && selector && 'faces' in selector && selector.faces.includes(group.faces[0]);
        });
        select(owner?.path);
      }
    } catch (error) {
      refusal.value = causeOf(faultOf(error));
    }
  }

  function remove(path = item.value?.path): void {
    if (!path) return;
    study.edit((draft) => {
      const before = { ...draft.patches };
      removeAt(draft, path);
      for (const [name, selector] of Object.entries(before))
        if (model.surface && !(name in draft.patches) && 'faces' in selector)
          removeBoltRegions(draft, model.surface, selector.faces);
    });
    select();
  }

  watch(
    () => project.path,
    () => {
      select();
      hovered.value = undefined;
      chosenCase.value = 0;
    },
  );

  return {
    tool,
    selected,
    item,
    loadCase,
    growing,
    draw,
    isCasting,
    castingClick,
    machined,
    hovered,
    refusal,
    select,
    take,
    hover,
    click,
    remove,
  };
});
