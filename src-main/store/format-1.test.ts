/** Projects written by real runs in format 1. They must open for ever, so never make the files again. */
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import type { PartSurface } from '../../src-shared/results.ts';
import { parseStudy } from '../../src-shared/study.ts';
import { cross, dot, pointAt } from '../../src-shared/vector.ts';
import { storedDesign } from '../export/export.ts';
import { runJob } from '../runs/engine.ts';
import { Run } from '../runs/run.ts';
import { openDatabase, readMigrations } from './database.ts';
import { decodeDesign } from './design-codec.ts';
import { Project } from './project.ts';
import { scratchFolder } from './testing/samples.ts';

const DESIGN_VOLUME = 40 * 16 * 20;
const at = scratchFolder();
function copyOf(fixture: string, name: string): string {
  copyFileSync(join(import.meta.dirname, 'testing', fixture), at(name));
  return at(name);
}
const project = Project.open(copyOf('format-1.fettle', 'old.fettle'));
afterAll(() => project.close());

function volumeOf({ positions, triangles }: PartSurface): number {
  let volume = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, triangles[t + k]));
    volume += dot(a, cross(b, c)) / 6;
  }
  return volume;
}

test('the study, its geometry and both runs are there', () => {
  expect(parseStudy(project.study()).name).toBe('Block');
  for (const run of [undefined, 1, 2]) expect([...project.files(run).keys()]).toEqual(['block.obj']);
  expect(project.runs()).toMatchObject([
    { lastIteration: 3, result: { status: 'iteration-limit', verification: { order: 2 } }, resumable: false },
    { lastIteration: 0, branchedFrom: { run: 1, iteration: 2 }, resumable: true },
  ]);
});

test('every surface agrees with its figures', () => {
  expect.assertions(5 * 3);
  for (const run of [1, 2]) {
    for (const { iteration, volumeFraction, loadCases } of project.iterations(run)) {
      const surface = project.surface({ run, iteration });
      expect(volumeOf(surface) / DESIGN_VOLUME).toBeCloseTo(volumeFraction, 3);
      surface.loadCases.forEach(({ vonMises }, i) =>
        expect(Math.max(...vonMises) / loadCases[i].maxVonMises).toBeCloseTo(1, 4),
      );
    }
  }
});

test('the blobs decode to the same bits', () => {
  const digest = createHash('sha256');
  const last = { run: 1, iteration: 3 };
  for (const { bricks, kinds, samples } of project.design(last).map(decodeDesign))
    digest.update(bricks).update(kinds).update(samples);
  const { positions, triangles, remeshed, loadCases } = project.surface(last);
  for (const array of [positions, triangles, remeshed, ...loadCases.flatMap(Object.values)])
    digest.update(array);
  expect(digest.digest('hex')).toMatchInlineSnapshot(
    `"1b33588b5195c95f79673e8ca0acacd1650e1628a78a90c61e8f3f6afb9acf4a"`,
  );
});

test('a stored design is meshed again, and the unfinished run goes on', async () => {
  const { report } = await runJob('analyze', {
    ...storedDesign(project, { run: 1, iteration: 3 }),
    order: 1,
  });
  expect(report.volume / DESIGN_VOLUME).toBeCloseTo(project.run(1).result!.volumeFraction, 2);
  expect(await Run.resume(project, 2).ended).toMatchObject({ result: { iterations: 3 } });
});

test('an unfinished run towards the lightest part goes on, with what it had learnt', async () => {
  const light = Project.open(copyOf('format-1-lightest.fettle', 'light.fettle'));
  const { result } = await Run.resume(light, 1).ended;
  const [before, after] = light.iterations(1).slice(14);
  light.close();
  expect(result?.status).toBe('converged');
  expect(result!.verification!.loadCases[0].maxDisplacement / 0.05).toBeCloseTo(0.985, 1.5);
  // Without its calibration the estimate would fall by a tenth against the compliance.
  expect(after.limits![1].use / before.limits![1].use / (after.compliance / before.compliance)).toBeCloseTo(
    1,
    1,
  );
  expect(existsSync(at('light.fettle.v1.backup'))).toBe(true);
});

test.skipIf(process.platform === 'win32')('a file that cannot be written is read as it is', () => {
  const path = copyOf('format-1.fettle', 'locked.fettle');
  const bytes = readFileSync(path);
  chmodSync(path, 0o444);
  chmodSync(at(''), 0o755);
  const [user, migrations] = [process.geteuid!(), readMigrations()];
  // Root may write any file.
  process.seteuid!(user || 65534);
  try {
    const database = openDatabase(path, migrations);
    expect(database.prepare('SELECT count(*) FROM surfaces').pluck().get()).toBe(5);
    expect(() => database.exec('DELETE FROM runs')).toThrow('readonly');
    database.close();
  } finally {
    process.seteuid!(user);
  }
  expect([readFileSync(path).equals(bytes), existsSync(`${path}.v1.backup`)]).toEqual([true, false]);
});
