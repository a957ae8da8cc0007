import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from './fixtures.ts';
import { colorAt, coloredShare } from './pixels.ts';
import { boreWalls, bracket, bracketStep } from './step-file.ts';
import { measureStl } from './stl.ts';
import {
  button,
  canvas,
  drag,
  enter,
  exportAs,
  field,
  figure,
  openRow,
  Pointer,
  runEnd,
  runState,
  scrub,
} from './workbench.ts';

const NAME = '<b>Arm</b> & co';

test('a STEP file becomes an exported part, and all is there after a restart', async ({ start }, info) => {
  let app = await start();
  let { page } = app;
  const pointer = new Pointer(page, bracket.bounds);
  const checklist = page.getByRole('region', { name: 'Checklist' });

  await test.step('import and pick', async () => {
    writeFileSync(info.outputPath('bracket.step'), bracketStep());
    await app.open(info.outputPath('bracket.step'));
    await checklist.getByRole('button', { name: 'Hold the part' }).click();
    const wall = await pointer.pixelOf(boreWalls[0]);
    const [plain] = [await colorAt(page, wall), await pointer.hover(boreWalls[0])];
    await expect(page.getByRole('tooltip')).toContainText('Bore Ø 14 mm');
    const lit = await colorAt(page, wall);
    expect(lit[0] - lit[2]).toBeGreaterThan(plain[0] - plain[2] + 40);
    await pointer.click(boreWalls[0]);
    await pointer.click(boreWalls[1]);
    await expect(page.getByText(/^4 faces/)).toBeVisible();
    const held = await colorAt(page, wall);
    expect(held[2] - held[0]).toBeGreaterThan(50);
  });

  await test.step('load, goal and mesh', async () => {
    await pointer.apply('Force', boreWalls[2]);
    await enter(page, 'Force X', '0');
    await enter(page, 'Force Y', '-1,5 kN');
    await expect(field(page, 'Force Y')).toHaveValue('-1500');
    await expect(page.locator('main').getByText('1.5 kN')).toBeVisible();
    await checklist.getByRole('button', { name: 'Set the goal' }).click();
    await enter(page, 'Volume to keep', '60');
    await openRow(page, 'Mesh');
    await enter(page, 'Mesh size', '0.2 in');
    await expect(field(page, 'Mesh size')).toHaveValue('5.08');
    await button(page, 'Undo').click();
    await expect(field(page, 'Mesh size')).toHaveValue('');
    await enter(page, 'Mesh size', '4');
    await button(page, 'Preview the mesh').click();
    await expect(figure(page, 'Elements')).toHaveText(/^\d/);
    await openRow(page, 'Design space');
    await enter(page, 'Study name', NAME);
    await expect(checklist).toContainText('Ready to run');
  });

  await test.step('check', async () => {
    await button(page, 'Check').click();
    await expect(figure(page, 'Reaction')).toHaveText('(0, 1500, 0) N');
    expect(await coloredShare(page)).toBeGreaterThan(0.2);
    await button(page, 'Deformed').click();
    await pointer.hover([60, 30, 20]);
    await expect(page.getByRole('tooltip')).toHaveText(/^[\d.]+ MPa\((60|59\.\d+|60\.\d+), [\d.]+, 20\) mm$/);
  });

  let last = 0;
  await test.step('run and scrub', async () => {
    await button(page, 'Run').click();
    expect(await runEnd(page)).toBe('Converged');
    await scrub(page, 0);
    const first = await coloredShare(page);
    await button(page, 'Next iteration').click();
    await expect(page.getByTestId('caption')).toHaveText('Run 1, iteration 1');
    last = await scrub(page, 1);
    expect(await coloredShare(page)).toBeLessThan(0.97 * first);
  });

  await test.step('view', async () => {
    const legend = page.getByRole('region', { name: 'Legend' });
    for (const title of ['Displacement', 'Safety factor', 'Topological gradient', 'Von Mises stress']) {
      await page.getByLabel('Result').selectOption(title);
      await expect(legend).toContainText(title);
    }
    await expect(legend).toContainText('Linear elements');
    await button(page, 'Lock the range').click();
    await enter(page, 'Bright end', '0.1 GPa');
    await expect(legend.getByRole('listitem').nth(2)).toHaveText('50');
    await button(page, 'Lock the range').click();
    const whole = await coloredShare(page);
    await button(page, 'Section').click();
    await expect(page.getByText('Meshing the inside')).toBeVisible();
    await expect(page.getByText('Meshing the inside')).toBeHidden();
    expect(await coloredShare(page)).toBeLessThan(0.9 * whole);
    await button(page, 'Section').click();
    const picture = await app.save(() => button(page, 'Save picture').click());
    expect(readFileSync(picture).subarray(1, 4).toString()).toBe('PNG');
  });

  await test.step('export', async () => {
    const part = measureStl(await exportAs(app, 'stl'));
    expect(part.closed).toBe(true);
    expect(part.volume / bracket.volume).toBeCloseTo(0.6, 1.5);
    expect(readFileSync(await exportAs(app, 'vtu'), 'latin1')).toContain('<VTKFile type="UnstructuredGrid"');
    const report = readFileSync(await exportAs(app, 'html'), 'utf8');
    expect(report).toContain('<h1>&lt;b&gt;Arm&lt;/b&gt; &amp; co</h1>');
    expect(report).toContain(await page.getByTestId('compliance').innerText());
    expect(report.match(/src="data:image/g)).toHaveLength(2);
    expect(report).not.toMatch(/<script|<b>Arm|https?:/);
    const archive = unzipSync(readFileSync(await exportAs(app, 'zip')));
    expect(archive['bracket.step']).toHaveLength(statSync(info.outputPath('bracket.step')).size);
    expect(JSON.parse(Buffer.from(archive['study.json']).toString())).toMatchObject({
      loadCases: [{ loads: [{ force: [0, -1500, 0] }] }],
    });
  });

  await test.step('branch and compare', async () => {
    const from = await scrub(page, 0.3);
    await button(page, 'Branch').click();
    await expect(page.getByRole('dialog')).toContainText(`run 1, iteration ${from}`);
    await enter(page, 'Iteration limit', '2');
    await expect(page.getByTestId('caption')).toHaveText(/^Run 2/);
    expect(await runEnd(page)).toBe('Iteration limit');
    await button(page, 'Compare').click();
    await expect(page.getByTestId('caption').nth(1)).toHaveText(`Run 1, iteration ${last}`);
    const before = await coloredShare(page, 1);
    await drag(canvas(page, 0), 0, 150);
    expect(await coloredShare(page, 1)).not.toBeCloseTo(before, 2);
    await button(page, 'Switch light and dark').click();
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  });

  await test.step('restart', async () => {
    app = await start();
    ({ page } = app);
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
    await button(page, /^bracket/).click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(NAME);
    await page.getByLabel('Run to show').selectOption('1');
    await expect(runState(page)).toHaveText('Converged');
    await expect(page.getByTestId('caption')).toHaveText(`Run 1, iteration ${last}`);
    expect(await coloredShare(page)).toBeGreaterThan(0.1);
    await button(page, 'Set up').click();
    await openRow(page, 'Force 1');
    await expect(field(page, 'Force Y')).toHaveValue('-1500');
  });
});
