import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeHistoryCsv } from '../../native-workers/formats/write-csv.ts';
import type { Check, IterationId, ProjectApi, SweepForm } from '../../src-shared/api.ts';
import type { CadStage } from '../../src-shared/cad.ts';
import { resolveMaterial } from '../../src-shared/materials.ts';
import { type Casting, parseStudy, type Study } from '../../src-shared/study.ts';
import { exportSolid } from '../export/cad-export.ts';
import { exportBytes, storedDesign } from '../export/export.ts';
import { handOverBytes } from '../export/hand-over.ts';
import type { LoadedStudy } from '../load-study.ts';
import { runJob } from '../runs/engine.ts';
import type { DesignInput } from '../runs/jobs.ts';
import { type Variant, variantsOf } from '../sweep/variants.ts';
import { parseValues } from '../sweep/variation.ts';
import type { GeometryThread } from './geometry-thread.ts';
import type { Session } from './session.ts';
import { packStudy } from './study-archive.ts';
import { viewSurface, volumeMesh } from './view-data.ts';

/** The server's side of an interface. The signal aborts when the window no longer waits for the answer. */
export type Handlers<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (...input: infer Input) => infer Output
    ? (input: Input[0], signal: AbortSignal) => Output | Promise<Output>
    : never;
};

const variantsIn = ({ study, vary }: SweepForm): Variant[] =>
  variantsOf(
    parseStudy(study),
    vary.map(({ key, values }) => ({ key: key.trim(), values: parseValues(key, values) })),
  );

async function check(input: DesignInput, signal: AbortSignal): Promise<Check> {
  const { report, surface } = await runJob('analyze', input, { signal });
  return { report, surface };
}

export function projectCalls(session: Session, geometry: GeometryThread): Handlers<ProjectApi> {
  const { project } = session;
  const filesOf = (run?: number): LoadedStudy['files'] =>
    run === undefined ? session.files : project.files(run);
  const designOf = (design: IterationId | { study: Study }): Omit<DesignInput, 'order'> =>
    'study' in design
      ? { study: parseStudy(design.study), files: session.files }
      : storedDesign(project, design);
  const castAs = (design: IterationId | { study: Study }, casting?: Casting): Omit<DesignInput, 'order'> => {
    const input = designOf(design);
    if (!casting) return input;
    return {
      ...input,
      study: parseStudy({ ...input.study, casting: { ...casting, residualStress: undefined } }),
    };
  };

  return {
    runs: () => session.runs(),
    saveStudy: ({ study }) => project.saveStudy(parseStudy(study)),

    designSurface({ run }) {
      const study = run === undefined ? project.study() : project.run(run).study;
      return geometry.run('designSurface', study.designSpace, filesOf(run));
    },
    preview: ({ study, run }) => geometry.run('preview', parseStudy(study), filesOf(run)),
    previewMesh: async (input, signal) =>
      volumeMesh(await runJob('mesh', { ...designOf(input), order: 1 }, { signal })),

    check: ({ study, order }, signal) => check({ ...designOf({ study }), order }, signal),
    checkDesign: (design, signal) => check({ ...designOf(design), order: 2 }, signal),

    modes: ({ design, count }, signal) =>
      runJob('modes', { ...designOf(design), order: 2, modes: count, buckling: true }, { signal }),

    cast: ({ design, casting }, signal) => runJob('castWithMaps', castAs(design, casting), { signal }),

    async handOver({ design, casting, as }, signal) {
      const handed = await runJob('handOver', { ...castAs(design, casting), as }, { signal });
      return { ...handed, bodies: handed.bodies.map((body) => ({ ...body, ...viewSurface(body) })) };
    },

    async suggestDraw(input, signal) {
      const { study, files } = designOf(input);
      // Without thermal data nothing but the shape is checked.
      const material = { ...resolveMaterial(study.material), thermal: undefined };
      const bare = {
        ...study,
        material,
        casting: { draw: study.casting?.draw, machined: study.casting?.machined },
        symmetry: undefined,
      };
      return (await runJob('cast', { study: bare, files }, { signal })).castability.suggestedDraw;
    },

    startRun: ({ study, branchFrom }, signal) => session.start(parseStudy(study), branchFrom, signal),
    pauseRun: (input) => session.active(input?.run).pause(),
    resumeRun: ({ run }) => session.resume(run),
    cancelRun: (input) => void session.active(input?.run).cancel(),
    deleteRun: ({ run }) => session.delete(run),

    listSweep: (form) => variantsIn(form).map(({ label }) => label),
    startSweep: (form, signal) => session.sweep(variantsIn(form), signal),
    cancelSweep: () => session.cancelSweep(),
    queue: () => session.queue,

    surface: (id) => project.surface(id),
    interior: async (design, signal) =>
      volumeMesh((await runJob('analyze', { ...designOf(design), order: 1 }, { signal })).mesh),

    exportDesign: ({ design, extension, order, as = 'part' }, signal) =>
      as === 'part'
        ? exportBytes({ ...designOf(design), order }, extension, { signal })
        : handOverBytes({ ...designOf(design), as }, extension, { signal }),
    async exportSolid({ design, as }, signal) {
      const onStage = (stage: CadStage): void => session.report({ type: 'solid', stage });
      const { step, figures, map, warnings } = await exportSolid(
        { ...designOf(design), as },
        { signal, onStage },
      );
      const surface = viewSurface({ ...map, positions: Float64Array.from(map.positions) });
      return { bytes: Buffer.from(step), figures, map: { ...surface, deviation: map.deviation }, warnings };
    },
    exportHistory: ({ run }) => writeHistoryCsv(project.iterations(run)),
    exportStudy: () => packStudy({ study: project.study(), files: session.files }),

    copyProject() {
      const folder = mkdtempSync(join(tmpdir(), 'fettle-'));
      try {
        project.copyTo(join(folder, 'copy.fettle'));
        return readFileSync(join(folder, 'copy.fettle'));
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}
