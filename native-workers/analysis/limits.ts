/** Judging a solved part against its material's strength and the limits of its goal. */
import type { LimitUse } from '../../src-shared/results.ts';
import { isAboutVibration } from '../../src-shared/study.ts';
import { pointAt } from '../../src-shared/vector.ts';
import { castingEigenstrain, type ResidualStress, residualStress } from '../casting/residual-stress.ts';
import { RESOLUTION } from '../casting/solidification/solidification.ts';
import { brittleStress, vonMises } from '../fem/elasticity.ts';
import { interpolate } from '../levelset/level-set.ts';
import { exemptLayers, keptDepth } from '../problem/kept.ts';
import { supportsOn } from '../problem/meshed-part.ts';
import type { MeshedDesign, MeshedPart, Problem } from '../problem/problem.ts';
import { type Modal, modalOf, type Wanted } from './modes/modes.ts';
import { loadEdges, nodesNear, supportEdges } from './singular-edges.ts';
import type { Solved, SolvedCase } from './solve.ts';

/** The quantity that one limit bounds, at the nodes. */
export interface LimitField {
  limit: LimitUse['limit'];
  patch?: string;
  allowed: number;
  /** For each load case, in MPa or mm. */
  values: Float32Array[];
  /** 1 at the nodes where the limit does not apply. */
  exempt: Uint8Array;
  /** Of a limit on the part as a whole, which has no values at the nodes. */
  use?: LimitUse;
}

/** One of a goal's limits, as far as an analysis needs it. */
export interface Bound {
  field(part: MeshedPart, solved: Solved, residual?: ResidualStress, modal?: Modal): LimitField;
}

export interface Judged {
  fields: LimitField[];
  limits: LimitUse[];
  strength?: LimitField;
  modal: Modal;
}

/** So many frequencies are given of a part whose goal is about the first. */
const GOAL_MODES = 3;
/** In cells: within this of a singular edge, the stress is the mesh's and not the part's. */
const SINGULAR_ZONE = 1;
/** In cells: how far a support's edge disturbs the stress. */
export const SUPPORT_ZONE = 2;
/** The outer face of an exempt layer is judged, as the optimizer can add to it. In cells. */
const EXEMPT_DEPTH = 0.1;

/** Six components a node: the service stress, with the residual stress if there is one. */
export const totalStress = ({ stress }: SolvedCase, residual?: ResidualStress): Float32Array =>
  residual ? stress.map((value, i) => value + residual.stress[i]) : stress;

/** At each node, the stress that every safety factor is taken on. */
export function judgedStress(
  { model }: Problem,
  solved: SolvedCase,
  residual?: ResidualStress,
): Float32Array {
  // On linear elements `vonMises` has the rounding of single precision.
  if (solved.error && !residual && !model.material.brittle) return solved.vonMises;
  const [measure, stress] = [
    model.material.brittle ? brittleStress : vonMises,
    totalStress(solved, residual),
  ];
  return solved.vonMises.map((_, node) => measure(stress, 6 * node));
}

/** That stress against the yield strength. Undefined if there is none. */
export function strengthField(
  problem: Problem,
  part: MeshedPart,
  { cases }: Solved,
  residual?: ResidualStress,
): LimitField | undefined {
  const { yieldStrength } = problem.model.material;
  if (!yieldStrength) return undefined;
  const values = cases.map((one) => judgedStress(problem, one, residual));
  return { limit: 'stress', allowed: yieldStrength, values, exempt: exemptNodes(problem, part) };
}

const exemptions = new WeakMap<MeshedPart, Uint8Array>();

/** The singular edges, and what `goal.exempt` names: a patch's kept layer or, if it has none, the zone of its edge. */
export function exemptNodes(problem: Problem, part: MeshedPart): Uint8Array {
  const known = exemptions.get(part);
  if (known) return known;
  const loads = problem.loadCases.flatMap((one) => one.loads);
  const exempt = nodesNear(
    part,
    [...supportEdges(part), ...loadEdges(part, loads)],
    SINGULAR_ZONE * problem.plannedCell,
  );
  const named = problem.model.study.goal?.exempt ?? [];
  if (named.length) {
    const bare = supportsOn(part).filter(({ patch }) => named.includes(patch) && !keptDepth(problem, patch));
    const nearBare = nodesNear(part, supportEdges(part, bare), SUPPORT_ZONE * problem.plannedCell);
    const [layers, p] = [exemptLayers(problem, named), part.skin.positions];
    for (let n = 0; n < exempt.length; n++)
      exempt[n] |= nearBare[n] | +(interpolate(layers, p[3 * n], p[3 * n + 1], p[3 * n + 2]) < -EXEMPT_DEPTH);
  }
  // Of a part that is all edge, nothing can be left out.
  if (!exempt.includes(0)) exempt.fill(0);
  exemptions.set(part, exempt);
  return exempt;
}

export function useOf({ loadCases }: Problem, { mesh }: MeshedPart, field: LimitField): LimitUse {
  if (field.use) return field.use;
  const { limit, patch, allowed, values, exempt } = field;
  const [judged, apart] = [0, 1].map((side) => {
    let [value, node, loadCase] = [0, 0, 0];
    values.forEach((one, c) => {
      for (let n = 0; n < one.length; n++)
        if (one[n] > value && exempt[n] === side) [value, node, loadCase] = [one[n], n, c];
    });
    return { value, loadCase: loadCases[loadCase].name, position: pointAt(mesh.positions, node) };
  });
  return {
    limit,
    ...(patch !== undefined && { patch }),
    use: judged.value / allowed,
    allowed,
    ...judged,
    ...(apart.value > 0 && { exempt: apart }),
  };
}

const eigenstrains = new WeakMap<MeshedDesign, Float64Array>();

function eigenstrainOf(problem: Problem, design: MeshedDesign): Float64Array {
  const eigenstrain = eigenstrains.get(design) ?? castingEigenstrain(problem, design, RESOLUTION.fine);
  eigenstrains.set(design, eigenstrain);
  return eigenstrain;
}

/**
 * `part` is `design` or its curved form, to which `carry` takes a field of the design's nodes. Simulates the casting if
 * the study counts its residual stress.
 */
export function judgeDesign(
  problem: Problem,
  design: MeshedDesign,
  part: MeshedPart,
  solved: Solved,
  bounds: Bound[],
  carry = (field: Float64Array): Float64Array => field,
  asked: Wanted = {},
): Judged {
  const { goal, casting } = problem.model.study;
  const residual =
    goal && casting?.residualStress
      ? residualStress(problem, part, carry(eigenstrainOf(problem, design)))
      : undefined;
  const modal = modalOf(problem, part, solved, {
    modes: asked.modes ?? (isAboutVibration(goal) ? GOAL_MODES : 0),
    buckling: asked.buckling ?? +!!goal?.bucklingFactor,
  });
  const fields = bounds.map((bound) => bound.field(part, solved, residual, modal));
  const strength = strengthField(problem, part, solved, residual);
  return { fields, limits: fields.map((field) => useOf(problem, part, field)), strength, modal };
}
