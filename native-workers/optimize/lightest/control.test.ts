import { expect, test } from 'vitest';
import type { Study } from '../../../src-shared/study.ts';
import { FRESH_MASS_CONTROL, MassControl } from './control.ts';

test.each([
  [16, 0.96, 1.04, 'tight'],
  [16, 0.78, 1.6, undefined],
  [48, 0.78, 1.6, 'fallback'],
  [48, 1.01, 1, 'exceeded'],
])(
  'after %i iterations at rest, a best design of use %f and %f times the mass ends as %s',
  (resting, use, mass, end) => {
    const control = new MassControl({} as Study, { ...FRESH_MASS_CONTROL, iteration: 90, resting });
    control.check(1.02, use, mass);
    expect(control.state.end).toBe(end);
  },
);
