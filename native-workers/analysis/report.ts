/** One analysis of a design, with everything that an engineer needs to judge it. */
import { DEFAULT_ACCURACY } from '../../src-shared/refinement.ts';
import type { AnalysisReport, LoadCaseReport, MeshFigures } from '../../src-shared/results.ts';
import { pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { principalStress } from '../fem/elasticity.ts';
import { finestSize, REFINED_ANGLES } from '../mesh/adapt/measures.ts';
import { auditMesh } from '../mesh/quality.ts';
import { defectWarnings } from '../problem/defect-text.ts';
import { describePoint } from '../problem/describe.ts';
import { supportsOn } from '../problem/meshed-part.ts';
import type { CurvedPart, MeshedDesign, MeshedPart, Problem } from '../problem/problem.ts';
import type { PartMesh } from '../records.ts';
import {
  accuracyWarnings,
  linearWarnings,
  loadWarnings,
  motionWarnings,
  strengthWarnings,
} from './cautions.ts';
import { measureFidelity } from './fidelity.ts';
import { idlePlaces, leftOut } from './idle-places.ts';
import {
  type Bound,
  exemptNodes,
  judgeDesign,
  type Judged,
  type LimitField,
  SUPPORT_ZONE,
  useOf,
} from './limits.ts';
import { bucklingFigures, bucklingWarnings, screened, vibrationFigures } from './modes/figures.ts';
import type { Wanted } from './modes/modes.ts';
import type { Peak } from './peaks.ts';
import { type Interim, solveToAccuracy } from './refinement.ts';
import { nodesNear, supportEdges } from './singular-edges.ts';
import { figuresOf, massOf, meshFigures, now, type Solved, type SolvedCase, solvePart } from './solve.ts';
import { firstStage } from './stages.ts';

const TOLERANCE = { residual: 1e-7 };
/** Quadratic elements are solved to a residual of this share of the accuracy. That leaves the stresses a thousandth of it. */
const RESIDUAL_SHARE = 1e-4;

export interface Judgement {
  part: MeshedPart;
  solved: Solved;
  judged: Judged;
}

export interface AnalysisOptions {
  order: 1 | 2;
  bounds: Bound[];
  /** When the work on this analysis began. */
  started?: number;
  /** Leaves the mesh as it is, whatever its error. */
  held?: boolean;
  /** Beyond what the goal needs. */
  asked?: Wanted;
}

type Analysed = Judgement & { report: AnalysisReport };

export function analyzeDesign(problem: Problem, design: MeshedDesign, options: AnalysisOptions): Analysed {
  for (const steps = analyzeInSteps(problem, design, options); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Yields its solutions on the way, so that a caller who has seen enough can leave it there. */
export function* analyzeInSteps(
  problem: Problem,
  design: MeshedDesign,
  { order, bounds, started = now(), held = false, asked }: AnalysisOptions,
): Generator<Interim, Analysed> {
  const accuracy = problem.model.study.mesh?.accuracy ?? DEFAULT_ACCURACY;
  const tolerance = order === 2 ? { residual: RESIDUAL_SHARE * accuracy } : TOLERANCE;
  const linear = solvePart(problem, design, tolerance);
  const refined =
    order === 2
      ? yield* solveToAccuracy(problem, firstStage(problem, design, linear, held), {
          tolerance,
          held,
        })
      : undefined;
  const { part, solved } = refined ?? { part: design, solved: linear };
  const isIdle = refined && problem.isAutomatic ? idlePlaces(refined) : undefined;
  const { maxDeviation, edgesFollowed, warnings, harmless } = measureFidelity(
    problem,
    design.levelSet,
    part.skin,
    isIdle,
  );
  const { idle = [], weighty = [] } = Object.groupBy(
    problem.defectsOf(design),
    ({ severity, position, area }) =>
      severity === 'detail' && isIdle?.(position, Math.sqrt(area)) ? 'idle' : 'weighty',
  );
  const nearEdge = nodesNear(part, supportEdges(part), SUPPORT_ZONE * problem.plannedCell);
  const judged = judgeDesign(problem, design, part, solved, bounds, refined?.carry, asked);
  const screen = refined && screened(problem, { part: design, solved: linear }, refined, judged.modal);
  const modal = screen?.modal ?? judged.modal;
  const strength = judged.strength && useOf(problem, part, judged.strength);
  const loadCases = solved.cases.map((one, c) => ({
    ...reportCase(part.mesh, one, nearEdge),
    ...factorIn(judged.strength, c),
    ...bucklingFigures(part, modal, c, !!judged.modal.buckling),
    ...(refined && errorsOf(refined.peaks[c], linear.cases[c], one)),
  }));
  const [assemble, solve] = (['assemble', 'solve'] as const).map(
    (phase) => linear.seconds[phase] + (refined?.solved.seconds[phase] ?? 0),
  );
  const total = now() - started;
  const report: AnalysisReport = {
    order,
    volume: part.volume,
    mass: massOf(problem, part.volume),
    compliance: solved.compliance,
    loadCases,
    ...(strength?.value && { safetyFactor: strength.allowed / strength.value, strength }),
    ...(judged.limits.length && { limits: judged.limits }),
    ...vibrationFigures(part, modal),
    mesh: {
      ...solvedMeshFigures(problem, design, refined?.part),
      maxDeviation,
      edgesFollowed,
      ...leftOut(problem, idle, harmless),
    },
    ...(refined && {
      refinement: {
        accuracy: refined.accuracy,
        complianceError: refined.complianceError,
        steps: refined.steps,
      },
    }),
    solver: solved.solver,
    seconds: { mesh: total - assemble - solve, assemble, solve, total },
    warnings: [
      ...designWarnings(problem, design, linear, solved, weighty),
      ...warnings,
      ...strengthWarnings(
        strength,
        judged.limits.find(({ limit }) => limit === 'stress'),
      ),
      ...(refined
        ? accuracyWarnings(problem.model.hasStandIn ? { ...refined, peaks: [] } : refined)
        : linearWarnings(design, linear)),
      ...(screen?.warnings ?? []),
      ...bucklingWarnings(problem, loadCases),
      ...(!refined && (modal.vibration || modal.buckling)
        ? [
            'Linear elements overstate frequencies and buckling factors, by tens of percent in thin members. Sign off on quadratic ones.',
          ]
        : []),
    ],
  };
  return { report, part, solved, judged: { ...judged, modal } };
}

function solvedMeshFigures(
  problem: Problem,
  design: MeshedDesign,
  part?: CurvedPart,
): MeshFigures & { finestSize: number } {
  const { tets, skin } = part ?? design;
  const isRefined = tets.elements !== design.tets.elements;
  const measures = isRefined
    ? auditMesh(problem.pool, tets.positions, tets.elements, REFINED_ANGLES)
    : design.measures;
  const figures = meshFigures(problem, { ...design, tets, measures });
  return { ...figures, nodes: skin.flags.length, finestSize: problem.lattice.size * finestSize(tets) };
}

function errorsOf(
  { value, position, singular, error }: Peak,
  linear: SolvedCase,
  quadratic: SolvedCase,
): Pick<LoadCaseReport, 'judgedPeak' | 'stressError' | 'linearError'> {
  const [compliance, maxDisplacement, maxVonMises] = (
    ['compliance', 'maxDisplacement', 'maxVonMises'] as const
  ).map((key) => (quadratic[key] ? linear[key] / quadratic[key] - 1 : 0));
  return {
    judgedPeak: { value, position, singular },
    stressError: error,
    linearError: { compliance, maxDisplacement, maxVonMises },
  };
}

function factorIn(field: LimitField | undefined, loadCase: number): Pick<LoadCaseReport, 'safetyFactor'> {
  const peak = field?.values[loadCase].reduce(
    (most, value, n) => (field.exempt[n] ? most : Math.max(most, value)),
    0,
  );
  return field && peak ? { safetyFactor: field.allowed / peak } : {};
}

/** What is to be said of a design from its solution on linear elements. */
export function designWarnings(
  problem: Problem,
  design: MeshedDesign,
  linear: Solved,
  reported = linear,
  defects = problem.defectsOf(design),
): string[] {
  const warnings = defectWarnings(problem.lattice, defects);
  // A stray element or two at a thin rim is no piece of the part.
  if (design.loose.length > 3 * 50) {
    warnings.push(
      `Material at ${describePoint(problem, design.loose.slice(0, 3))} is not joined to any load, and is left out.`,
    );
  }
  for (const [patch, footprint] of design.footprints) {
    if ('nodes' in footprint)
      warnings.push(
        `Patch "${patch}" is narrower than the mesh can follow, so its load acts on the nearest nodes. Stresses there are not reliable.`,
      );
  }
  for (const { patch, restraints } of supportsOn(design)) {
    if (!restraints.length)
      warnings.push(
        `The support on patch "${patch}" holds no node: the part does not touch it, or it is too small for the mesh.`,
      );
  }
  return [
    ...warnings,
    ...loadWarnings(problem, reported),
    ...motionWarnings(design, linear, reported, exemptNodes(problem, design)),
  ];
}

function reportCase(mesh: PartMesh, solved: SolvedCase, nearEdge: Uint8Array): LoadCaseReport {
  const { stress, vonMises, forces, supports } = solved;
  let [peak, clear, maxPrincipal, minPrincipal] = [0, 0, -Infinity, Infinity];
  const load: Vec3 = [0, 0, 0];
  for (let node = 0; node < vonMises.length; node++) {
    if (vonMises[node] > vonMises[peak]) peak = node;
    if (!nearEdge[node]) clear = Math.max(clear, vonMises[node]);
    // No principal stress is farther from the mean than two thirds of the von Mises stress.
    const mean = (stress[6 * node] + stress[6 * node + 1] + stress[6 * node + 2]) / 3;
    if (mean + 0.7 * vonMises[node] > maxPrincipal)
      maxPrincipal = Math.max(maxPrincipal, principalStress(stress, 6 * node, 0));
    if (mean - 0.7 * vonMises[node] < minPrincipal)
      minPrincipal = Math.min(minPrincipal, principalStress(stress, 6 * node, 1));
    for (let k = 0; k < 3; k++) load[k] += forces[3 * node + k];
  }
  return {
    ...figuresOf(solved),
    load,
    supports,
    maxPrincipal,
    minPrincipal,
    peak: { position: pointAt(mesh.positions, peak), atSupportEdge: nearEdge[peak] === 1 },
    maxVonMisesClearOfSupports: clear,
  };
}
