import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { beam, writeStudy } from './studies.ts';
import { button, drop, enter, exportAs, openRow, runEnd, scrub } from './workbench.ts';

test(
  'the lightest part within two limits is set up, charted and reported',
  { tag: '@long' },
  async ({ start }, info) => {
    const app = await start();
    const { page } = app;
    const limit = (name: string) => page.getByRole('region', { name: `${name} limit` });
    const useOf = async (name: string) =>
      parseFloat(
        await limit(name)
          .getByText(/% used$/)
          .innerText(),
      );
    await drop(page, writeStudy(info.outputPath('beam.json'), beam));

    await openRow(page, 'Goal');
    await button(page, 'Lightest').click();
    await expect(page.getByRole('region', { name: 'Checklist' })).toContainText('Set the goal');
    await enter(page, 'Safety factor', '1,5');
    await enter(page, 'Displacement', '80 µm');
    await page.getByLabel('Exempt the layer under tip').check();
    await button(page, 'No').click();
    await openRow(page, 'Symmetry');
    await page.getByLabel('Symmetric in Y').check();
    expect(JSON.parse(readFileSync(await exportAs(app, 'json'), 'utf8'))).toMatchObject({
      goal: { minimize: 'mass', safetyFactor: 1.5, maxDisplacement: 0.08, exempt: ['tip'] },
      optimizer: { holes: false },
      symmetry: [{ point: [40, 16, 20], normal: [0, 1, 0] }],
    });

    await button(page, 'Check').click();
    await expect(limit('Stress')).toContainText('of 110 MPa');
    await expect(limit('Stress')).toContainText('Exempt peak');
    const atStart = await useOf('Displacement');

    await button(page, 'Run').click();
    expect(await runEnd(page)).toBe('Converged');
    const used = await useOf('Displacement');
    expect(used).toBeGreaterThan(atStart + 20);
    expect(Math.max(used, await useOf('Stress'))).toBeLessThanOrEqual(100);
    await expect(page.getByRole('img', { name: /limit used by iteration/ })).toHaveCount(2);

    const factor = await page.getByTestId('safety-factor').innerText();
    expect(parseFloat(factor)).toBeGreaterThanOrEqual(1.5);

    const last = await page.getByTestId('caption').innerText();
    await scrub(page, 0.1);
    await expect(limit('Displacement')).toContainText('estimated');
    await page.getByRole('button', { name: /^Lightest within limits.*verified/ }).click();
    await expect(page.getByTestId('caption')).toHaveText(last);

    const report = readFileSync(await exportAs(app, 'html'), 'utf8');
    expect(report).toContain(`${used.toFixed(1)} % used`);
    expect(report).toMatch(new RegExp(`safety-factor[^>]*>\\s*${factor}`));
    expect(report).toContain('Exempt peak, not limited');
  },
);

test('the stiffest part is held to a displacement limit', async ({ start }, info) => {
  const app = await start();
  const { page } = app;
  await drop(page, writeStudy(info.outputPath('beam.json'), beam));
  await openRow(page, 'Goal');
  await enter(page, 'Displacement', '1');
  await enter(page, 'Volume to keep', '50');
  expect(JSON.parse(readFileSync(await exportAs(app, 'json'), 'utf8')).goal).toEqual({
    minimize: 'compliance',
    volumeFraction: 0.5,
    maxDisplacement: 1,
  });

  await button(page, 'Run').click();
  expect(await runEnd(page)).toBe('Converged');
  await expect(page.getByRole('region', { name: 'Displacement limit' })).toContainText('of 1 mm');
  await expect(page.getByRole('img', { name: /by iteration/ })).toHaveCount(3);
  await expect(page.getByRole('button', { name: /^Stiffest within limits.*verified/ })).toBeVisible();
});
