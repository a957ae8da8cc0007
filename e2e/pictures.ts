/** Remakes the start screen's pictures and the screenshots of the docs from real runs. Arguments narrow it to some. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { packageRoot } from '../src-main/paths.ts';
import { launch, type App } from './app.ts';
import { boreWalls, bracket, bracketStep } from './step-file.ts';
import { button, canvas, drawn, enter, openRow, Pointer, runEnd, scrub, step } from './workbench.ts';

const examples = join(packageRoot, 'examples');
const images = join(packageRoot, 'docs', 'images');
const home = mkdtempSync(join(tmpdir(), 'fettle-pictures-'));
const README_EXAMPLE = 'rocker-arm';
const CAST_EXAMPLE = 'angle-bracket';
const MOULD_EXAMPLE = 'rocker-arm';

async function writeWebp(page: Page, png: Buffer, width: number, path: string): Promise<void> {
  const url = await page.evaluate(
    async ([base64, resizeWidth]) => {
      const blob = new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]);
      const image = await createImageBitmap(blob, { resizeWidth, resizeQuality: 'high' });
      const sheet = Object.assign(document.createElement('canvas'), {
        width: image.width,
        height: image.height,
      });
      sheet.getContext('2d')!.drawImage(image, 0, 0);
      return sheet.toDataURL('image/webp', 0.86);
    },
    [png.toString('base64'), width] as const,
  );
  writeFileSync(path, Buffer.from(url.split(',')[1], 'base64'));
}

async function rest(page: Page): Promise<void> {
  await page.mouse.move(640, 1);
  await page.evaluate(() => (document.activeElement as HTMLElement).blur());
}

async function screenshot(page: Page, name: string): Promise<void> {
  await rest(page);
  await writeWebp(page, await page.screenshot(), 1280, join(images, `${name}.webp`));
}

async function run(page: Page): Promise<void> {
  await button(page, 'Run').click();
  const state = await runEnd(page);
  if (state !== 'Converged') console.warn(`${await page.title()}: ${state}`);
  await scrub(page, 1);
}

async function limitsAndCasting(page: Page): Promise<void> {
  await screenshot(page, 'limits');
  await step(page, 'Casting');
  await page.getByRole('slider', { name: 'Time since pouring' }).fill('0.6');
  await drawn(page);
  await screenshot(page, 'casting');
  await step(page, 'Results');
  await page.getByTestId('caption').waitFor();
}

async function mould(page: Page): Promise<void> {
  await step(page, 'Casting');
  await page.getByLabel('Body').selectOption('Mould', { timeout: 600_000 });
  await page.getByText('Mass as cast').waitFor({ timeout: 600_000 });
  await drawn(page);
  await screenshot(page, 'mould');
  await step(page, 'Results');
  await page.getByTestId('caption').waitFor();
}

async function examplePicture({ page }: App, id: string): Promise<void> {
  const { name } = JSON.parse(readFileSync(join(examples, `${id}.json`), 'utf8'));
  await page.locator('.examples').getByRole('button', { name }).click();
  await run(page);
  await rest(page);
  if (id === README_EXAMPLE) await page.screenshot({ path: join(images, 'workbench.png') });
  if (id === CAST_EXAMPLE) await limitsAndCasting(page);
  if (id === MOULD_EXAMPLE) await mould(page);
  await page.getByLabel('Result').selectOption('Shape only');
  await drawn(page);
  // The canvas alone, on no background, so that one picture suits both themes.
  await page.evaluate(() => {
    Object.assign(document.body.style, { visibility: 'hidden', background: 'none' });
    document.documentElement.style.colorScheme = 'normal';
    document.querySelector<HTMLElement>('[role="application"]')!.style.visibility = 'visible';
  });
  const { x, y, width, height } = (await canvas(page).boundingBox())!;
  const clip = {
    x: x + width / 2 - 0.66 * height,
    y: y + 0.08 * height,
    width: 1.32 * height,
    height: 0.88 * height,
  };
  const png = await page.screenshot({ clip, omitBackground: true });
  await writeWebp(page, png, 540, join(examples, 'pictures', `${id}.webp`));
  await page.reload();
  await button(page, 'Close project').click();
}

async function firstStudy(app: App): Promise<void> {
  const { page } = app;
  await page.reload();
  await page.waitForFunction(
    () => document.images.length > 1 && [...document.images].every((image) => image.complete),
  );
  await screenshot(page, 'start');
  writeFileSync(join(home, 'Bracket.step'), bracketStep());
  await app.open(join(home, 'Bracket.step'));
  const pointer = new Pointer(page, bracket.bounds);
  await pointer.apply('Fixed', boreWalls[0], boreWalls[1]);
  await pointer.apply('Force', boreWalls[2]);
  await enter(page, 'Force X', '0');
  await enter(page, 'Force Y', '-1500');
  await rest(page);
  await drawn(page);
  await screenshot(page, 'setup');
  await openRow(page, 'Goal');
  await enter(page, 'Volume to keep', '40');
  await openRow(page, 'Mesh');
  await enter(page, 'Mesh size', '2');
  await button(page, 'Check').click();
  await page.getByTestId('compliance').waitFor();
  await drawn(page);
  await screenshot(page, 'check');
  await run(page);
  await screenshot(page, 'results');
  await step(page, 'Sweep');
  await page.getByLabel('Values 1').fill('0.3, 0.5, 0.65, 0.8');
  await button(page, 'Start 4 runs').click();
  await page.getByText('4 of 4 ended').waitFor({ timeout: 1_800_000 });
  await screenshot(page, 'sweep');
}

const chosen = (id: string) => process.argv.length === 2 || process.argv.includes(id);
for (const folder of [images, join(examples, 'pictures')]) mkdirSync(folder, { recursive: true });
const app = await launch(home);
try {
  const ids = readdirSync(examples).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);
  for (const id of ids.filter(chosen)) await examplePicture(app, id);
  if (chosen('first-study')) await firstStudy(app);
} finally {
  await app.close();
  rmSync(home, { recursive: true });
}
