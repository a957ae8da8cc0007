/** Level-set bricks, stored without loss. The layout is in docs/project-file.md and must not change. */
import type { DesignDelta, Lattice } from '../../native-workers/records.ts';
import { SectionReader, SectionWriter, spareIntegers } from './sections.ts';

interface Header {
  lattice: Lattice;
  complete: boolean;
  bricks: number;
  samples: number;
}

/** Distances are cut off here. */
const BAND = 2048;

/**
 * A sample is guessed from those before it in its brick: this completes a parallelogram in the yz plane, and the error
 * that it made for the sample before along x is added. That is exact for a plane, and for a prism along an axis.
 */
function acrossRows(samples: Int16Array, s: number): number {
  const beside = s & 56 ? samples[s - 8] : 0;
  return s & 448 ? beside + samples[s - 64] - (s & 56 ? samples[s - 72] : 0) : beside;
}

const clamped = (guess: number): number => Math.max(-BAND, Math.min(BAND, guess));

function findResiduals(samples: Int16Array, residuals: Int32Array): void {
  for (let s = 0, error = 0; s < samples.length; s++) {
    const across = acrossRows(samples, s);
    residuals[s] = samples[s] - clamped(s & 7 ? across + error : across);
    error = samples[s] - across;
  }
}

function addResiduals(samples: Int16Array, residuals: Int32Array): void {
  for (let s = 0, error = 0; s < samples.length; s++) {
    const across = acrossRows(samples, s);
    samples[s] = residuals[s] + clamped(s & 7 ? across + error : across);
    error = samples[s] - across;
  }
}

export function encodeDesign({ lattice, complete, bricks, kinds, samples }: DesignDelta): Uint8Array {
  const header: Header = { lattice, complete, bricks: bricks.length, samples: samples.length };
  const writer = new SectionWriter(header);
  writer.integers(bricks.map((brick, i) => brick - (i ? bricks[i - 1] : 0)));
  writer.integers(new Int32Array(kinds));
  const residuals = spareIntegers(samples.length);
  findResiduals(samples, residuals);
  writer.integers(residuals);
  return writer.finish();
}

export function decodeDesign(blob: Uint8Array): DesignDelta {
  const reader = new SectionReader<Header>(blob);
  const { header } = reader;
  const bricks = reader.integers(header.bricks);
  for (let i = 1; i < bricks.length; i++) bricks[i] += bricks[i - 1];
  const kinds = new Uint8Array(reader.integers(header.bricks));
  const residuals = reader.integers(header.samples);
  const samples = new Int16Array(header.samples);
  addResiduals(samples, residuals);
  return { lattice: header.lattice, complete: header.complete, bricks, kinds, samples };
}
