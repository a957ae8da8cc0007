/** A checkpoint's arrays, stored without loss. The layout is in docs/project-file.md and must not change. */
import type { CheckpointArrays } from '../../native-workers/records.ts';
import { SectionReader, SectionWriter } from './sections.ts';

export function encodeArrays(arrays: CheckpointArrays): Uint8Array {
  const entries = Object.entries(arrays).filter(([, array]) => array);
  const writer = new SectionWriter(Object.fromEntries(entries.map(([name, { length }]) => [name, length])));
  for (const [, array] of entries) writer.singles(array);
  return writer.finish();
}

export function decodeArrays(blob: Uint8Array): CheckpointArrays {
  const reader = new SectionReader<Record<string, number>>(blob);
  return Object.fromEntries(
    Object.entries(reader.header).map(([name, length]) => [name, reader.singles(length)]),
  );
}
