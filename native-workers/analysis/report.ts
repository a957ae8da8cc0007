/** One analysis of a design, with everything that an engineer needs to judge it. */
import type { AnalysisReport, LoadCaseReport } from '../../src-shared/results.ts';
import { pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { atEdgeNodes, parentsOf } from '../fem/edge-nodes.ts';
import { principalStress } from '../fem/elasticity.ts';
import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import { defectWarnings } from '../problem/defect-text.ts';
import { describePoint } from '../problem/describe.ts';
import type { MeshedDesign, MeshedPart, Problem } from '../problem/problem.ts';
import type { PartMesh } from '../records.ts';
import { coarsenessWarnings, linearWarnings, motionWarnings, strengthWarnings } from './cautions.ts';
import { measureFidelity } from './fidelity.ts';
import {
  type Bound,
  exemptNodes,
  judgeDesign,
  type Judged,
  type LimitField,
  SUPPORT_ZONE,
  useOf,
} from './limits.ts';
import { nodesNear, supportEdges } from './singular-edges.ts';
import { figuresOf, massOf, meshFigures, now, type Solved, type SolvedCase, solvePart } from './solve.ts';

const TOLERANCE = { residual: 1e-7 };

export interface Judgement {
  part: MeshedPart;
  solved: Solved;
  judged: Judged;
}

/** Solves a design's curved `part` from its `linear` solution. */
export function solveCurved(problem: Problem, part: MeshedPart, linear: Solved, to: Tolerance): Solved {
  const parents = parentsOf(part.mesh);
  return solvePart(problem, part, to, () =>
    linear.cases.map((one) => atEdgeNodes(parents, one.displacement, 3)),
  );
}

/** `started` is when the work on this analysis began. */
export function analyzeDesign(
  problem: Problem,
  design: MeshedDesign,
  order: 1 | 2,
  started: number,
  bounds: Bound[],
): Judgement & { report: AnalysisReport } {
  const part = order === 1 ? design : problem.curve(design);
  const { maxDeviation, edgesFollowed, warnings } = measureFidelity(problem, design.levelSet, part.skin);
  const meshed = now();
  const linear = solvePart(problem, design, TOLERANCE);
  const solved = order === 1 ? linear : solveCurved(problem, part, linear, TOLERANCE);
  const nearEdge = nodesNear(part, supportEdges(part), SUPPORT_ZONE);
  const judged = judgeDesign(problem, design, part, solved, bounds);
  const strength = judged.strength && useOf(problem, part, judged.strength);
  const loadCases = solved.cases.map((one, c) => {
    const report = { ...reportCase(part.mesh, one, nearEdge), ...factorIn(judged.strength, c) };
    if (order === 1) return report;
    const error = (key: 'compliance' | 'maxDisplacement' | 'maxVonMises'): number =>
      one[key] ? linear.cases[c][key] / one[key] - 1 : 0;
    const errors = { compliance: error('compliance'), maxDisplacement: error('maxDisplacement') };
    return { ...report, linearError: { ...errors, maxVonMises: error('maxVonMises') } };
  });
  const seconds = (phase: 'assemble' | 'solve'): number =>
    linear.seconds[phase] + (order === 2 ? solved.seconds[phase] : 0);
  const report: AnalysisReport = {
    order,
    volume: part.volume,
    mass: massOf(problem, part.volume),
    compliance: solved.compliance,
    loadCases,
    ...(strength?.value && { safetyFactor: strength.allowed / strength.value, strength }),
    ...(judged.limits.length && { limits: judged.limits }),
    mesh: { ...meshFigures(problem, design, part), maxDeviation, edgesFollowed },
    solver: solved.solver,
    seconds: {
      mesh: meshed - started,
      assemble: seconds('assemble'),
      solve: seconds('solve'),
      total: now() - started,
    },
    warnings: [
      ...designWarnings(problem, design, linear, solved),
      ...warnings,
      ...strengthWarnings(
        strength,
        judged.limits.find(({ limit }) => limit === 'stress'),
      ),
      ...(order === 1 ? linearWarnings(design, linear) : coarsenessWarnings(linear, solved)),
    ],
  };
  return { report, part, solved, judged };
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
): string[] {
  const warnings = defectWarnings(problem.lattice, problem.defectsOf(design));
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
  for (const { patch, restraints } of design.constraints.supports) {
    if (!restraints.length)
      warnings.push(
        `The support on patch "${patch}" holds no node: the part does not touch it, or it is too small for the mesh.`,
      );
  }
  for (const { name, compliance } of linear.cases) {
    if (compliance === 0)
      warnings.push(`Load case "${name}" acts only on supports, and does not strain the part.`);
  }
  return [...warnings, ...motionWarnings(design, linear, reported, exemptNodes(problem, design))];
}

function reportCase(mesh: PartMesh, solved: SolvedCase, nearEdge: Uint8Array): LoadCaseReport {
  const { stress, vonMises, forces, supports } = solved;
  let [peak, clear, maxPrincipal, minPrincipal] = [0, 0, -Infinity, Infinity];
  const load: Vec3 = [0, 0, 0];
  for (let node = 0; node < vonMises.length; node++) {
    if (vonMises[node] > vonMises[peak]) peak = node;
    if (!nearEdge[node]) clear = Math.max(clear, vonMises[node]);
    maxPrincipal = Math.max(maxPrincipal, principalStress(stress, 6 * node, 0));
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
