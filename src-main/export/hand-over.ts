/** The files that go to a foundry. A mould has one for each half and core. */
import { writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { zipSync } from 'fflate';
import type { FoundryFigures } from '../../src-shared/foundry.ts';
import { type JobOptions, runJob } from '../runs/engine.ts';
import type { Exported, HandOverInput } from '../runs/jobs.ts';
import { checkWritable, PendingFile, writeError } from '../store/whole-file.ts';
import { surfaceFormatOf } from './formats.ts';

export interface HandedFiles {
  files: string[];
  foundry: FoundryFigures;
  warnings: string[];
}

/** The files of a mould add their body's name to the `path`. None is put in place before all are written. */
export async function handOverFiles(
  input: HandOverInput,
  path: string,
  options?: JobOptions,
): Promise<HandedFiles> {
  surfaceFormatOf(path);
  checkWritable(path);
  const { files, figures, warnings } = await runJob('handOverFiles', { ...input, name: path }, options);
  const { ext } = parse(path);
  const pending: PendingFile[] = [];
  try {
    for (const { body, bytes } of files) {
      const file = new PendingFile(
        input.as === 'mould' ? `${path.slice(0, -ext.length)}-${body}${ext}` : path,
      );
      pending.push(file);
      writeFileSync(file.temporary, bytes);
    }
    for (const file of pending) file.commit();
    return { files: pending.map((file) => file.path), foundry: figures, warnings };
  } catch (error) {
    throw writeError(path, error);
  } finally {
    for (const file of pending) file.discard();
  }
}

/** A mould is a zip archive. */
export async function handOverBytes(
  input: HandOverInput,
  extension: string,
  options?: JobOptions,
): Promise<Required<Exported>> {
  const name = `${input.as}.${extension}`;
  surfaceFormatOf(name);
  const { files, warnings } = await runJob('handOverFiles', { ...input, name }, options);
  if (input.as !== 'mould') return { bytes: files[0].bytes, warnings };
  const entries = files.map(({ body, bytes }) => [`mould-${body}.${extension}`, bytes]);
  return { bytes: zipSync(Object.fromEntries(entries), { level: 1 }), warnings };
}
