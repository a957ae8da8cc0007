import { writeFileSync } from 'node:fs';
import type { Study } from '../src-shared/study.ts';
import type { Bounds } from '../src-shared/vector.ts';

export const beamBounds: Bounds = { min: [0, 0, 0], max: [80, 32, 40] };

/** Runs in about a second. */
export const beam: Study = {
  version: 1,
  name: 'Beam',
  designSpace: { box: beamBounds },
  material: 'A356-T6',
  patches: {
    wall: { faces: [0], keep: 0 },
    tip: { within: { box: { min: [79, 8, 12], max: [81, 24, 28] } }, facing: [1, 0, 0], keep: 6 },
  },
  supports: [{ patch: 'wall', fix: 'xyz' }],
  loadCases: [{ name: 'Tip load', loads: [{ patch: 'tip', force: [0, 0, -3000] }] }],
  goal: { minimize: 'compliance', volumeFraction: 0.6 },
  mesh: { size: 6 },
};

/** Takes some 450 iterations, so that a test can act on the run without racing its end. */
export const slowBeam: Study = {
  ...beam,
  goal: { minimize: 'compliance', volumeFraction: 0.4 },
  mesh: { size: 3 },
  optimizer: { volumeStep: 0.002, maxIterations: 10_000 },
};

/** The beam in iron, with a groove along each side, which a mould cannot leave upwards. */
export const groovedBeam: Study = {
  ...beam,
  material: 'GJS-400-18',
  designSpace: {
    difference: [
      { box: beamBounds },
      { box: { min: [16, -1, 10], max: [64, 8, 30] } },
      { box: { min: [16, 24, 10], max: [64, 33, 30] } },
    ],
  },
  patches: {
    ...beam.patches,
    wall: { within: { box: { min: [-1, -1, -1], max: [0, 33, 41] } }, facing: [-1, 0, 0] },
  },
  mesh: { size: 4 },
};

export function writeStudy(path: string, study: Study): string {
  writeFileSync(path, JSON.stringify(study));
  return path;
}
