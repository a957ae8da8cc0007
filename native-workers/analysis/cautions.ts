/** Warnings that the results of an analysis call for: they are outside what the model can say. */
import type { LimitUse } from '../../src-shared/results.ts';
import { distance, dot, normalize, pointAt, subtract } from '../../src-shared/vector.ts';
import { lameOf } from '../fem/elasticity.ts';
import { diagonalOf } from '../geometry/measure.ts';
import { describePlace } from '../problem/describe.ts';
import type { MeshedPart, Problem } from '../problem/problem.ts';
import type { Refinement } from './refinement.ts';
import type { Solved, SolvedCase } from './solve.ts';

/** A displacement is small up to this share of the part's diagonal, and a strain or a turn in radians up to the other. */
const [SMALL_DISPLACEMENT, SMALL_GRADIENT] = [0.05, 0.1];
/** Between supports a turn θ stretches the part by θ²/2. That counts from this share of the linear strain on. */
const MEMBRANE_SHARE = 0.2;
/** Of the compliance, and what the scatter of the stress round the nodes overstates it by. */
const [NOTABLE_ERROR, SCATTER_OVER_ERROR] = [0.035, 1.5];

/** The share of its loads from which a part that was balanced as a design space is out of balance. */
const NOTABLE_IMBALANCE = 0.02;

const figure = (value: number): number => +value.toPrecision(3);

export function loadWarnings({ loadCases }: Problem, { cases }: Solved): string[] {
  return cases.flatMap(({ name, compliance, imbalance = 0 }, c) => {
    if (imbalance > NOTABLE_IMBALANCE)
      return `In load case "${name}" this shape is out of balance: ${figure(100 * imbalance)}% of its load drives a free motion, and is taken by inertia. Hold that motion, or make the shape symmetric.`;
    if (compliance) return [];
    return loadCases[c].thermalStrain
      ? `In load case "${name}" the part grows freely, and is not strained.`
      : `Load case "${name}" acts only on supports, and does not strain the part.`;
  });
}

/** `strength` is the use of the yield strength itself, and `limit` that of the goal's stress limit. */
export function strengthWarnings(strength?: LimitUse, limit?: LimitUse): string[] {
  if (!strength) return [];
  const stress = ({ value, position, loadCase }: NonNullable<LimitUse['exempt']>): string =>
    `In load case "${loadCase}" the stress at ${describePlace(position)} is ${figure(value)} MPa`;
  const aboveYield = `above the yield strength of ${figure(strength.allowed)} MPa`;
  const { exempt } = strength;
  const warnings =
    strength.use > 1 ? [`${stress(strength)}, ${aboveYield}. The part fails under this load.`] : [];
  if (
    exempt &&
    exempt.value > Math.max(strength.value, Math.min(strength.allowed, limit?.allowed ?? Infinity))
  ) {
    warnings.push(
      `${stress(exempt)}, ${exempt.value > strength.allowed ? aboveYield : 'above the limit'}. The safety factor leaves ` +
        'that place out, as it is at the singular edge of a support or load, or exempt. Check that joint by other means.',
    );
  }
  return warnings;
}

/**
 * From a solution on linear elements, with the largest displacements of the one that is `reported`. The nodes that
 * `exempt` marks have no gradient to speak of.
 */
export function motionWarnings(
  part: MeshedPart,
  linear: Solved,
  reported: Solved,
  exempt: Uint8Array,
): string[] {
  const cases = linear.cases.map((one, c) => ({
    ...one,
    maxDisplacement: reported.cases[c].maxDisplacement,
    // Long elements in a thin wall are far too stiff if they are linear.
    softening: reported.cases[c].maxDisplacement / one.maxDisplacement || 1,
  }));
  const diagonal = diagonalOf(part.mesh.positions);
  const causeIn = ({
    displacement,
    maxDisplacement,
    means = new Float32Array(),
    softening,
  }: SolvedCase & { softening: number }): string | undefined => {
    if (maxDisplacement > SMALL_DISPLACEMENT * diagonal)
      return `moves by ${figure(maxDisplacement)} mm, ${figure((100 * maxDisplacement) / diagonal)}% of its size`;
    let [gradient, strain, farthest, most] = [0, 0, 0, 0];
    for (let n = 0; n < means.length / 12; n++) {
      const moved = displacement[3 * n] ** 2 + displacement[3 * n + 1] ** 2 + displacement[3 * n + 2] ** 2;
      if (moved > most) [farthest, most] = [n, moved];
      if (exempt[n]) continue;
      for (let k = 0; k < 9; k++) gradient = Math.max(gradient, softening * Math.abs(means[12 * n + k]));
      strain = Math.max(strain, softening * Math.sqrt(means[12 * n + 9]));
    }
    if (gradient > SMALL_GRADIENT)
      return strain > gradient / 2
        ? `is strained by ${figure(100 * strain)}%`
        : `turns by ${figure((180 * gradient) / Math.PI)}°`;
    return gradient ** 2 / 2 > MEMBRANE_SHARE * strain && isBetweenSupports(part, farthest)
      ? `sags by ${figure(maxDisplacement)} mm between its supports, which stretches it`
      : undefined;
  };
  const worst = cases.toSorted((a, b) => b.maxDisplacement - a.maxDisplacement).find(causeIn);
  return worst
    ? [
        `In load case "${worst.name}" the part ${causeIn(worst)}. The displacements are no longer small, so a linear analysis does not hold. Check the loads and their units.`,
      ]
    : [];
}

/** Whether the farthest held node and some other lie more than 120° apart, seen from a node. */
function isBetweenSupports({ mesh, constraints }: MeshedPart, node: number): boolean {
  const from = pointAt(mesh.positions, node);
  const held = constraints.flatMap(({ nodes }) => nodes.map((one) => pointAt(mesh.positions, one)));
  const far = held.reduce((a, b) => (distance(b, from) > distance(a, from) ? b : a), from);
  return held.some((one) => dot(normalize(subtract(one, from)), normalize(subtract(far, from))) < -0.5);
}

/**
 * An estimate of the share by which linear elements fall short of the compliance: the energy in the scatter of the
 * elements' stresses about their mean at each node, as in Zienkiewicz and Zhu's estimator.
 */
export function linearShortfall(
  { mesh }: MeshedPart,
  { energy, vonMises, stress, means = new Float32Array() }: SolvedCase,
): number {
  const { lambda, mu } = lameOf(mesh.material);
  let [total, smooth] = [0, 0];
  for (let n = 0; n < energy.length; n++) {
    const trace = stress[6 * n] + stress[6 * n + 1] + stress[6 * n + 2];
    total += means[12 * n + 11] * energy[n];
    smooth += means[12 * n + 11] * (vonMises[n] ** 2 / (3 * mu) + trace ** 2 / (9 * lambda + 6 * mu));
  }
  return total ? (1 - smooth / total) / SCATTER_OVER_ERROR : 0;
}

export function linearWarnings(part: MeshedPart, { cases }: Solved): string[] {
  const shortfall = Math.max(...cases.map((one) => linearShortfall(part, one)));
  return shortfall > NOTABLE_ERROR
    ? [
        `Linear elements are too stiff for this part at this mesh size, by an estimated ${Math.round(100 * shortfall)}%. Use quadratic elements, or a smaller size.`,
      ]
    : [];
}

/** For singular peaks, and for figures that are less accurate than was asked. */
export function accuracyWarnings({
  peaks,
  solved,
  accuracy,
  complianceError,
  stopped,
}: Refinement): string[] {
  const named = peaks.map((peak, c) => ({
    ...peak,
    text: `In load case "${solved.cases[c].name}" the peak of ${figure(peak.value)} MPa at ${describePlace(peak.position)}`,
  }));
  const percent = (share: number): string => `${+(100 * share).toPrecision(2)}%`;
  const [singular] = named.filter((one) => one.singular).sort((a, b) => b.value - a.value);
  const warnings = singular
    ? [
        `${singular.text} is singular: the stress in a sharp hollow, or under a point load, has no finite value. Round the hollow or spread the load, or check that place by other means.`,
      ]
    : [];
  if (!stopped) return warnings;
  const cause = {
    memory:
      'A finer mesh does not fit in memory. Analyse a smaller piece of the part, or raise mesh.accuracy.',
    steps: 'Refinement did not settle there. Look for a sliver or a notch in the part.',
    held: 'An export keeps the mesh of the lattice. Before you sign off, run fettle analyze, whose --export writes the refined one.',
  }[stopped];
  const [worst] = named
    .filter((one) => !one.singular && one.error > accuracy)
    .sort((a, b) => b.error - a.error);
  if (worst)
    warnings.push(
      `${worst.text} may be off by ${percent(worst.error)}, where ${percent(accuracy)} was asked. ${cause}`,
    );
  if (complianceError > NOTABLE_ERROR)
    warnings.push(
      `The mesh is coarse for this part: its compliance may be ${percent(complianceError)} too low. ${cause}`,
    );
  return warnings;
}
