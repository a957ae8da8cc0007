/** The geometry work that the window asks for as the user edits. It runs in `geometry-worker.ts`. */
import { machinedOf } from '../../native-workers/casting/machined.ts';
import { planRun } from '../../native-workers/engine.ts';
import { resolveSupports } from '../../native-workers/fem/supports/supports.ts';
import { subsetOf } from '../../native-workers/geometry/topology.ts';
import { buildModel } from '../../native-workers/model/build-model.ts';
import { loadPart } from '../../native-workers/model/part.ts';
import { shapeSurface, solidOf, type Files } from '../../native-workers/model/shapes.ts';
import type { DesignSurface, Preview } from '../../src-shared/api.ts';
import { faultOf } from '../../src-shared/fault.ts';
import type { FreeMotion } from '../../src-shared/results.ts';
import type { Shape, Study } from '../../src-shared/study.ts';
import { boundsOf, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { designSurface, viewSurface } from './view-data.ts';

export const geometryTasks = {
  async measure(name: string, files: Files): Promise<{ size: Vec3; statesUnits: boolean }> {
    const { surface, statesUnits } = await loadPart(name, files.get(name) as Uint8Array);
    const { min, max } = boundsOf(surface.positions);
    return { size: subtract(max, min), statesUnits };
  },

  async designSurface(shape: Shape, files: Files): Promise<DesignSurface> {
    return designSurface(await solidOf(shape, ['designSpace'], { files, warnings: new Set() }));
  },

  async preview(study: Study, files: Files): Promise<Preview> {
    const preview: Preview = { patches: [], keep: [], avoid: [], warnings: [] };
    try {
      const model = await buildModel(study, files);
      preview.designVolume = model.designVolume;
      preview.warnings = model.warnings;
      for (const { name, triangles } of model.patches) {
        preview.patches.push({ name, surface: viewSurface(subsetOf(model.domain, [...triangles])) });
      }
      if (study.casting) preview.machined = machinedOf(model).flatMap(({ faces }) => faces);
      for (const kind of ['keep', 'avoid'] as const) {
        for (const shape of study[kind] ?? [])
          preview[kind].push(viewSurface(await shapeSurface(shape, files)));
      }
      const free = new Map<string, FreeMotion[]>();
      preview.freeMotions = (study.loadCases.length ? study.loadCases : [{ supports: undefined }]).map(
        ({ supports }, c) => {
          const key = JSON.stringify(supports ?? study.supports);
          const path = supports ? ['loadCases', c, 'supports'] : ['supports'];
          return free.getOrInsertComputed(
            key,
            () => resolveSupports(model, supports ?? study.supports, path).free,
          );
        },
      );
      preview.plan = planRun(model, { task: 'run', quick: true });
      preview.warnings = preview.plan.warnings;
    } catch (error) {
      preview.fault = faultOf(error);
    }
    return preview;
  },
};
