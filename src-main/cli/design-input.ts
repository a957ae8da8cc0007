import { InputError } from '../../src-shared/errors.ts';
import type { JobInput } from '../runs/jobs.ts';
import { studyWithOptions, withMeshOptions } from './with-engine.ts';

export interface DesignOptions {
  shape?: string;
  size?: number;
  accuracy?: number;
  run?: number;
  iteration?: number;
}

/** The start design of a study, or a stored design if `path` is a project. */
export async function designInput(path: string, options: DesignOptions): Promise<JobInput<'cast'>> {
  const isProject = /\.fettle$/i.test(path);
  const misplaced = (isProject ? (['shape', 'size'] as const) : (['run', 'iteration'] as const)).find(
    (key) => options[key] !== undefined,
  );
  if (misplaced)
    throw new InputError(`--${misplaced} does not apply to a ${isProject ? 'project' : 'study'}.`);
  if (!isProject) return studyWithOptions(path, options);
  const { Project } = await import('../store/project.ts');
  const { storedDesign } = await import('../export/export.ts');
  const project = Project.open(path);
  try {
    const { id: run, lastIteration } = project.run(options.run);
    const stored = storedDesign(project, { run, iteration: options.iteration ?? lastIteration });
    return { ...stored, study: withMeshOptions(stored.study, options) };
  } finally {
    project.close();
  }
}
