/** What a goal can minimize or limit. */
import type { LimitUse } from '../../src-shared/results.ts';
import type { Bound } from '../analysis/limits.ts';
import type { Modal } from '../analysis/modes/modes.ts';
import type { Solved } from '../analysis/solve.ts';
import type { ResidualStress } from '../casting/residual-stress.ts';
import type { MeshedDesign } from '../problem/problem.ts';
import type { Calibration, Sampled } from './calibration.ts';
import type { Emphasis } from './emphasis.ts';

/** A design with its analysis on linear elements. */
export interface Evaluation {
  design: MeshedDesign;
  solved: Solved;
  /** If the study asks for it. */
  residual?: ResidualStress;
  /** If its goal is about modes. */
  modal?: Modal;
}

/**
 * At each node, the share by which a response falls for each share of the part's volume that is added there. For
 * compliance, stress and displacement the mean is near 1, whatever the units, the size and the loads.
 */
export interface Sensitivity {
  /** For material added at the surface. */
  shape: Float32Array;
  /** For a small spherical hole that is filled. */
  topological: Float32Array;
}

/** Partial derivatives of a response's logarithm by the nodal results. */
export interface Partials {
  /** For each load case, by the stress as a tensor: xx, yy, zz, xy, yz, zx. */
  stress: Float32Array[];
  /** For each load case. */
  displacement: Float64Array[];
  /** By the node's share of the volume. */
  volume: Float64Array;
}

/** A response adds its sensitivity itself, or else its partials, for adjoint solves that all responses share. */
export interface SensitivitySum extends Sensitivity {
  partials(): Partials;
}

export interface Response {
  /** Positive, and smooth in the design. Only ratios of it are used. */
  value(evaluation: Evaluation): number;
  addSensitivity(evaluation: Evaluation, weight: number, sum: SensitivitySum): void;
}

/** A response that must stay within a bound. Its value is a smooth stand-in for its use. */
export interface Limit extends Response, Bound {
  readonly name: LimitUse['limit'];
  /** Tells it from the other limits in a checkpoint. */
  readonly key: string;
  /** True if it is set by local peaks, which reshaping relieves and which change from mesh to mesh. */
  readonly local: boolean;
  /** From 0, where the value is blunt and finds the layout, to 1, where it is sharp and finds the peaks. */
  sharpness: number;
  calibration: Calibration;
  /** For a local limit, once it shapes the part. */
  emphasis: Emphasis | undefined;
  /** An estimate of what quadratic elements would give. */
  use(evaluation: Evaluation): LimitUse;
  /** Learns from an analysis of the same design on quadratic elements what the linear ones miss. */
  calibrate(evaluation: Evaluation, verified: Sampled & { use: LimitUse }): void;
  /** Lets the `emphasis` follow the places where the use is above the `aim`. */
  emphasize?(evaluation: Evaluation, aim: number): void;
  /** Its multiplier if that of the volume is 1. It is near 1 in a part that has just the material to reach the `aim`. */
  pressure(evaluation: Evaluation, aim: number): number;
  /** Corrects the sensitivity that moves the surface, where the limit's own would mislead it. */
  steer?(evaluation: Evaluation, shape: Float32Array, ofCompliance: Float32Array): void;
}

/** Each node's share of the volume, in units of so many mm³. */
export function nodalVolumes({ solved }: Evaluation, unit = 1): Float32Array {
  const { means = new Float32Array() } = solved.cases[0];
  const volumes = new Float32Array(means.length / 12);
  for (let n = 0; n < volumes.length; n++) volumes[n] = means[12 * n + 11] / unit;
  return volumes;
}

export function addScaled(
  sums: Float32Array | Float64Array,
  factor: number,
  values: ArrayLike<number>,
): void {
  for (let n = 0; n < sums.length; n++) sums[n] += factor * values[n];
}
