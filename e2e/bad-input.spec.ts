import { readFileSync, writeFileSync } from 'node:fs';
import { textStl } from '../native-workers/geometry/testing/files.ts';
import { boxSurface } from '../native-workers/model/primitives.ts';
import { expect, test } from './fixtures.ts';
import { button, drag, enter, exportAs, field, openRow, Pointer } from './workbench.ts';

test('an STL file is asked for its unit, and bad input is explained where it is', async ({ start }, info) => {
  const app = await start();
  const { page } = app;
  const checklist = page.getByRole('region', { name: 'Checklist' });
  writeFileSync(info.outputPath('broken.step'), 'not a part');
  await app.open(info.outputPath('broken.step'));
  await expect(page.getByRole('alert')).toContainText('broken.step');

  writeFileSync(info.outputPath('bar.stl'), textStl(boxSurface([0, 0, 0], [4, 2, 1])));
  await app.open(info.outputPath('bar.stl'));
  await page.getByRole('radio', { name: 'Inches 101.6 × 50.8 × 25.4 mm' }).check();
  await button(page, 'Open').click();

  const pointer = new Pointer(page, { min: [0, 0, 0], max: [101.6, 50.8, 25.4] });
  await pointer.apply('Force', [101.6, 25, 12]);
  await enter(page, 'Force Z', '5 mm');
  await expect(page.getByRole('alert')).toContainText('“mm” is not a unit here');
  await expect(field(page, 'Force Z')).toHaveValue('5 mm');
  await enter(page, 'Force Z', '100 lbf');
  await pointer.click([101.6, 25, 20]);
  await expect(page.getByRole('tooltip')).toContainText('This is its only face');

  await pointer.look('Left');
  await pointer.apply('Fixed', [0, 25, 12]);
  await page.getByLabel('Held in Z').uncheck();
  await button(page, 'Run').click();
  await enter(page, 'Volume to keep', '130');
  await expect(page.getByRole('alert').filter({ hasText: 'Must be below 100 %' })).toBeVisible();
  await enter(page, 'Volume to keep', '50');
  await expect(checklist).toContainText(/along z/i);
  await openRow(page, 'Fixed 1');
  await page.getByLabel('Held in Z').check();
  await expect(checklist).toContainText('Ready to run');

  await pointer.look('Front');
  await pointer.apply('Keep', [50, 0, 12]);
  const before = await field(page, 'Upper corner X').inputValue();
  await drag(button(page, 'Handle max x'), 60, 0);
  expect(Number(await field(page, 'Upper corner X').inputValue())).toBeGreaterThan(Number(before) + 5);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(field(page, 'Upper corner X')).toHaveValue(before);

  const studyFile = await exportAs(app, 'json');
  expect(JSON.parse(readFileSync(studyFile, 'utf8'))).toMatchObject({
    designSpace: { file: 'bar.stl', units: 'in' },
    loadCases: [{ loads: [{ force: [-1000, 0, expect.closeTo(444.822)] }] }],
    keep: [{ box: {} }],
  });
  writeFileSync(info.outputPath('bar.json'), readFileSync(studyFile));
  await button(page, 'Close project').click();
  await app.open(info.outputPath('bar.json'), info.outputPath('bar.stl'));
  await expect(page.getByRole('region', { name: 'Regions' })).toContainText('Keep 1');
});
