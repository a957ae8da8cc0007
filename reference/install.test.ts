/** Each way of getting Fettle gives one that works outside the checkout. */
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { openBrowser } from '../e2e/app.ts';
import { startMirror } from '../src-main/electron/testing/mirror.ts';
import { packageRoot } from '../src-main/paths.ts';
import { scratchFolder } from '../src-main/store/testing/samples.ts';
import { shared } from './testing/cases.ts';
import { breakCompilers, copyCheckout, userEnvironment } from './testing/fresh-machine.ts';

const at = scratchFolder();

const env = { ...userEnvironment, FETTLE_HOME: at('home') };

const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();

function emptyFolder(name: string): string {
  mkdirSync(at(name));
  return at(name);
}

/** `root` is the installed package, and `command` starts it. */
async function expectWorks(cwd: string, root: string, command: string, ...first: string[]): Promise<void> {
  const fettle = (...args: string[]) => JSON.parse(run(cwd, command, ...first, ...args, '--json'));
  const result = fettle('run', join(root, 'examples', 'cantilever.json'), '--size', '8', '--out', 'a.fettle');
  expect(result).toMatchObject({ status: 'converged', verification: { order: 2 } });
  fettle('export', 'a.fettle', '--out', 'a.3mf', '--order', '1');
  const part = fettle('inspect', 'a.3mf');
  expect(part).toMatchObject({ closed: true, bodies: 1 });
  expect(part.volume / (160 * 64 * 80)).toBeCloseTo(result.volumeFraction, 4);
  expect(fettle('inspect', shared('cases/parts/nafems-le10.step'))).toMatchObject({ closed: true });

  const server = spawn(command, [...first, 'serve', 'a.fettle'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const browser = await openBrowser();
  onTestFinished(async () => {
    await browser.close();
    if (server.kill()) await once(server, 'exit');
  });
  const { value: address } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
  const page = await browser.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('response', (response) => response.ok() || faults.push(response.url()));
  // The design space's surface is made by the server's geometry thread.
  const surface = page.waitForResponse(/api\/designSurface/, { timeout: 120_000 });
  await page.goto(address);
  await (await surface).finished();
  await page.getByText('Cantilever').first().waitFor();
  expect(faults).toEqual([]);

  const notices = readFileSync(join(root, 'THIRD-PARTY-NOTICES.md'), 'utf8');
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) expect(notices).toContain(`\`${name}\``);
  const licences = readFileSync(join(root, 'out', 'renderer', 'licences.md'), 'utf8');
  for (const text of ['Apache License', 'SIL OPEN FONT LICENSE']) expect(licences).toContain(text);
  expect(existsSync(join(root, 'LICENSE'))).toBe(true);
}

test('the tarball, installed globally', async () => {
  const folder = emptyFolder('tarball');
  run(packageRoot, 'npm', 'pack', '--pack-destination', folder);
  const [tarball] = readdirSync(folder);
  run(
    folder,
    'npm',
    'install',
    '--global',
    '--prefix',
    folder,
    '--prefer-offline',
    '--ignore-scripts',
    `./${tarball}`,
  );
  await expectWorks(folder, join(folder, 'lib', 'node_modules', 'fettle'), join(folder, 'bin', 'fettle'));
});

test('a git URL, installed into a folder', { tags: 'soak' }, async () => {
  // A repository of the files as they are now, committed or not.
  const repository = at('repository');
  copyCheckout(repository);
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=', 'commit', '--message', 'Test');

  const folder = emptyFolder('git');
  writeFileSync(join(folder, 'package.json'), '{}');
  run(folder, 'npm', 'install', '--prefer-offline', `git+${pathToFileURL(repository)}`);
  await expectWorks(
    folder,
    join(folder, 'node_modules', 'fettle'),
    join(folder, 'node_modules', '.bin', 'fettle'),
  );
});

test("the installers' files, packed without Electron and run by Node", async () => {
  const [folder, electron] = ['app', 'electron'].map(emptyFolder);
  writeFileSync(join(electron, 'electron'), '');
  const options = [`--config.electronDist=${electron}`, `--config.directories.output=${folder}`];
  run(
    packageRoot,
    process.execPath,
    'node_modules/.bin/electron-builder',
    '--linux',
    '--dir',
    '--publish=never',
    ...options,
  );
  const root = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('-unpacked'))!,
    'resources',
    'app',
  );
  const { main } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const file of [
    main,
    'out/preload/preload.cjs',
    'node_modules/better-sqlite3/prebuilds/win32-x64.node',
  ])
    expect(existsSync(join(root, file)), file).toBe(true);
  await expectWorks(folder, root, process.execPath, join(root, 'bin', 'fettle.js'));
});

test('a checkout, installed with no compiler', async () => {
  const [tools, checkout] = [emptyFolder('tools'), at('checkout')];
  copyCheckout(checkout);
  const compilers = breakCompilers(join(tools, 'compilers'));
  const mirror = await startMirror(join(tools, 'cache'));
  onTestFinished(mirror.stop);
  const PATH = [compilers.folder, env.PATH].join(delimiter);
  const npm = async (...args: string[]): Promise<string> => {
    const options = { cwd: checkout, env: { ...env, ...mirror.env, PATH, NO_COLOR: '1' } };
    return (await promisify(execFile)('npm', args, options)).stdout.trim();
  };

  await npm('ci', '--prefer-offline');
  expect(await npm('run', 'test:unit', '--', 'store/format-1')).toMatch(/Tests +\d+ passed/);
  expect([compilers.called(), mirror.requests]).toEqual([[], []]);
  const lock = (root: string) => readFileSync(join(root, 'package-lock.json'), 'utf8');
  expect(lock(checkout)).toBe(lock(packageRoot));

  // What `npm start` does after the build.
  expect(await npm('run', '-s', 'fettle')).toBe(
    `opened ${join(checkout, 'out', 'main', 'src-main', 'electron', 'main.js')}`,
  );
});
