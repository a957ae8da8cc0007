import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { Project } from '../store/project.ts';
import { scratchFolder, tinyStudy } from '../store/testing/samples.ts';
import { fettle, fettleJson, finish, start } from './testing/fettle.ts';

const at = scratchFolder();
const [study, project] = [at('beam.json'), at('beam.fettle')];
let undisturbed: any;

beforeAll(async () => {
  writeFileSync(study, JSON.stringify(tinyStudy));
  undisturbed = await fettleJson('run', study, '--out', project);
});

test('run converges and verifies, and history lists what it did', async () => {
  expect(undisturbed).toMatchObject({ run: 1, status: 'converged', verification: { order: 2 } });
  expect(undisturbed.volumeFraction / 0.5).toBeCloseTo(1, 2);
  const history = await fettleJson('history', project);
  expect(history).toHaveLength(undisturbed.iterations + 1);
  expect(history.at(-1).compliance).toBe(undisturbed.compliance);
  expect((await fettle('history', project)).stdout).toMatch(/converged[^]*Reused/);
  const { stdout: csv } = await fettle('history', project, '--csv');
  expect(csv.split('\n')[1].split(',')[3]).toBe(`${history[0].compliance}`);
  await fettleJson('export', project, '--out', at('history.csv'));
  expect(readFileSync(at('history.csv'), 'utf8')).toBe(csv);
});

test('analyze refines to --accuracy, and lists its steps', async () => {
  const { stdout } = await fettle('analyze', study, '--accuracy', '0.03');
  const [, error] = /Judged peak +[\d.]+ MPa ± ([\d.]+)%/.exec(stdout)!;
  expect(+error).toBeLessThanOrEqual(3);
  expect(stdout).toMatch(/Refinement to 3.0%.*(\n +\d+ unknowns.*){2}/);
});

test('analyze of a project repeats its verification', async () => {
  const { compliance, loadCases } = await fettleJson('analyze', project);
  expect({ compliance, loadCases }).toMatchObject({
    compliance: undisturbed.verification.compliance,
    loadCases: undisturbed.verification.loadCases,
  });
});

test.each(['stl', '3mf', 'obj'])('an exported %s file is the closed design', async (extension) => {
  const shareAt = async (...order: string[]) => {
    await fettleJson('export', project, '--out', at(`part.${extension}`), ...order);
    const part = await fettleJson('inspect', at(`part.${extension}`));
    expect(part).toMatchObject({ closed: true, bodies: 1 });
    return part.volume / (60 * 20 * 30);
  };
  expect(await shareAt('--order', '1')).toBeCloseTo(undisturbed.volumeFraction, 5);
  expect(await shareAt()).toBeCloseTo(undisturbed.verification.volume / (60 * 20 * 30), 2);
});

test('analyze takes an exported iteration as its shape, and writes its mesh', async () => {
  await fettleJson('export', project, '--out', at('start.stl'), '--iteration', '0');
  const { status, stdout } = await fettle(
    'analyze',
    study,
    '--shape',
    at('start.stl'),
    '--export',
    at('start.inp'),
  );
  expect(status).toBe(0);
  for (const line of [
    /Volume +360\d\d|Volume +359\d\d/,
    /Reaction +\(0, 0, 1000\) N/,
    /Safety factor +\d/,
    /Linear elements were off by +-/,
  ]) {
    expect(stdout).toMatch(line);
  }
  expect(readFileSync(at('start.inp'), 'utf8')).toContain('TYPE=C3D10');
});

test('a run that does not meet its goal is added, stores its --size, and ends with 3', async () => {
  writeFileSync(at('short.json'), JSON.stringify({ ...tinyStudy, optimizer: { maxIterations: 2 } }));
  writeFileSync(at('two.fettle'), readFileSync(project));
  const { status, stdout } = await fettle(
    'run',
    at('short.json'),
    '--out',
    at('two.fettle'),
    '--size',
    '5',
    '--no-verify',
  );
  expect([status, stdout]).toEqual([3, expect.stringContaining('Run 2: iteration-limit')]);
  const stored = Project.open(at('two.fettle'));
  expect([stored.study().mesh, stored.run().study.mesh]).toEqual([{ size: 4 }, { size: 5 }]);
  stored.close();
});

describe('bad input ends with 2 and its cause', () => {
  const nowhere = { within: { sphere: { center: [500, 0, 0], radius: 1 } } };
  test.each<[string, object, RegExp]>([
    ['an unreadable file', { designSpace: { file: 'gone.step' } }, /gone\.step: no such file/],
    ['an unknown key', { suports: [] }, /suports.*supports/],
    [
      'a patch that selects nothing',
      { patches: { ...tinyStudy.patches, tip: nowhere } },
      /patches\.tip.*selects no/,
    ],
    ['no load', { loadCases: [] }, /load/],
    ['a driven rigid motion', { supports: [{ patch: 'wall', fix: 'xy' }] }, /supports.*\bz\b/i],
    [
      'a target below what is kept',
      { keep: [{ box: { min: [0, 0, 0], max: [50, 20, 30] } }] },
      /below what is kept/,
    ],
    ['a mesh too large', { mesh: { size: 0.01 } }, /too large for memory/],
  ])('%s', async (_, change, cause) => {
    writeFileSync(at('bad.json'), JSON.stringify({ ...tinyStudy, ...change }));
    const { status, stdout, stderr } = await fettle('run', at('bad.json'), '--out', at('bad.fettle'));
    expect(stderr).toMatch(cause);
    expect(stderr).toContain(`fettle: ${at('bad.json')}`);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout, existsSync(at('bad.fettle'))]).toEqual([2, '', false]);
  });

  test.each([
    [['analyse', study], 'Did you mean "analyze"'],
    [['run', study], '--out'],
    [['analyze', study, '--size', '1,5'], 'such as 1.5'],
    [['analyze', study, '--accuracy', '5'], 'such as 0.02 for 2%'],
    [['analyze', study, '--order', '3'], 'from 1 to 2'],
    [['run', study, '--out', at('no/folder.fettle')], 'its folder does not exist'],
    [['run', study, '--out', study], 'not a Fettle project'],
    [['resume', project], 'nothing to resume'],
    [['history', project, '--run', '9'], 'has no run 9'],
    [['export', project, '--out', at('part.dwg')], '.stl, .3mf'],
    [['export', project, '--out', at('x.stl'), '--iteration', '999'], 'has no iteration 999'],
  ])('usage %#: %s', async (args, cause) => {
    expect(await fettle(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });
});

test('two programs add runs to one new project at once', async () => {
  const both = [1, 2].map(() =>
    finish(start('run', study, '--out', at('both.fettle'), '--threads', '1', '--no-verify', '--json')),
  );
  const results = (await Promise.all(both)).map(({ stdout }) => JSON.parse(stdout));
  expect(results.map(({ run }) => run).sort()).toEqual([1, 2]);
  for (const { run, iterations } of results) {
    expect(await fettleJson('history', at('both.fettle'), '--run', `${run}`)).toHaveLength(iterations + 1);
  }
});

test('cast reports on a study, and exits with 3 when a constraint is not met', async () => {
  const report = await fettleJson('cast', study);
  expect(report.undercutShare).toBe(0);
  expect(report.freezeTime).toBeGreaterThan(10);
  const upright = { draw: { direction: [0, 0, 1], mould: 'split' }, draftAngle: 3 };
  writeFileSync(at('upright.json'), JSON.stringify({ ...tinyStudy, casting: upright }));
  const { status, stdout } = await fettle('cast', at('upright.json'));
  expect(status).toBe(3);
  expect(stdout).toMatch(/Not met: .*draft/);
});
