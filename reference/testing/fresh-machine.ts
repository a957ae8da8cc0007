/** What a newcomer has: a plain shell, a checkout with nothing installed, and no compiler. */
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packageRoot } from '../../src-main/paths.ts';

/** As in a user's shell: without the checkout's commands and without what npm sets for its scripts. */
export const userEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE_(ENV|PATH)$|VITEST)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

/** Copies the files as they are now, committed or not. */
export function copyCheckout(target: string): void {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const files = execFileSync('git', listing, { cwd: packageRoot, encoding: 'utf8' }).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(packageRoot, name))))
    cpSync(join(packageRoot, file), join(target, file));
}

/** A folder for the front of PATH, in which every build tool fails and leaves a trace. */
export function breakCompilers(folder: string): { folder: string; called(): string[] } {
  mkdirSync(folder);
  for (const name of ['cc', 'c++', 'gcc', 'g++', 'clang', 'clang++', 'make', 'python', 'python3'])
    writeFileSync(join(folder, name), '#!/bin/sh\n: > "$0.called"\nexit 127\n', { mode: 0o755 });
  return { folder, called: () => readdirSync(folder).filter((name) => name.endsWith('.called')) };
}
