import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launch } from '../e2e/app.ts';
import { button, enter, openRow, Pointer } from '../e2e/workbench.ts';
import { analyze } from '../native-workers/engine.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import { loadStudy } from '../src-main/load-study.ts';
import { packageRoot } from '../src-main/paths.ts';
import { boundsOf, type Vec3 } from '../src-shared/vector.ts';

const cases = join(packageRoot, '..', 'shared', 'cases');

/** On the wall of each bolt hole as seen from below, and of each lug's bore as seen from above. */
const boltWalls = [
  [0, 0],
  [0, -38.1],
  [-148.057, 18.466],
  [-148.057, -33.605],
].map(([x, y]): Vec3 => [x - 2.8, y + 4.35, 3]);
const pinWalls = [-59, -87.5].map((x): Vec3 => [x, -56.85 + 8.1, 44.644 - 5]);

test('the GE bracket set up by clicking has the compliance of its study file', async () => {
  execSync('npm run -s build', { cwd: packageRoot });
  const { study, files } = await loadStudy(join(cases, 'ge-bracket.json'));
  const model = await buildModel(study, files);
  const { report } = await analyze(model, { order: 1 });

  const home = mkdtempSync(join(tmpdir(), 'fettle-window-'));
  const app = await launch(home);
  onTestFinished(async () => {
    await app.close();
    rmSync(home, { recursive: true });
  });
  const { page } = app;
  await app.open(join(cases, 'parts', 'ge-bracket.step'));
  const pointer = new Pointer(page, boundsOf(model.domain.positions));
  await pointer.turn(0, -200);
  await pointer.apply('Fixed', ...boltWalls);
  await pointer.look('Isometric');

  const loads = [
    ['Force', '0', '0', '35.586 kN'],
    ['Force', '0', '-37810', '0'],
    ['Force', '0', '-28276', '31404'],
    ['Moment', '0', '0', '564.924 Nm'],
  ];
  for (const [tool, ...components] of loads) {
    await button(page, 'Add a load case').click();
    await pointer.apply(tool, ...pinWalls);
    for (const [k, text] of components.entries()) await enter(page, `${tool} ${'XYZ'[k]}`, text);
  }
  await openRow(page, 'Material');
  await page.getByRole('combobox', { name: 'Material' }).selectOption('Ti-6Al-4V');
  await openRow(page, 'Mesh');
  await enter(page, 'Mesh size', String(study.mesh!.size));
  await button(page, 'Check').click();

  const shown = await page.getByTestId('compliance').innerText({ timeout: 600_000 });
  const compliance = Number(shown.replace(/[^\d.]/g, ''));
  console.log(`Compliance by clicking ${compliance} N·mm, from the study file ${report.compliance} N·mm`);
  expect(Math.abs(compliance / report.compliance - 1)).toBeLessThan(0.01);
  expect(app.errors).toEqual([]);
});
