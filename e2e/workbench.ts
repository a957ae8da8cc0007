/** What a user does in the window, by real clicks and keys. */
import type { Locator, Page } from '@playwright/test';
import {
  fit,
  homeView,
  orbit,
  project,
  standardViews,
  type StandardView,
  type View,
} from '../src-renderer/viewer/camera.ts';
import type { Bounds, Vec3 } from '../src-shared/vector.ts';
import type { App } from './app.ts';

export const button = (page: Page, name: string | RegExp): Locator =>
  page.getByRole('button', { name, exact: true });
export const canvas = (page: Page, side = 0): Locator =>
  page.getByRole('application', { name: 'Model' }).nth(side);
export const field = (page: Page, name: string): Locator => page.getByRole('textbox', { name, exact: true });
export const runState = (page: Page): Locator =>
  page.getByRole('region', { name: 'Run' }).getByRole('status');
export const openRow = (page: Page, title: string): Promise<void> =>
  page.locator('aside [aria-expanded="false"]').filter({ hasText: title }).first().click();

export const step = (page: Page, name: string): Promise<void> =>
  page.getByRole('navigation').getByRole('button', { name }).click();

export async function enter(page: Page, name: string, text: string): Promise<void> {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

/** Waits until what was asked for is on every canvas. */
export async function drawn(page: Page): Promise<void> {
  await canvas(page).waitFor();
  await page.waitForFunction(() => !document.querySelector('[role="application"][aria-busy="true"]'));
}

/** Knows where the model's points are on the screen, as long as the camera is moved through it alone. */
export class Pointer {
  readonly page: Page;
  readonly bounds: Bounds;
  view: View;

  constructor(page: Page, bounds: Bounds) {
    this.page = page;
    this.bounds = bounds;
    this.view = homeView(bounds);
  }

  async look(name: StandardView): Promise<void> {
    await button(this.page, 'Standard views').click();
    await this.page.getByRole('menuitem', { name }).click();
    this.view = fit({ ...this.view, ...standardViews[name] }, this.bounds);
  }

  /** Drags on the canvas by so many pixels. */
  async turn(dx: number, dy: number): Promise<void> {
    await drag(canvas(this.page), dx, dy);
    this.view = orbit(this.view, dx, dy);
  }

  async pixelOf(point: Vec3): Promise<{ x: number; y: number }> {
    await drawn(this.page);
    const box = (await canvas(this.page).boundingBox())!;
    const { x, y } = project(this.view, box, point);
    return { x: box.x + x, y: box.y + y };
  }

  async hover(point: Vec3): Promise<void> {
    const { x, y } = await this.pixelOf(point);
    await this.page.mouse.move(x, y);
  }

  async click(point: Vec3): Promise<void> {
    const { x, y } = await this.pixelOf(point);
    await this.page.mouse.click(x, y);
  }

  /** Takes a tool and clicks the points. */
  async apply(tool: string, ...points: Vec3[]): Promise<void> {
    await this.page
      .getByRole('toolbar', { name: 'Add' })
      .getByRole('button', { name: tool, exact: true })
      .click();
    for (const point of points) await this.click(point);
  }
}

/** Drags from the middle of an element by so many pixels. */
export async function drag(target: Locator, dx: number, dy: number): Promise<void> {
  const { x, y, width, height } = (await target.boundingBox())!;
  const { mouse } = target.page();
  await mouse.move(x + width / 2, y + height / 2);
  await mouse.down();
  await mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 4 });
  await mouse.up();
}

/** Drops files on the window, as the system's file manager does. */
export async function drop(page: Page, ...files: string[]): Promise<void> {
  await page.getByText('Drop a CAD file').waitFor();
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await browser.send('Input.dispatchDragEvent', { type, x: 400, y: 260, data });
  await browser.detach();
}

/** The value beside a name in a list of figures. */
export const figure = (within: Page | Locator, name: string): Locator =>
  within.locator(`dt:text-is("${name}") + dd`);

/** Drags the timeline to a share of its length, and returns the iteration once it is on the canvas. */
export async function scrub(page: Page, share: number): Promise<number> {
  const slider = page.getByRole('slider', { name: 'Iteration', exact: true });
  await drag(slider, (share - 0.5) * (await slider.boundingBox())!.width, 0);
  const iteration = Number(await slider.inputValue());
  await page
    .getByTestId('caption')
    .first()
    .filter({ hasText: new RegExp(`iteration ${iteration}$`) })
    .waitFor();
  await drawn(page);
  return iteration;
}

export async function exportAs(app: App, extension: string): Promise<string> {
  await button(app.page, 'Export').click();
  await app.page.getByRole('radio', { name: new RegExp(`^${extension}`, 'i') }).check();
  return app.save(() => button(app.page, 'Save').click());
}

/** Waits for the run that is shown to end, and returns its state. */
export async function runEnd(page: Page): Promise<string> {
  const ended = runState(page).filter({ hasNotText: /Running|Verifying|Paused/ });
  await ended.waitFor({ timeout: 1_800_000 });
  return ended.innerText();
}
