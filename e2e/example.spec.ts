import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { colorAt, coloredShare, isColored } from './pixels.ts';
import { measureStl } from './stl.ts';
import { button, enter, exportAs, figure, openRow, Pointer, runEnd, scrub } from './workbench.ts';

test('an example is chosen, run, dragged through and exported', async ({ start }) => {
  const app = await start();
  const { page } = app;
  await button(page, /^Cantilever/).click();
  await openRow(page, 'Mesh');
  await enter(page, 'Mesh size', '8');
  await enter(page, 'Stress accuracy', '4');

  await button(page, 'Check').click();
  await button(page, 'Quadratic').click();
  await expect(page.getByTestId('judged-peak')).toHaveText(/MPa ± [0-3]\.\d %/);
  await expect(page.getByText('Refinement, to 4 %')).toBeVisible();
  await page.getByLabel('Result').selectOption('Stress error');
  await expect(page.getByLabel('Result')).toHaveValue('stressError');

  await button(page, 'Run').click();
  expect(await runEnd(page)).toBe('Converged');
  await expect(page.getByText('Verified on quadratic elements')).toBeVisible();

  // From the front, the unloaded corner above the tip goes, and the corner on the wall stays.
  const pointer = new Pointer(page, { min: [0, 0, 0], max: [160, 64, 80] });
  const corners = async () => {
    await pointer.look('Front');
    const [free, held] = [await pointer.pixelOf([148, 32, 72]), await pointer.pixelOf([8, 32, 76])];
    const solid = [isColored(await colorAt(page, free)), isColored(await colorAt(page, held))];
    await pointer.look('Isometric');
    return solid;
  };

  expect(await scrub(page, 0)).toBe(0);
  expect(await corners()).toEqual([true, true]);
  const first = await coloredShare(page);
  const whole = measureStl(await exportAs(app, 'stl'));
  expect(await scrub(page, 1)).toBeGreaterThan(5);
  expect(await corners()).toEqual([false, true]);
  const last = await coloredShare(page);
  const part = measureStl(await exportAs(app, 'stl'));

  expect(first).toBeGreaterThan(0.3);
  expect(last).toBeGreaterThan(0.1);
  expect(last).toBeLessThan(0.9 * first);
  expect(whole).toEqual({ closed: true, volume: expect.closeTo(160 * 64 * 80, -4) });
  expect(part.closed).toBe(true);
  expect(part.volume / whole.volume).toBeCloseTo(0.3, 1.7);

  expect(readFileSync(await exportAs(app, 'step'), 'utf8')).toMatch(/^ISO-10303-21;[^]*ADVANCED_FACE\('tip'/);
  await expect(page.getByAltText('The distance from the design to the solid')).toBeVisible();
  await expect(figure(page, 'Volume against the design')).toHaveText(/^(99|100)(\.\d+)? %$/);
  await button(page, 'Close').click();

  await button(page, 'Export').click();
  await page.getByRole('radio', { name: /^html/i }).check();
  await page.getByRole('checkbox', { name: 'Error map' }).check();
  const report = readFileSync(await app.save(() => button(page, 'Save').click()), 'utf8');
  expect(report).toMatch(/Refinement steps[^]*alt="Stress and its estimated error"/);
});
