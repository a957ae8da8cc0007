/** What the engine's process can be asked to do. Import only types from here anywhere else. */
import type { Cast } from '../../native-workers/analysis/cast.ts';
import type { CadSolid } from '../../native-workers/cad/cad-solid.ts';
import {
  type Analysis,
  analyze,
  machinedSurface,
  meshDesign,
  optimize,
  planRun,
} from '../../native-workers/engine.ts';
import { flatBoundary } from '../../native-workers/formats/boundary.ts';
import type { HandedOver } from '../../native-workers/foundry/hand-over.ts';
import { buildModel } from '../../native-workers/model/build-model.ts';
import { inspectPart, type PartReport } from '../../native-workers/model/inspect.ts';
import type { DesignDelta, IterationRecord, PartMesh } from '../../native-workers/records.ts';
import type { ModesView } from '../../src-shared/api.ts';
import type { CadBody, CadStage } from '../../src-shared/cad.ts';
import type { CastReport } from '../../src-shared/casting-results.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { FoundryFigures, HandOver } from '../../src-shared/foundry.ts';
import type { AnalysisReport, RunPlan, RunResult } from '../../src-shared/results.ts';
import type { LengthUnit } from '../../src-shared/units.ts';
import { formatOf } from '../export/formats.ts';
import type { Target } from '../export/write-mesh.ts';
import type { LoadedStudy } from '../load-study.ts';
import { decodeArrays } from '../store/arrays-codec.ts';
import { decodeDesign } from '../store/design-codec.ts';
import type { StoredDesign } from '../store/iteration.ts';

export interface DesignInput extends LoadedStudy {
  order: 1 | 2;
  /** By default the study's start design. */
  design?: StoredDesign;
  /** Keeps to the lattice's mesh. */
  held?: boolean;
  /** So many natural frequencies, and the buckling factors. */
  modes?: number;
  buckling?: boolean;
  threads?: number;
}

export type HandOverInput = Omit<DesignInput, 'order'> & { as: Exclude<HandOver, 'part'> };

export interface OptimizeInput extends LoadedStudy {
  verify: boolean;
  /** With a checkpoint the run goes on after this design; without one, a new run starts from it. */
  design?: StoredDesign;
  checkpoint?: string;
  arrays?: Uint8Array;
  /** The designs of the iteration before the checkpoint, and of its `bestIteration`. */
  before?: StoredDesign;
  best?: StoredDesign;
  threads?: number;
}

export interface Exported {
  warnings: string[];
  /** The file's content, if no path was given. */
  bytes?: Uint8Array;
}

export type Progress<Iteration> = { iteration: Iteration } | { verifying: true } | { stage: CadStage };

function unlessDamaged<T>(decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw new InputError(`The project is damaged (${(error as Error).message}).`);
  }
}

const decoded = (design?: StoredDesign): DesignDelta[] | undefined =>
  unlessDamaged(() => design?.map(decodeDesign));

async function analyzeJob({ study, files, design, ...input }: DesignInput): Promise<Analysis> {
  const { order, threads, held, modes, buckling } = input;
  const model = await buildModel(study, files, modes ? true : undefined);
  return analyze(model, { order, threads, held, modes, buckling, design: decoded(design) });
}

async function meshJob({ study, files, order, design, threads }: DesignInput): Promise<PartMesh> {
  return meshDesign(await buildModel(study, files), { order, threads, design: decoded(design) });
}

/** The writers are loaded only by the jobs that write. */
const write = async (mesh: PartMesh, target: Target): Promise<Exported> =>
  (await import('../export/write-mesh.ts')).writeMesh(mesh, target);

async function writeMachined(
  { study, files, design, threads }: DesignInput,
  target: Target,
): Promise<Exported> {
  const options = { threads, design: decoded(design) };
  const { surface, warnings } = await machinedSurface(await buildModel(study, files), options);
  const written = (await import('../export/write-mesh.ts')).writeSurface(
    { ...surface, name: study.name },
    target,
  );
  return { ...written, warnings: [...warnings, ...written.warnings] };
}

export const jobs = {
  analyze: analyzeJob,
  mesh: meshJob,

  inspect({
    name,
    bytes,
    units,
  }: {
    name: string;
    bytes: Uint8Array;
    units?: LengthUnit;
  }): Promise<PartReport> {
    return inspectPart(name, bytes, units);
  },

  async plan({
    study,
    files,
    task,
    order,
  }: LoadedStudy & { task: 'run' | 'analyze'; order?: 1 | 2 }): Promise<RunPlan> {
    return planRun(await buildModel(study, files), { task, order });
  },

  /** An analysis whose mesh stays in this process, or goes to a file. */
  async report(input: DesignInput & { target?: Target }): Promise<AnalysisReport> {
    const { report, mesh } = await analyzeJob(input);
    if (input.target) report.warnings.push(...(await write(mesh, input.target)).warnings);
    return report;
  },

  async modes(input: DesignInput): Promise<ModesView> {
    const { report, mesh, surface } = await analyzeJob(input);
    const { nodes } = flatBoundary(mesh);
    const onSurface = (field: Float32Array): Float32Array =>
      new Float32Array(3 * nodes.length).map((_, i) => field[3 * nodes[Math.floor(i / 3)] + (i % 3)]);
    const shapes = (mesh.modes ?? []).map((shape) => ({
      ...shape,
      displacement: onSurface(shape.displacement),
    }));
    return { report, surface: { ...surface, loadCases: [] }, shapes };
  },

  async cast(input: Omit<DesignInput, 'order'>): Promise<CastReport> {
    return (await jobs.castWithMaps(input)).report;
  },

  async castWithMaps({ study, files, design, threads }: Omit<DesignInput, 'order'>): Promise<Cast> {
    const { cast } = await import('../../native-workers/analysis/cast.ts');
    return cast(await buildModel(study, files), { design: decoded(design), threads });
  },

  async export(input: DesignInput & { target: Target }): Promise<Exported> {
    const { volume, solved } = formatOf(input.target.name);
    if (!volume && input.study.casting && input.order === 2 && input.design)
      return writeMachined(input, input.target);
    if (!solved) return write(await meshJob(input), input.target);
    // Every format has the same mesh, with results or without.
    const { report, mesh } = await analyzeJob({ ...input, held: true });
    const { warnings, bytes } = await write(mesh, input.target);
    return { warnings: [...report.warnings, ...warnings], bytes };
  },

  async handOver({ study, files, design, threads, as }: HandOverInput): Promise<HandedOver> {
    const { handOver } = await import('../../native-workers/foundry/hand-over.ts');
    return handOver(await buildModel(study, files), as, { design: decoded(design), threads });
  },

  /** The extension of the `name` picks the format. */
  async handOverFiles(input: HandOverInput & { name: string }): Promise<{
    files: { body: string; bytes: Uint8Array }[];
    figures: FoundryFigures;
    warnings: string[];
  }> {
    const { bodies, figures, warnings } = await jobs.handOver(input);
    const { writeSurface } = await import('../export/write-mesh.ts');
    const files = (input.as === 'mould' ? bodies.slice(0, -1) : bodies).map((body) => {
      const written = writeSurface(
        { ...body, name: `${input.study.name}, ${body.name}` },
        { name: input.name },
      );
      warnings.push(...written.warnings);
      return { body: body.name, bytes: written.bytes as Uint8Array };
    });
    return { files, figures, warnings: [...new Set(warnings)] };
  },

  async cadSolid(
    { study, files, design, threads, as }: Omit<DesignInput, 'order'> & { as: CadBody },
    report: (progress: { stage: CadStage }) => void,
  ): Promise<CadSolid> {
    const { cadSolid } = await import('../../native-workers/cad/cad-solid.ts');
    const options = { design: decoded(design), threads };
    return cadSolid(await buildModel(study, files), files, as, options, (stage) => report({ stage }));
  },

  async optimize(
    input: OptimizeInput,
    report: (progress: Progress<IterationRecord>) => void,
    onLull?: () => void,
  ): Promise<RunResult> {
    const { study, files, verify, checkpoint, threads } = input;
    const design = decoded(input.design);
    const arrays = unlessDamaged(() => input.arrays && decodeArrays(input.arrays));
    const iterations = optimize(await buildModel(study, files), {
      verify,
      threads,
      onLull,
      onVerify: () => report({ verifying: true }),
      ...(design && checkpoint !== undefined
        ? { resume: { design, checkpoint, arrays, before: decoded(input.before), best: decoded(input.best) } }
        : { branchFrom: design }),
    });
    for (;;) {
      const { done, value } = await iterations.next();
      if (done) return value;
      report({ iteration: value });
    }
  },
};

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
