import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Home } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import { resolveMaterial } from '../../src-shared/materials.ts';
import { volumeFractionOf } from '../../src-shared/study.ts';
import { loadStudy, type LoadedStudy } from '../load-study.ts';
import { packageRoot } from '../paths.ts';

const folder = join(packageRoot, 'examples');
export const examplePictures = join(folder, 'pictures');

const exampleIds = (): string[] =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .map((file) => basename(file, '.json'));

export async function loadExample(id: string): Promise<LoadedStudy> {
  if (!exampleIds().includes(id)) throw new InputError(`There is no example "${id}".`);
  const loaded = await loadStudy(join(folder, `${id}.json`));
  // It is a path from the examples' folder, which the project is not in.
  delete loaded.study.$schema;
  return loaded;
}

export const listExamples = (): Promise<Home['examples']> =>
  Promise.all(
    exampleIds().map(async (id) => {
      const { name, material, goal } = (await loadExample(id)).study;
      const fraction = volumeFractionOf(goal);
      const share = fraction ? `, ${Math.round(100 * fraction)} % volume` : ', least mass';
      const picture = existsSync(join(examplePictures, `${id}.webp`));
      return { id, name, summary: resolveMaterial(material).name + share, picture };
    }),
  );
