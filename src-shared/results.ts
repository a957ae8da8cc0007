/** What the engine reports. Units are mm, N, MPa, kg and seconds; coordinates are those of the CAD model. */
import type { Vec3 } from './vector.ts';

export interface MeshFigures {
  nodes: number;
  elements: number;
  /** Degrees. */
  minDihedral: number;
  maxDihedral: number;
  /** Edge of the finest lattice cube. */
  size: number;
}

/** A rigid motion that supports leave free. It moves x by shift + turn × (x − point). */
export interface FreeMotion {
  name: string;
  point: Vec3;
  shift: Vec3;
  turn: Vec3;
}

export interface LoadCaseFigures {
  name: string;
  /** Twice the elastic energy in N·mm, that of springs included. Without a change of temperature it is f·u. */
  compliance: number;
  maxDisplacement: number;
  maxVonMises: number;
  /** Sum of the forces that the supports put on the part. */
  reaction: Vec3;
}

/** The highest stress that the safety factor would be taken on, without any residual stress. */
export interface JudgedPeak {
  value: number;
  position: Vec3;
  /** It is on a sharp hollow edge, or did not converge. A finer mesh would find more, whatever its estimated error. */
  singular: boolean;
}

/** One solve of an analysis on quadratic elements. */
export interface RefinementStep {
  unknowns: number;
  finestSize: number;
  compliance: number;
  /** For each load case its `judgedPeak.value` and `stressError`. */
  peaks: { value: number; error: number }[];
}

export interface LoadCaseReport extends LoadCaseFigures {
  /** Sum of the applied forces, the inertia of a free part among them; `reaction` balances it. */
  load: Vec3;
  /** What each of the case's supports puts on the part. The moment is about its patch's centre; results of older releases lack it. */
  supports: { patch: string; force: Vec3; moment?: Vec3 }[];
  maxPrincipal: number;
  minPrincipal: number;
  /** Where `maxVonMises` is. At a support's edge the true stress is singular and grows with refinement. */
  peak: { position: Vec3; atSupportEdge: boolean };
  /** The highest von Mises stress more than two cells from any support's edge. */
  maxVonMisesClearOfSupports: number;
  /** As `AnalysisReport.safetyFactor`, for this load case alone. */
  safetyFactor?: number;
  /** Order 2 only, as is `stressError`: its estimated error, as a share of it. */
  judgedPeak?: JudgedPeak;
  stressError?: number;
  /**
   * The least multiple of the loads at which the part buckles, with the place that moves most. Null if they do not buckle
   * it. Absent if that was not asked for, and the screen found the margin plainly large.
   */
  bucklingFactor?: number | null;
  bucklesAt?: Vec3;
  /** Order 2 only: linear result over quadratic result, minus one. */
  linearError?: { compliance: number; maxDisplacement: number; maxVonMises: number };
}

/** How much of one limit of a mass goal a design uses, at its worst place in its worst load case. */
export interface LimitUse {
  limit: 'stress' | 'displacement' | 'frequency' | 'buckling';
  /** Of an entry of `goal.displacements`. */
  patch?: string;
  /** `value` over `allowed`, or for a frequency or a buckling factor the inverse. The limit is met up to 1. */
  use: number;
  /** MPa, mm, Hz or a factor. A stress includes the residual stress if the study asks for that. */
  value: number;
  allowed: number;
  /** Empty for a frequency. */
  loadCase: string;
  position: Vec3;
  /** Stress only: the peak at the singular edges and in the layers of `goal.exempt`, which is not limited. */
  exempt?: { value: number; loadCase: string; position: Vec3 };
}

export interface ModeFigures {
  /** In Hz. */
  frequency: number;
  /** Along x, y and z, in kg: the mass that moves with this mode when the supports shake. */
  effectiveMass: Vec3;
  /** Where it moves most. */
  position: Vec3;
}

/** One of vibration or of buckling, at the nodes of a mesh or the vertices of a surface. It moves by 1 at most. */
export interface ModeShape {
  name: string;
  /** In Hz. */
  frequency?: number;
  buckling?: { loadCase: number; factor: number };
  displacement: Float32Array;
}

export interface AnalysisReport {
  order: 1 | 2;
  volume: number;
  mass: number;
  /** Weighted sum over the load cases. */
  compliance: number;
  loadCases: LoadCaseReport[];
  /**
   * The yield strength over the highest stress of all load cases, but for the singular edges of supports and loads and
   * the layers of `goal.exempt`. The stress is von Mises's, or for a brittle material that of modified Mohr.
   */
  safetyFactor?: number;
  /** The stress that `safetyFactor` is taken on, and the peak that it leaves out. `allowed` is the yield strength. */
  strength?: LimitUse;
  /** If the study's goal has limits. */
  limits?: LimitUse[];
  /** If they were asked for, or the goal is about them: in Hz, ascending, without rigid motions. */
  frequencies?: number[];
  modes?: ModeFigures[];
  mesh: MeshFigures & {
    /** Worst distance between the mesh and the CAD surface where the part touches it. */
    maxDeviation: number;
    /** Share of the length of sharp edges and patch borders that mesh edges follow. */
    edgesFollowed: number;
    /** The longest edge of the smallest element. Results that older releases stored lack it. */
    finestSize?: number;
    /** Detail that is finer than the mesh, where the stress is too low for it to matter: the largest, in mm. */
    leftOut?: { places: number; size: number; position: Vec3 };
  };
  /** Order 2 only. The figures above are those of the last step. */
  refinement?: {
    /** The `stressError` that was asked for. */
    accuracy: number;
    /** The estimated share by which the compliance is too low, in the worst load case. */
    complianceError: number;
    steps: RefinementStep[];
  };
  solver: { unknowns: number; iterations: number; residual: number };
  seconds: { mesh: number; assemble: number; solve: number; total: number };
  warnings: string[];
}

export interface IterationFigures {
  /** 0 is the start design. */
  iteration: number;
  volumeFraction: number;
  mass: number;
  compliance: number;
  loadCases: LoadCaseFigures[];
  /** If the goal is about it: the first natural frequency on linear elements, in Hz. */
  frequency?: number;
  /** If the goal has limits. Estimates of what quadratic elements would give, unless `limitsVerified`. */
  limits?: LimitUse[];
  /** True if `limits` come from an analysis on quadratic elements. */
  limitsVerified?: boolean;
  /** The iteration that the run will return to unless it finds a better one. */
  bestIteration?: number;
  mesh: MeshFigures & {
    reusedFraction: number;
    /** Count of dihedral angles in each of 36 bins of 5°. */
    dihedralHistogram: number[];
  };
  solver: { unknowns: number; iterations: number };
  /** Steps that were tried and taken back before this one. */
  rejectedSteps: number;
  /** Estimated share of the run that is done, 0 to 1. */
  progress: number;
  seconds: { mesh: number; assemble: number; solve: number; update: number; total: number };
}

/** One load case's results at the vertices of a surface. */
export interface SurfaceFields {
  /** x, y, z for each vertex. */
  displacement: Float32Array;
  vonMises: Float32Array;
  /** Rise in compliance for each mm³ of a small hole, in MPa. */
  topologicalGradient: Float32Array;
  /** Quadratic elements only: the estimated error of the stress, in MPa. */
  stressError?: Float32Array;
}

/** The part's surface for viewing. Triangles run anticlockwise seen from outside. */
export interface PartSurface {
  /** Vertex positions are relative to this point, which keeps single precision enough far from the origin. */
  origin: Vec3;
  positions: Float32Array;
  triangles: Uint32Array;
  /** For each vertex, 1 if its region was remeshed in this iteration. */
  remeshed: Uint8Array;
  loadCases: SurfaceFields[];
}

export type RunStatus = 'converged' | 'iteration-limit' | 'infeasible' | 'cancelled';

export interface RunResult {
  status: RunStatus;
  /** Why the run stopped, as a sentence. */
  reason: string;
  /** Number of the last iteration. */
  iterations: number;
  volumeFraction: number;
  mass: number;
  /** Of the last iteration, on linear elements. `verification` has the figure to sign off on. */
  compliance: number;
  seconds: number;
  /** If the goal has limits: those of the last iteration, which is the best design of the run. */
  limits?: LimitUse[];
  verification?: AnalysisReport;
  /** All of the run's, those of its verification among them. */
  warnings: string[];
}

/** What a run would take, known before any long work. */
export interface RunPlan {
  size: number;
  /** Estimates for the full design space. */
  elements: number;
  unknowns: number;
  memoryBytes: number;
  seconds: number;
  warnings: string[];
}
