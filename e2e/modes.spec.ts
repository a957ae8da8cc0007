import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { beam, writeStudy } from './studies.ts';
import { button, drop, enter, exportAs, figure, openRow, runEnd } from './workbench.ts';

test(
  'a part that only carries a mass gets its highest frequency, and shows its modes',
  { tag: '@long' },
  async ({ start }, info) => {
    const app = await start();
    const { page } = app;
    const study = { ...beam, loadCases: [], masses: [{ patch: 'tip', mass: 1 }] };
    await drop(page, writeStudy(info.outputPath('beam.json'), study));
    await openRow(page, 'Goal');
    await button(page, 'Hz').click();
    await enter(page, 'Volume to keep', '50');
    await enter(page, 'Least frequency', '0,5 kHz');

    await button(page, 'Run').click();
    expect(await runEnd(page)).toBe('Converged');
    await expect(page.getByText('First frequency')).toBeVisible();
    await expect(page.getByRole('region', { name: 'Frequency limit' })).toContainText('for 500 Hz');
    const first = await figure(page, 'Mode 1').innerText();

    expect(readFileSync(await exportAs(app, 'html'), 'utf8')).toContain(`<dt>Mode 1</dt><dd>${first}</dd>`);

    await button(page, 'Vibration and buckling').click();
    const modes = page.getByRole('radiogroup', { name: 'Mode', exact: true });
    await expect(modes.locator('label').first()).toContainText(first);
    await modes.getByRole('radio', { name: 'Mode 3' }).check();
    const stage = page.getByRole('dialog').getByRole('application');
    const still = await stage.screenshot();
    await expect.poll(async () => (await stage.screenshot()).equals(still)).toBe(false);
  },
);
