import type { AnalysisReport, RefinementStep } from './results.ts';

export const DEFAULT_ACCURACY = 0.05;
/** Below the least, the facets of a CAD file's tessellation would show in the stress. */
export const ACCURACIES = { least: 0.005, most: 0.5 };

/** The load case whose peak is highest on the last mesh. */
export function governingCase(steps: RefinementStep[]): number {
  const values = steps[steps.length - 1].peaks.map(({ value }) => value);
  return values.indexOf(Math.max(...values));
}

export function describeLeftOut({
  places,
  size,
  position,
}: NonNullable<AnalysisReport['mesh']['leftOut']>): string {
  const place = position.map((x) => +x.toFixed(1)).join(', ');
  const others = places > 1 ? `, and smaller in ${places - 1} more ${places > 2 ? 'places' : 'place'}` : '';
  return `Detail of ${+size.toPrecision(2)} mm at (${place})${others}. The stress there is under a quarter of the peak.`;
}
