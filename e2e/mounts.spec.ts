import { writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import type { App } from './app.ts';
import { expect, test } from './fixtures.ts';
import { boreWalls, bracket, bracketStep } from './step-file.ts';
import { button, figure, openRow, Pointer, step } from './workbench.ts';

async function openBracket(app: App, path: string): Promise<Pointer> {
  writeFileSync(path, bracketStep());
  await app.open(path);
  return new Pointer(app.page, bracket.bounds);
}

const numbersIn = async (page: Page, name: string): Promise<number[]> =>
  (await figure(page, name).innerText())
    .replaceAll('−', '-')
    .match(/-?[\d.]+/g)!
    .map(Number);

test('a link is put on two pins by clicking alone', async ({ start }, info) => {
  const app = await start();
  const { page } = app;
  const pointer = await openBracket(app, info.outputPath('link.step'));
  const free = page.getByRole('group', { name: 'Free motions' });

  await pointer.apply('Pin', [60, 30, 20]);
  await expect(page.getByRole('tooltip')).toContainText('A pin needs a bore or a shaft');
  await pointer.click(boreWalls[0]);
  const turning = free.getByRole('button', { name: 'rotation about z through (16, 15, 10)' });
  await turning.click();
  await expect(turning).toHaveAttribute('aria-pressed', 'true');
  await expect(turning).toHaveAttribute('aria-pressed', 'false');

  await pointer.apply('Force', [60, 0, 10]);
  await expect(page.getByRole('alert')).toContainText('drives rotation about z');
  await pointer.apply('Pin', boreWalls[2]);
  await expect(free).toBeHidden();

  await button(page, 'Check').click();
  await expect(figure(page, 'Reaction')).toHaveText('(0, −1000, 0) N');
  const [[ax, ay], [bx, by]] = [await numbersIn(page, 'At Pin 1'), await numbersIn(page, 'At Pin 2')];
  // Pins take no moment about their axes, so the second alone balances that of the force about the first.
  expect((86 * by - 25 * bx) / (32 * -1000)).toBeCloseTo(1, 2);
  expect([ax + bx, ay + by]).toEqual([expect.closeTo(0, 0), expect.closeTo(-1000, 0)]);
});

test(
  'a bracket is bolted by clicking alone, and takes a pasted load table',
  { tag: '@long' },
  async ({ start }, info) => {
    const app = await start();
    const { page } = app;
    const pointer = await openBracket(app, info.outputPath('bracket.step'));
    const regions = page.getByRole('region', { name: 'Regions' });

    await pointer.apply('Bolt', boreWalls[0]);
    await button(page, 'Select similar').click();
    await expect(page.getByText(/^4 faces/)).toBeVisible();
    await expect(regions.getByRole('button', { name: /^Keep/ })).toHaveCount(2);
    await expect(regions.getByRole('button', { name: /^Avoid/ })).toHaveCount(4);
    await pointer.apply('Mass', boreWalls[2]);
    await pointer.apply('Gravity');
    await button(page, 'Check').click();
    const weight = 9.81 * (1 + 2.68e-6 * bracket.volume);
    expect((await numbersIn(page, 'At Bolt 1'))[2] / weight).toBeCloseTo(1, 1);

    await step(page, 'Set up');
    await button(page, 'Paste a load table').click();
    const cells = page.getByRole('textbox', { name: 'Cells' });
    await cells.fill('Case\tPatch\tFx [kN]\tFy [kN]\tFz [kN]\nKerb\tMass 1\t1,500\t0\t0');
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('row 2, column "Fx [kN]"');
    await cells.fill('Case\tPatch\tFx [kN]\tFy [kN]\tFz [kN]\nKerb\tMass 1\t1,5\t0\t0');
    await page.getByRole('dialog').getByRole('button', { name: 'Add' }).click();
    await expect(page.getByRole('region', { name: 'Load cases' })).toContainText(/Kerb.*1\.5 kN/);

    await openRow(page, 'Bolt 1');
    await button(page, 'Delete Bolt 1').click();
    await expect(regions).toBeHidden();
  },
);
