import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { IterationId } from '../../src-shared/api.ts';
import { resolveMaterial } from '../../src-shared/materials.ts';
import { castingScene, facesOf, itemScene, partLayers } from '../study/setup-scene.ts';
import { diagonalOf } from '../viewer/camera.ts';
import { castScene } from '../viewer/cast-scene.ts';
import { extremes, fullRange, legendOf, magnitudes } from '../viewer/fields.ts';
import type { ResultField } from '../viewer/fields.ts';
import { foundryLayers } from '../viewer/foundry-scene.ts';
import { meshEdgesOnce, shade, shadedOnce } from '../viewer/geometry.ts';
import { palette } from '../viewer/layer.ts';
import type { Label, Layer } from '../viewer/layer.ts';
import { resultLayers } from '../viewer/result-scene.ts';
import { cutTetrahedra } from '../viewer/section.ts';
import { useApp } from './app.ts';
import { useCasting } from './casting.ts';
import { useCheck } from './check.ts';
import { useDesigns } from './designs.ts';
import { useDisplay } from './display.ts';
import { useEditor } from './editor.ts';
import { useFoundry } from './foundry.ts';
import { useHistory } from './history.ts';
import { useModel } from './model.ts';
import { useMotion } from './motion.ts';
import { useStudy } from './study.ts';

export interface Pane {
  layers: Layer[];
  labels: Label[];
  caption?: string;
}

/** The largest displacement is drawn as this share of the design space's diagonal. */
const DEFORMATION_SHARE = 0.05;

const captionOf = ({ run, iteration }: IterationId): string => `Run ${run}, iteration ${iteration}`;

/** What each viewport draws, derived from the other stores. */
export const useScene = defineStore('scene', () => {
  const [app, designs, display, editor] = [useApp(), useDesigns(), useDisplay(), useEditor()];
  const [check, foundry, motion] = [useCheck(), useFoundry(), useMotion()];
  const [casting, history, model, study] = [useCasting(), useHistory(), useModel(), useStudy()];

  const items = computed(() => {
    const { surface, preview, fault } = model;
    const { loadCase, selected } = editor;
    if (!surface || !study.current) return { layers: [], labels: [] };
    // Loads and supports would be mistaken for the draw arrow and its handles.
    if (editor.isCasting) return castingScene({ study: study.current, surface, preview }, editor.machined);
    return itemScene({ study: study.current, surface, preview, fault, loadCase, selected });
  });

  const setup = computed((): Pane => {
    const { surface, mesh } = model;
    const { layers, labels } = items.value;
    if (!surface) return { layers: [], labels: [] };
    if (mesh) {
      const body = { key: 'part', geometry: shadedOnce(mesh), color: palette.part };
      const edges = { key: 'edges', geometry: meshEdgesOnce(mesh), color: palette.edge, opacity: 0.55 };
      return { layers: [body, edges, ...layers.filter(({ key }) => key.endsWith('glyphs'))], labels };
    }
    const lit = editor.hovered && shade(facesOf(surface, editor.hovered.faces));
    const hover = lit ? [{ key: 'hover', geometry: lit, color: palette.hover, opacity: 0.6, lift: 3 }] : [];
    return { layers: [...partLayers(surface), ...layers, ...hover, ...motion.layers], labels };
  });

  const loadCases = computed(() => designs.shown[0]?.study.loadCases.map(({ name }) => name) ?? []);
  const loadCase = computed(() => (display.loadCase < loadCases.value.length ? display.loadCase : 0));
  const results = computed(() =>
    designs.shown.flatMap((design) => design?.surface.loadCases[loadCase.value] ?? []),
  );

  /** Absent unless it is the same on both sides, because they share one legend. */
  const yieldStrength = computed(() => {
    const all = designs.shown.flatMap((design) =>
      design ? [resolveMaterial(design.study.material, design.study.casting).yieldStrength] : [],
    );
    return all.every((value) => value === all[0]) ? all.at(0) : undefined;
  });

  /** The fields that cannot be drawn for the designs that are shown. */
  const missingFields = computed((): ResultField[] => [
    ...(yieldStrength.value ? [] : (['safetyFactor'] as const)),
    ...(results.value.some(({ stressError }) => stressError) ? [] : (['stressError'] as const)),
  ]);

  const resultColoring = computed(() => {
    const { field: chosen, remeshed } = display.look;
    const field = chosen && missingFields.value.includes(chosen) ? 'vonMises' : chosen;
    if (!field || remeshed || !results.value.length) return undefined;
    return { field, range: display.lockedRange ?? fullRange(results.value, field) };
  });

  const fittingScale = computed(() => {
    const largest = Math.max(
      ...results.value.map(({ displacement }) => extremes(magnitudes(displacement))[1]),
    );
    if (!model.bounds || !(largest > 0)) return 1;
    return Number(((DEFORMATION_SHARE * diagonalOf(model.bounds)) / largest).toPrecision(2));
  });

  const resultPanes = [0, 1].map((side) => {
    const mesh = computed(() => designs.shown[side]?.interior);
    const section = computed(
      () =>
        mesh.value && display.plane && { mesh: mesh.value, faces: cutTetrahedra(mesh.value, display.plane) },
    );
    return computed((): Pane => {
      const design = designs.shown[side];
      if (!design)
        return { layers: model.surface && app.mode === 'check' ? partLayers(model.surface) : [], labels: [] };
      const { deformed, ghost, edges, remeshed } = display.look;
      const layers = resultLayers({
        surface: design.surface,
        loadCase: loadCase.value,
        coloring: resultColoring.value,
        deformScale: deformed ? (display.deformScale ?? fittingScale.value) : undefined,
        ghost: ghost ? design.designSpace : undefined,
        cut: display.plane,
        section: section.value,
        edges,
        remeshed,
      });
      return {
        layers,
        labels: [],
        caption: design.id && captionOf(design.id),
      };
    });
  });

  const cast = computed((): Pane => {
    const { result, coloring, liquid, iteration } = casting;
    if (!result && iteration) {
      const layers = casting.preview ? resultLayers({ surface: casting.preview, loadCase: 0 }) : [];
      return { layers, labels: [], caption: captionOf(iteration) };
    }
    if (!result) return { layers: model.surface ? partLayers(model.surface) : [], labels: [] };
    if (foundry.shown)
      return {
        layers: foundryLayers(foundry.shown, foundry.apart),
        labels: [],
        caption: iteration && captionOf(iteration),
      };
    const { parting, hotSpots, feeders } = display.castLook;
    return {
      ...castScene({ cast: result, coloring, liquid, parting: parting && !liquid, hotSpots, feeders }),
      caption: iteration && captionOf(iteration),
    };
  });

  const panes = computed((): Pane[] => {
    if (app.mode === 'casting') return [cast.value];
    if (app.mode === 'setup') return [setup.value];
    const count = app.mode === 'results' ? Math.max(1, history.places.length) : 1;
    return resultPanes.slice(0, count).map((pane) => pane.value);
  });

  const coloring = computed(() => {
    if (app.mode !== 'casting') return resultColoring.value;
    return foundry.shown ? undefined : casting.coloring;
  });
  const order = computed(() => (app.mode === 'check' ? (check.result?.report.order ?? 1) : 1));
  const legend = computed(
    () =>
      coloring.value &&
      legendOf(coloring.value.field, coloring.value.range, order.value, yieldStrength.value),
  );
  return { panes, legend, coloring, loadCases, loadCase, yieldStrength, missingFields, fittingScale };
});
