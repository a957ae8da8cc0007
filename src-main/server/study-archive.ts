/** A study that travels with its geometry: as a zip archive, or as files dropped together. */
import { unzipSync, zipSync } from 'fflate';
import type { NamedFile } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import { checkSize, limits } from '../../src-shared/limits.ts';
import { withTableCases } from '../../src-shared/load-table.ts';
import { readStudy } from '../../src-shared/study-text.ts';
import { studyFiles } from '../../src-shared/study.ts';
import type { LoadedStudy } from '../load-study.ts';

const baseName = (path: string): string => path.replace(/^.*[\\/]/, '');

/** The geometry lies beside `study.json`, whatever folders the study named. */
export function packStudy({ study, files }: LoadedStudy): Uint8Array {
  const entries = new Map<string, Uint8Array>();
  const names = new Map<string, string>();
  for (const file of studyFiles(study)) {
    const name = entries.has(baseName(file)) ? `${entries.size}-${baseName(file)}` : baseName(file);
    entries.set(name, files.get(file) as Uint8Array);
    names.set(file, name);
  }
  const text = JSON.stringify(study, (key, value) => (key === 'file' && names.get(value)) || value, 2);
  return zipSync({ ...Object.fromEntries(entries), 'study.json': Buffer.from(`${text}\n`) });
}

export function unpack({ name, bytes }: NamedFile): NamedFile[] {
  let total = 0;
  try {
    const entries = unzipSync(bytes, {
      filter: (entry) => {
        checkSize(name, (total += entry.originalSize), limits.unpackedBytes, 'what it holds');
        return !/(^|\/)(\.|$)/.test(entry.name);
      },
    });
    return Object.entries(entries).map(([path, content]) => ({ name: baseName(path), bytes: content }));
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${name}: not a zip archive, or a damaged one.`);
  }
}

/** A browser does not tell where a file is, so the study's geometry is looked for by name among the others. */
export function studyAmong(studyFile: NamedFile, others: NamedFile[]): LoadedStudy {
  const study = readStudy(studyFile.name, studyFile.bytes);
  const wanted = studyFiles(study);
  const files = wanted.map((file): [string, Uint8Array] => {
    const name = baseName(file);
    const found = others.filter((other) => other.name === name);
    if (!found.length) throw new InputError(`${studyFile.name} needs ${name}. Drop or choose them together.`);
    if (found.length > 1 || wanted.some((other) => other !== file && baseName(other) === name)) {
      throw new InputError(
        `${studyFile.name}: two files are named ${name}. Open it with "fettle serve ${studyFile.name}".`,
      );
    }
    return [file, found[0].bytes];
  });
  return { study: withTableCases(study, new Map(files)), files: new Map(files) };
}
