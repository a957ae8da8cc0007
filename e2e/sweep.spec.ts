import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../src-main/paths.ts';
import { expect, test } from './fixtures.ts';
import { beam, slowBeam, writeStudy } from './studies.ts';
import { button, drop, field, runEnd, runState } from './workbench.ts';

test(
  'a sweep is queued, charted and cancelled, and runs come and go',
  { tag: '@long' },
  async ({ start }, info) => {
    const { page } = await start();
    const study = writeStudy(info.outputPath('beam.json'), { ...beam, optimizer: { maxIterations: 10_000 } });
    const project = info.outputPath('home', 'Beam.fettle');
    const queue = page.getByRole('region', { name: 'Queue' });
    const table = page.getByRole('table', { name: 'Runs' });
    await drop(page, study);

    await test.step('one refused run does not stop the others', async () => {
      await button(page, 'Sweep').click();
      await field(page, 'Values 1').fill('0.5, 3');
      await expect(page.getByRole('alert')).toContainText('must be below 1');
      await field(page, 'Values 1').fill('0.8, 0.6, 0.001');
      await button(page, 'Start 3 runs').click();
      await expect(queue).toContainText('3 of 3 ended');
      await expect(queue.locator('.badge')).toHaveText(['Converged', 'Converged', 'Failed']);
    });

    await test.step('the lighter part is the softer, and its point opens it', async () => {
      const [heavy, light] = [
        (await button(page, 'Open run 1').boundingBox())!,
        (await button(page, 'Open run 2').boundingBox())!,
      ];
      expect(light.x).toBeLessThan(heavy.x - 100);
      expect(light.y).toBeLessThan(heavy.y - 20);
      await button(page, 'Open run 1').click();
      await expect(page.getByTestId('caption')).toHaveText(/^Run 1,/);
    });

    await test.step('deleting gives the space back', async () => {
      const before = statSync(project).size;
      await button(page, 'Delete the run').click();
      await button(page, 'Delete').click();
      await expect(page.getByTestId('caption')).toHaveText(/^Run 2,/);
      expect(statSync(project).size).toBeLessThan(0.9 * before);
    });

    await test.step('a run of the command line is followed, and resumed after its end', async () => {
      const slow = writeStudy(info.outputPath('slow.json'), slowBeam);
      const args = ['run', slow, '--out', project, '--threads', '1'];
      const cli = spawn(process.execPath, [join(packageRoot, 'bin', 'fettle.js'), ...args], {
        stdio: 'ignore',
      });
      const ended = once(cli, 'exit');
      try {
        await page.getByLabel('Run to show').selectOption('3');
        await expect(page.getByText('Another program is making this run')).toBeVisible();
        await expect(page.getByTestId('caption')).toHaveText(/^Run 3, iteration [1-9]/);
      } finally {
        cli.kill('SIGKILL');
        await ended;
      }
      await expect(runState(page)).toHaveText('Unfinished');
      await button(page, 'Resume').click();
      await expect(runState(page)).toHaveText('Running');
      await button(page, 'Cancel').click();
      expect(await runEnd(page)).toBe('Cancelled');
    });

    await test.step('cancelling ends all that is under way or queued', async () => {
      await button(page, 'Sweep').click();
      await page.getByLabel('Setting 1', { exact: true }).selectOption('Another key of the study file…');
      await field(page, 'Key 1').fill('optimizer.volumeStep');
      // Steps this short take thousands of iterations.
      await field(page, 'Values 1').fill('0.0001, 0.00011, 0.00012');
      await button(page, 'Start 3 runs').click();
      await expect(queue).toContainText('Running');
      await button(page, 'Cancel all').click();
      await expect(queue).toContainText('3 of 3 ended');
      await expect(queue.locator('.badge')).toHaveText(Array(3).fill(/Cancelled|Skipped/));
      await expect(table).toContainText('volumeStep 0.00');
    });
  },
);
