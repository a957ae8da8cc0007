#!/usr/bin/env node
/** Starts the command line on a Node that can run it. This file itself must load on old ones. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import Module from 'node:module';
import { constants } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const NODE_NEEDED = 24;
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
 * Runs this file again on the Node that npm installed for this system, as an optional dependency.
 * @returns {void}
 */
function handOver() {
  const { optionalDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const windows = process.platform === 'win32';
  const system = `-${windows ? 'win' : process.platform}-${process.arch}`;
  const name = Object.keys(optionalDependencies || {}).find((candidate) => candidate.endsWith(system));
  const binary = name && installed(name, windows ? 'bin/node.exe' : 'bin/node');
  const advice = `Node ${NODE_NEEDED} or later is needed, and this is ${process.version}. Install it, or install Fettle again with its optional dependencies.`;
  if (!binary || process.env.FETTLE_HANDED_OVER) refuse(advice);
  const child = spawn(binary, [launcher, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, FETTLE_HANDED_OVER: '1' },
  });
  // On Windows a forwarded signal would kill outright, and Ctrl-C reaches the child anyway.
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM'])) {
    process.on(signal, () => windows || child.kill(signal));
  }
  child.on('error', () => refuse(advice));
  child.on('exit', (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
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
  if (process.env.FETTLE_HANDED_OVER && process.send) {
    if (!process.connected) process.exit(1);
    // The channel closes if the launcher is killed, and this process must not outlive it.
    process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
    process.channel?.unref();
  }
  const source = join(root, 'src-main', 'cli', 'main.ts');
  // Node does not strip types under node_modules.
  const isCheckout = existsSync(source) && !root.split(sep).includes('node_modules');
  if (isCheckout) {
    // Through the environment, the engine's process and its threads share the cache.
    process.env.NODE_COMPILE_CACHE =
      process.env.NODE_COMPILE_CACHE || join(root, 'node_modules', '.cache', 'fettle');
    Module.enableCompileCache(process.env.NODE_COMPILE_CACHE);
    buildKernels();
  }
  const entry = isCheckout ? source : join(root, 'out', 'main', 'src-main', 'cli', 'main.js');
  if (!existsSync(entry)) refuse('this copy has not been built. Run "npm run build".');
  await import(pathToFileURL(entry).href);
}

if (parseInt(process.versions.node) < NODE_NEEDED) handOver();
else await launch();
