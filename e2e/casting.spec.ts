import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { colorAt, coloredShare } from './pixels.ts';
import { beam, beamBounds, groovedBeam, writeStudy } from './studies.ts';
import {
  button,
  drag,
  drop,
  enter,
  exportAs,
  field,
  figure,
  openRow,
  Pointer,
  runEnd,
  step,
} from './workbench.ts';

test(
  'a part is set up for casting, checked, frozen and reported',
  { tag: '@long' },
  async ({ start }, info) => {
    const app = await start();
    const { page } = app;
    const pointer = new Pointer(page, beamBounds);
    const draw = () =>
      Promise.all(
        [...'XYZ'].map(async (axis) => +(await field(page, `Draw direction ${axis}`).inputValue())),
      );
    await drop(
      page,
      writeStudy(info.outputPath('beam.json'), { ...groovedBeam, optimizer: { maxIterations: 2 } }),
    );

    await test.step('set up', async () => {
      await openRow(page, 'Casting');
      await page.getByLabel('Keep the part castable').check();
      await drag(button(page, 'Draw arrow'), 90, 40);
      const turned = await draw();
      expect(Math.hypot(...turned)).toBeCloseTo(1, 5);
      expect(turned[0]).toBeGreaterThan(0.3);
      await button(page, 'Undo').click();
      expect(await draw()).toEqual([0, 0, 1]);
      await button(page, 'Use the suggested direction').click();
      await expect(page.getByText('No direction tried leaves less undercut')).toBeVisible();
      expect((await draw()).map(Math.abs)).toEqual([0, 1, 0]);
      await pointer.click([10, 6, 40]);
      expect(await draw()).toEqual([0, 0, 1]);
      await enter(page, 'Poured at', '400');
      await expect(page.getByRole('alert')).toContainText('at least the liquidus');
      await enter(page, 'Poured at', '2372 °F');
    });

    await test.step('undercut', async () => {
      await step(page, 'Casting');
      const grooves = 2 * 48 * 8 * 20;
      const undercut = parseFloat(await figure(page, 'Undercut').innerText()) / 100;
      expect(undercut).toBeCloseTo(grooves / (80 * 32 * 40 - grooves), 2);
      await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('Undercuts come to');
      await expect(figure(page, 'Poured at, mould at')).toHaveText('1300 °C, 25 °C');
      const [floor, top] = [
        await colorAt(page, await pointer.pixelOf([40, 3, 10])),
        await colorAt(page, await pointer.pixelOf([20, 8, 40])),
      ];
      expect(floor[1]).toBeGreaterThan(top[1] + 100);
      await pointer.hover([40, 3, 10]);
      await expect(page.getByRole('tooltip')).toContainText(/^(20|19\.9\d) mm/);
      await button(page, 'Use the suggested direction').click();
      await expect(figure(page, 'Draw')).toHaveText('+Y, split mould');
      // The design space's upright walls are all that is left to mend.
      await expect(page.getByRole('region', { name: 'Verdict' })).toHaveText(
        /^[\d.]+% of the cast area .* short of the draft of 2°[^%]*$/,
      );
    });

    await test.step('maps and solidification', async () => {
      for (const title of [
        'Draft',
        'Wall thickness',
        'Niyama criterion',
        'Residual stress',
        'Combined stress',
        'Freezing time',
      ]) {
        await page.getByLabel('Map').selectOption(title);
        await expect(page.getByRole('region', { name: 'Legend' })).toContainText(title);
      }
      await expect(page.locator('main').getByText('Hot spot 1')).toBeVisible();
      const whole = await coloredShare(page);
      await page.getByRole('slider', { name: 'Time since pouring' }).fill('0.9');
      const liquid = parseFloat(
        await page.getByRole('status').filter({ hasText: 'not yet solid' }).innerText(),
      );
      expect(liquid).toBeGreaterThan(0);
      expect(liquid).toBeLessThan(70);
      expect(await coloredShare(page)).toBeLessThan(0.8 * whole);
    });

    await test.step('an iteration and its report', async () => {
      await button(page, 'Run').click();
      await runEnd(page);
      await step(page, 'Casting');
      await expect(page.getByTestId('caption')).toHaveText('Run 1, iteration 2');
      const freezing = await figure(page, 'Freezing time').innerText();
      const report = readFileSync(await exportAs(app, 'html'), 'utf8');
      expect(report).toContain(`<dt>Freezing time</dt><dd>${freezing}</dd>`);
      expect(report.match(/alt="Casting maps"/g)).toHaveLength(3);
      expect(report).toMatch(/<h2>Foundry<\/h2>[^]*Mass as cast/);
    });
  },
);

test('a single die, a custom alloy and the residual stress reach the study and the check', async ({
  start,
}, info) => {
  const app = await start();
  const { page } = app;
  await drop(
    page,
    writeStudy(info.outputPath('beam.json'), { ...beam, goal: { minimize: 'mass', safetyFactor: 1.5 } }),
  );

  await openRow(page, 'Material');
  await page.getByRole('combobox', { name: 'Material' }).selectOption('Custom');
  await enter(page, 'Conductivity', '120');
  await openRow(page, 'Casting');
  await page.getByLabel('Keep the part castable').check();
  await button(page, 'Single').click();
  await button(page, 'Die').click();
  await openRow(page, 'Goal');
  await page.getByLabel('Count the casting’s residual stress').check();
  expect(JSON.parse(readFileSync(await exportAs(app, 'json'), 'utf8'))).toMatchObject({
    material: { name: 'Custom', thermal: { conductivity: 120 } },
    casting: { draw: { mould: 'single' }, process: 'die', residualStress: true },
  });

  await step(page, 'Casting');
  await expect(figure(page, 'Draw')).toHaveText('+Z, single mould');
  await expect(page.getByRole('region', { name: 'Freezing' })).toContainText('Freezing in a die');
});
