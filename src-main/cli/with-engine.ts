import { InputError } from '../../src-shared/errors.ts';
import type { Study } from '../../src-shared/study.ts';
import type { LoadedStudy } from '../load-study.ts';
import { Engine, type JobOptions } from '../runs/engine.ts';
import { interruption } from './exit.ts';

/** The engine knows a fault's place in the study but not the file, so `source` is put before it. */
export function naming(source: string, error: unknown): unknown {
  if (!(error instanceof InputError) || !error.path.length || error.message.startsWith(source)) return error;
  return new InputError(`${source}: ${error.message}`, error.path);
}

/** Starts the engine's process first, so that it loads while `work` reads the input from `source`. */
export async function withEngine(
  source: string,
  work: (job: Required<JobOptions>) => Promise<void>,
): Promise<void> {
  const signal = interruption();
  const engine = new Engine();
  try {
    await work({ engine, signal });
  } catch (error) {
    signal.throwIfAborted();
    throw naming(source, error);
  } finally {
    await engine.kill();
  }
}

/** `--size` and `--accuracy` become part of the study, so that a run stores the study that it really used. */
export const withMeshOptions = (study: Study, { size, accuracy }: NonNullable<Study['mesh']>): Study =>
  size || accuracy
    ? { ...study, mesh: { ...study.mesh, ...(size && { size }), ...(accuracy && { accuracy }) } }
    : study;

export async function studyWithOptions(
  path: string,
  options: { size?: number; accuracy?: number; shape?: string },
): Promise<LoadedStudy> {
  const { loadStudy } = await import('../load-study.ts');
  const { study, files } = await loadStudy(path, { shape: options.shape });
  return { study: withMeshOptions(study, options), files };
}
