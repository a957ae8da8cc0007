import { describeStrength } from './materials.ts';
import type { Study } from './study.ts';
import { implausibleUnits } from './unit-warnings.ts';

/** What is doubtful in a valid study, before any geometry is read. */
export function studyWarnings(study: Study): string[] {
  const { goal, material, casting } = study;
  const sizedOnDefault = goal?.safetyFactor && !casting?.process;
  const strength = sizedOnDefault && describeStrength(material);
  return [...implausibleUnits(study), ...(strength ? [strength] : [])];
}
