import type { SurfaceFields } from '../../src-shared/results.ts';
import { remember } from './geometry.ts';
import type { Range } from './layer.ts';

export const resultFields = {
  vonMises: { title: 'Von Mises stress', unit: 'MPa' },
  stressError: { title: 'Stress error', unit: 'MPa' },
  displacement: { title: 'Displacement', unit: 'mm' },
  safetyFactor: { title: 'Safety factor', unit: '' },
  topologicalGradient: { title: 'Topological gradient', unit: 'MPa' },
} as const;

export const castFields = {
  undercut: { title: 'Undercut', unit: 'mm' },
  draft: { title: 'Draft', unit: '°' },
  wall: { title: 'Wall thickness', unit: 'mm' },
  freezeTime: { title: 'Freezing time', unit: 's' },
  niyama: { title: 'Niyama criterion', unit: '√(K·s)/mm' },
  residualStress: { title: 'Residual stress', unit: 'MPa' },
  combinedStress: { title: 'Combined stress', unit: 'MPa' },
} as const;

export const fields = {
  ...resultFields,
  ...castFields,
  deviation: { title: 'Deviation', unit: 'mm' },
} as const;

export type ResultField = keyof typeof resultFields;
export type CastField = keyof typeof castFields;
export type Field = keyof typeof fields;

/** Unstressed material has no finite safety factor, so the scale ends at this multiple of the least one. */
const SAFETY_SPAN = 8;

export const magnitudes = remember((vectors: Float32Array) =>
  new Float32Array(vectors.length / 3).map((_, v) =>
    Math.hypot(vectors[3 * v], vectors[3 * v + 1], vectors[3 * v + 2]),
  ),
);

export const extremes = remember((values: Float32Array): Range => {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
});

/** The safety factor is drawn from the stress: see `toDrawn`. Linear elements have no estimate of their error. */
export const drawnValues = (results: SurfaceFields, field: ResultField): Float32Array | undefined =>
  field === 'displacement'
    ? magnitudes(results.displacement)
    : results[field === 'safetyFactor' ? 'vonMises' : field];

/**
 * Converts a field's value to the drawn one, or back. Stress varies linearly over an element and its inverse does
 * not, so the safety factor's colours are even in stress.
 */
export const toDrawn = (value: number, field: Field, yieldStrength = NaN): number =>
  field === 'safetyFactor' ? yieldStrength / value : value;

/** The range of drawn values that covers all the results. */
export function fullRange(results: SurfaceFields[], field: ResultField): Range {
  const ranges = results.map((entry) => extremes(drawnValues(entry, field) ?? new Float32Array(1)));
  const high = Math.max(...ranges.map((range) => range[1]));
  return [
    field === 'safetyFactor' ? high / SAFETY_SPAN : Math.min(0, ...ranges.map((range) => range[0])),
    high,
  ];
}

const STRESSES: Field[] = ['vonMises', 'safetyFactor', 'residualStress', 'combinedStress'];
export const LINEAR_NOTE = 'Linear elements';

export interface Legend {
  title: string;
  unit: (typeof fields)[Field]['unit'];
  /** The field's values at equal steps, from the bright end to the dark. */
  ticks: number[];
  /** The field goes on beyond the bright end, because its low values are those that matter. */
  open: boolean;
  /** The field is a stress or follows from one, and comes from linear elements, which miss its peaks. */
  linear: boolean;
}

export const legendOf = (field: Field, [low, high]: Range, order: 1 | 2, yieldStrength?: number): Legend => ({
  ...fields[field],
  linear: order === 1 && STRESSES.includes(field),
  open: field === 'draft' || field === 'niyama',
  ticks: [1, 0.75, 0.5, 0.25, 0].map((share) => toDrawn(low + share * (high - low), field, yieldStrength)),
});
