import { readFileSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from './fixtures.ts';
import { measureStl } from './stl.ts';
import { beam, beamBounds, writeStudy } from './studies.ts';
import { button, drawn, drop, exportAs, field, figure, openRow, Pointer, step } from './workbench.ts';

test(
  'machined faces and a feeder are clicked, and the mould is shown and exported',
  { tag: '@long' },
  async ({ start }, info) => {
    const app = await start();
    const { page } = app;
    const pointer = new Pointer(page, beamBounds);
    await drop(page, writeStudy(info.outputPath('beam.json'), { ...beam, mesh: { size: 3 } }));

    await test.step('the usual limits follow the alloy', async () => {
      await openRow(page, 'Casting');
      await page.getByLabel('Keep the part castable').check();
      await expect(field(page, 'Machining stock')).toHaveValue('3');
      await button(page, 'Die').click();
      await expect(field(page, 'Machining stock')).toHaveValue('1.5');
      await button(page, 'Sand').click();
    });

    await test.step('faces', async () => {
      await expect(page.getByText('2 proposed faces')).toBeVisible();
      await button(page, 'Machined').click();
      await pointer.click([40, 0, 20]);
      await expect(page.getByText('3 chosen faces')).toBeVisible();
      await button(page, 'Feeder').click();
      await pointer.click([20, 8, 40]);
      const { casting } = JSON.parse(readFileSync(await exportAs(app, 'json'), 'utf8'));
      expect(casting).toMatchObject({ draftAngle: 2, fillet: 1.6, stock: 3 });
      expect([casting.machined.length, casting.feeders.length]).toEqual([3, 1]);
    });

    await test.step('the mould', async () => {
      await step(page, 'Casting');
      const share = parseFloat(await figure(page, 'Yield').innerText());
      expect(share).toBeGreaterThan(20);
      expect(share).toBeLessThan(90);
      await page.getByLabel('Body').selectOption('Mould');
      await expect(figure(page, 'Machining stock')).toHaveText('3 mm');
      await drawn(page);
      const files = unzipSync(readFileSync(await exportAs(app, 'stl')));
      expect(Object.keys(files)).toEqual([
        expect.stringMatching(/upper\.stl$/),
        expect.stringMatching(/lower\.stl$/),
      ]);
      for (const [name, bytes] of Object.entries(files)) {
        writeFileSync(info.outputPath(name), bytes);
        expect(measureStl(info.outputPath(name)).closed).toBe(true);
      }
    });
  },
);
