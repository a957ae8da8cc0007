/** The one interface between the window and the app server. Each call is `POST api/<name>`, in `wire.ts` format. */
import type { CadFigures, CadStage } from './cad.ts';
import type { CastabilityReport, CastReport, CastSurface } from './casting-results.ts';
import type { BodyKind, FoundryFigures, HandOver } from './foundry.ts';
import type {
  AnalysisReport,
  FreeMotion,
  IterationFigures,
  ModeShape,
  PartSurface,
  RunPlan,
  RunResult,
  RunStatus,
} from './results.ts';
import type { Casting, Study, StudyPath } from './study.ts';
import type { SweepEntry } from './sweep.ts';
import type { LengthUnit } from './units.ts';
import type { Vec3 } from './vector.ts';

export type Theme = 'system' | 'light' | 'dark';

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** A failed call. `path` is set for input that the user can correct, and is empty if no key is to blame. */
export interface Fault {
  message: string;
  path?: StudyPath;
}

export interface Home {
  examples: { id: string; name: string; summary: string; picture: boolean }[];
  /** Newest first; `modified` is in ms since 1970. */
  recent: { path: string; name: string; modified: number }[];
  exportFormats: { extension: string; label: string; volume: boolean }[];
  theme: Theme;
  /** The project that is open. */
  project?: OpenProject;
  /** A part that was named at launch and needs its unit. */
  unitless?: UnitlessPart & { source: OpenSource };
}

export interface OpenProject {
  path: string;
  study: Study;
  runs: RunInfo[];
  queue: SweepEntry[];
}

/** A part file that states no unit is opened again with one. `size` is its extent in the file's own numbers. */
export interface UnitlessPart {
  name: string;
  size: Vec3;
}

export type Opened = { project: OpenProject } | { unitless: UnitlessPart };

/** `unfinished` is a run that no process works on and that can be resumed. */
export type RunState = RunStatus | 'running' | 'verifying' | 'paused' | 'unfinished' | 'failed';

export const isActive = (state: RunState): boolean => ['running', 'verifying', 'paused'].includes(state);

export interface IterationId {
  run: number;
  iteration: number;
}

export interface RunSummary {
  id: number;
  study: Study;
  state: RunState;
  branchedFrom?: IterationId;
  result?: RunResult;
  failure?: string;
  resumable: boolean;
  /** The other program that is working on it. */
  elsewhere?: { host: string; pid: number };
}

export interface RunInfo extends RunSummary {
  iterations: IterationFigures[];
}

/** Positions are relative to `origin`. Triangles run anticlockwise seen from outside. */
export interface ViewSurface {
  origin: Vec3;
  positions: Float32Array;
  triangles: Uint32Array;
}

/** What one click picks: a face, or all the faces that a CAD system split one cylinder into. */
export interface FaceGroup {
  faces: number[];
  area: number;
  cylinder?: { from: Vec3; to: Vec3; radius: number; bore: boolean };
}

export interface DesignSurface extends ViewSurface {
  faceIds: Uint32Array;
  groups: FaceGroup[];
}

/** What a study comes to before any long work. What could not be resolved is left out and `fault` says why. */
export interface Preview {
  patches: { name: string; surface: ViewSurface }[];
  keep: ViewSurface[];
  avoid: ViewSurface[];
  designVolume?: number;
  /** With casting limits: the ids of the faces that are machined, beside the patches. */
  machined?: number[];
  /** What the supports of each load case leave free, or the study's own if it has no case yet. */
  freeMotions?: FreeMotion[][];
  plan?: RunPlan;
  fault?: Fault;
  warnings: string[];
}

/** A mesh of linear tetrahedra, with nodal results unless it is a preview. */
export interface VolumeMesh extends ViewSurface {
  tetrahedra: Uint32Array;
  loadCases: PartSurface['loadCases'];
}

export interface Check {
  report: AnalysisReport;
  surface: PartSurface;
}

export interface CastCheck {
  report: CastReport;
  surface: CastSurface;
}

export interface FoundryView {
  bodies: (ViewSurface & { kind: BodyKind; name: string })[];
  figures: FoundryFigures;
  /** The upper half leaves along it. */
  draw?: Vec3;
  warnings: string[];
}

/** The study to vary. Keys and values are text, as the command line's `--vary` takes them. */
export interface SweepForm {
  study: Study;
  vary: { key: string; values: string }[];
}

export type OpenSource = { path: string } | { files: NamedFile[] } | { example: string };

export interface AppApi {
  home(): Home;
  setTheme(input: { theme: Theme }): void;
  /** Opens a project, or makes a new one from a study or a part. */
  open(input: { source: OpenSource; units?: LengthUnit }): Opened;
  closeProject(): void;
}

/** Calls on the open project. With `run`, geometry files are those that the run was made with. */
export interface ProjectApi {
  runs(): RunInfo[];
  saveStudy(input: { study: Study }): void;
  designSurface(input: { run?: number }): DesignSurface;
  preview(input: { study: Study; run?: number }): Preview;
  previewMesh(input: { study: Study }): VolumeMesh;
  check(input: { study: Study; order: 1 | 2 }): Check;
  /** Analyses a stored design on quadratic elements, refined to its study's accuracy. */
  checkDesign(input: IterationId): Check;
  /** Casts a stored design, or the start design of a study. `casting` replaces that of its study. */
  cast(input: { design: IterationId | { study: Study }; casting?: Casting }): CastCheck;
  /** For the start design. */
  suggestDraw(input: { study: Study }): CastabilityReport['suggestedDraw'];
  startRun(input: { study: Study; branchFrom?: IterationId }): RunInfo;
  /** Without `run`, this and `cancelRun` act on the first that is under way. */
  pauseRun(input?: { run?: number }): void;
  resumeRun(input: { run: number }): void;
  cancelRun(input?: { run?: number }): void;
  deleteRun(input: { run: number }): void;
  /** The label of each run that the sweep would make. */
  listSweep(input: SweepForm): string[];
  /** Takes up the runs that the project already has of it. */
  startSweep(input: SweepForm): void;
  cancelSweep(): void;
  /** Of the last sweep since the project was opened. */
  queue(): SweepEntry[];
  surface(input: IterationId): PartSurface;
  /** Meshes and solves a stored design, or the start design of a study, to show its inside. */
  interior(input: IterationId | { study: Study }): VolumeMesh;
  /** What a foundry gets of it. `casting` replaces that of its study. */
  handOver(input: {
    design: IterationId | { study: Study };
    casting?: Casting;
    as: Exclude<HandOver, 'part'>;
  }): FoundryView;
  /** So many natural modes on quadratic elements, and the buckling of each load case. */
  modes(input: { design: IterationId | { study: Study }; count: number }): ModesView;
  /** A STEP file. Its stages are sent as events. */
  exportSolid(input: { design: IterationId | { study: Study }; as: HandOver }): SolidView;
  /** A mould comes as a zip archive. */
  exportDesign(input: {
    design: IterationId | { study: Study };
    extension: string;
    order: 1 | 2;
    as?: HandOver;
  }): {
    bytes: Uint8Array;
    warnings: string[];
  };
  /** The iterations as CSV. */
  exportHistory(input: { run: number }): string;
  /** A zip archive of the study file and its geometry. */
  exportStudy(): Uint8Array;
  copyProject(): Uint8Array;
}

export type Api = AppApi & ProjectApi;

/** The body of a call. `project` is the path that the window takes to be open; a second window may be out of date. */
export interface Call {
  project?: string;
  input: unknown;
}

/** A refusal is an answer, so it travels with status 200. */
export type Answer = { value: unknown } | { fault: Fault };

/** Sent as server-sent events from `GET events`. */
export interface ModesView {
  report: AnalysisReport;
  surface: PartSurface;
  shapes: ModeShape[];
}

export interface SolidView {
  bytes: Uint8Array;
  figures: CadFigures;
  /** The design, with the distance in mm from each vertex to the solid. */
  map: ViewSurface & { deviation: Float32Array };
  warnings: string[];
}

export type RunEvent =
  | { type: 'solid'; stage: CadStage }
  | { type: 'run'; run: RunSummary }
  | { type: 'iteration'; run: number; figures: IterationFigures }
  | { type: 'deleted'; run: number }
  | { type: 'queue'; entries: SweepEntry[] };
