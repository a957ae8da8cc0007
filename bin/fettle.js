#!/usr/bin/env node
/** Starts the command line. This file must load on an old Node too, to say that it is too old. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import Module from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const NODE_NEEDED = 26;
const launcher = fileURLToPath(import.meta.url);
const root = dirname(dirname(launcher));

/**
 * @param {string} message
 * @returns {never}
 */
function refuse(message) {
  console.error(`fettle: ${message}`);
  process.exit(1);
}

/**
 * @param {string} name An npm package.
 * @param {string} file A path inside it.
 * @returns {string | undefined}
 */
function installed(name, file) {
  const folders = Module.createRequire(launcher).resolve.paths(name) || [];
  return folders.map((folder) => join(folder, name, file)).find((path) => existsSync(path));
}

/**
 * Compiles the kernels of a checkout if they are missing or older than their sources.
 * @returns {void}
 */
function buildKernels() {
  const sources = join(root, 'native-workers');
  const built = join(root, 'out', 'kernels.wasm');
  const builtAt = existsSync(built) ? statSync(built).mtimeMs : -1;
  const names = readdirSync(sources, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.includes('kernels'),
  );
  if (names.every((name) => statSync(join(sources, name)).mtimeMs <= builtAt)) return;
  const compiler = installed('assemblyscript', 'bin/asc.js');
  if (!compiler) refuse('the kernels are not built, and their compiler is missing. Run "npm install".');
  console.error('Building the kernels…');
  mkdirSync(dirname(built), { recursive: true });
  // Another launch may be reading the old file.
  const fresh = join(root, 'out', `kernels-${process.pid}.wasm`);
  const options = ['--config', join(sources, 'kernels', 'asconfig.json'), '--outFile', fresh];
  options.push('--transform', join(root, 'packaging', 'kernel-bindings.js'));
  const { status } = spawnSync(process.execPath, [compiler, ...options], { stdio: ['ignore', 2, 2] });
  if (status !== 0) refuse('the kernels could not be built.');
  renameSync(fresh, built);
}

/** @returns {Promise<void>} */
async function launch() {
  const source = join(root, 'src-main', 'cli', 'main.ts');
  // Node does not strip types under node_modules.
  const isCheckout = existsSync(source) && !root.split(sep).includes('node_modules');
  if (isCheckout) {
    // Through the environment, the engine's process and its threads share the cache.
    process.env.NODE_COMPILE_CACHE ||= join(root, 'node_modules', '.cache', 'fettle');
    Module.enableCompileCache(process.env.NODE_COMPILE_CACHE);
    buildKernels();
  }
  const entry = isCheckout ? source : join(root, 'out', 'main', 'src-main', 'cli', 'main.js');
  if (!existsSync(entry)) refuse('this copy has not been built. Run "npm run build".');
  await import(pathToFileURL(entry).href);
}

if (parseInt(process.versions.node) < NODE_NEEDED)
  refuse(`Node ${NODE_NEEDED} or later is needed, and this is ${process.version}.`);
await launch();
