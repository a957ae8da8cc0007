import { readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '../src-shared/errors.ts';
import { checkSize, limits } from '../src-shared/limits.ts';
import { withTableCases } from '../src-shared/load-table.ts';
import { readStudy } from '../src-shared/study-text.ts';
import { studyFiles, type Study } from '../src-shared/study.ts';

export interface LoadedStudy {
  study: Study;
  /** Keyed by the path as the study writes it. */
  files: Map<string, Uint8Array>;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'no permission to read it',
  EPERM: 'no permission to read it',
  EBUSY: 'another program has locked it',
};

/** Reads a file that the user named. One that is missing, unreadable or too large is an InputError. */
export async function readInputFile(path: string, limit = limits.geometryBytes): Promise<Uint8Array> {
  try {
    const status = await stat(path);
    if (!status.isFile())
      throw new InputError(`${path}: ${status.isDirectory() ? 'a folder, ' : ''}not a file.`);
    checkSize(path, status.size, limit);
    return await readFile(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`${path}: ${CAUSES[code] ?? `cannot be read (${code})`}.`);
  }
}

/** Reads a study and the files it names. The cases of its load table become its own. `shape`, a path from the working folder, replaces its `start`. */
export async function loadStudy(path: string, options: { shape?: string } = {}): Promise<LoadedStudy> {
  const study = readStudy(path, await readInputFile(path, limits.studyBytes));
  const files = new Map<string, Uint8Array>();
  if (options.shape !== undefined) {
    // An absolute path cannot be mistaken for another file that the study names.
    study.start = { file: resolve(options.shape) };
    files.set(study.start.file, await readInputFile(options.shape));
  }
  await addFiles(files, study, path);
  return { study: withTableCases(study, files), files };
}

/** Reads into `files` what it lacks of the geometry of a study, which lies at `path`. */
export async function addFiles(files: LoadedStudy['files'], study: Study, path: string): Promise<void> {
  for (const file of studyFiles(study)) {
    if (files.has(file)) continue;
    try {
      files.set(file, await readInputFile(resolve(dirname(path), file.replaceAll('\\', '/'))));
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${path}: "${file}" leads to ${error.message}`)
        : error;
    }
  }
}
