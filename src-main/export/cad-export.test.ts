import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { beam } from '../../native-workers/testing/studies.ts';
import { scratchFolder } from '../store/testing/samples.ts';
import { type CadInput, exportSolidFile } from './cad-export.ts';

const at = scratchFolder();
const input = async (as: CadInput['as'] = 'part') => ({ study: (await beam()).study, files: new Map(), as });

test('a solid that takes too long, is cancelled or is refused leaves no file', async () => {
  const path = at('part.step');
  await expect(exportSolidFile(await input(), { path }, { minutes: 0.001 })).rejects.toThrow(
    /not finished in/,
  );
  const stop = new AbortController();
  const cancelled = exportSolidFile(
    await input(),
    { path },
    { signal: stop.signal, onStage: () => stop.abort() },
  );
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
  await expect(exportSolidFile(await input('mould'), { path })).rejects.toThrow(
    /mould is not written as STEP/,
  );
  await expect(exportSolidFile(await input(), { path, map: at('map.png') })).rejects.toThrow(
    /is a \.vtu file/,
  );
  expect(readdirSync(at('.'))).toEqual([]);
});

test('the whole design space comes back as its six planes, with a map', async () => {
  const solid = await exportSolidFile(await input(), { path: at('block.step'), map: at('map.vtu') });
  expect(solid).toMatchObject({ faces: 6, exactFaces: 6, warnings: [] });
  expect(solid.volume).toBeCloseTo(80 * 32 * 40, 6);
  expect(readFileSync(at('map.vtu'), 'utf8')).toContain('Name="deviation"');
});
