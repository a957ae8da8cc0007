import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

function rootAbove(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder)
    throw new Error('This copy of Fettle is incomplete: it has no package.json.');
  return rootAbove(dirname(folder));
}

/** The folder of package.json, which the sources and the built files lie at different depths below. */
export const packageRoot = rootAbove(import.meta.dirname);

/** For what can be made again. Undefined if `FETTLE_CACHE` is `off`. */
export function cacheFolder(): string | undefined {
  const { FETTLE_CACHE, FETTLE_HOME, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (FETTLE_CACHE === 'off') return undefined;
  const chosen = FETTLE_CACHE || FETTLE_HOME;
  if (chosen) return join(chosen, 'fettle-cache');
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'Fettle', 'fettle-cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'Fettle');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'fettle');
}
