import { expect, test } from './fixtures.ts';
import { coloredShare } from './pixels.ts';
import { slowBeam, writeStudy } from './studies.ts';
import { button, drop, runEnd, runState, scrub } from './workbench.ts';

test(
  'a run under way is closed, cancelled, watched and paused, and still converges',
  { tag: '@long' },
  async ({ start }, info) => {
    const { page } = await start();
    const shown = async () => Number(/\d+$/.exec(await page.getByTestId('caption').innerText()));
    await drop(page, writeStudy(info.outputPath('beam.json'), slowBeam));
    await button(page, 'Run').click();
    await expect(page.getByTestId('caption')).toBeVisible();

    await test.step('closing asks first', async () => {
      await button(page, 'Close project').click();
      await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
      await expect(runState(page)).toHaveText('Running');
      await button(page, 'Close project').click();
      await button(page, 'Stop and close').click();
    });

    await test.step('the run is resumed and cancelled', async () => {
      await button(page, /^Beam/).click();
      await button(page, 'Resume').click();
      await expect(runState(page)).toHaveText('Running');
      await button(page, 'Cancel').click();
      await expect(runState(page)).toHaveText('Cancelled');
    });

    await test.step('the part changes while the run is still going', async () => {
      const cancelled = await shown();
      await button(page, 'Resume').click();
      await expect.poll(shown).toBeGreaterThan(cancelled + 60);
      await button(page, 'Pause').click();
      await expect(runState(page)).toHaveText('Paused');
      const lighter = await coloredShare(page);
      expect(await scrub(page, 0)).toBe(0);
      expect(lighter).toBeLessThan(await coloredShare(page));
    });

    await test.step('a paused run goes on to its end', async () => {
      const paused = await scrub(page, 1);
      await button(page, 'Resume').click();
      await expect.poll(shown).toBeGreaterThan(paused);
      expect(await runEnd(page)).toBe('Converged');
      await expect(page.getByText('Verified on quadratic elements')).toBeVisible();
    });
  },
);
