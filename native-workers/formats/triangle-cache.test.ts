import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../src-main/store/testing/samples.ts';
import { cached, keepTrianglesIn } from './triangle-cache.ts';

const at = scratchFolder();
afterEach(() => keepTrianglesIn(undefined));

const make = vi.fn(async () => [0.1, 1 / 3]);
const timesMade = async (key: string, isWorthKeeping = true) => {
  make.mockClear();
  expect(await cached(key, make, () => isWorthKeeping)).toEqual([0.1, 1 / 3]);
  return make.mock.calls.length;
};

test('a value is made once for its key, and again if its file is damaged', async () => {
  keepTrianglesIn(at('kept'));
  expect([await timesMade('a'), await timesMade('a')]).toEqual([1, 0]);
  const path = at(`kept/${readdirSync(at('kept'))[0]}`);
  const bytes = readFileSync(path);
  bytes[bytes.length - 8] ^= 1;
  writeFileSync(path, bytes);
  expect([await timesMade('a'), await timesMade('a'), await timesMade('b')]).toEqual([1, 0, 1]);
});

test('a failure is not kept, and a folder that cannot be made does no harm', async () => {
  keepTrianglesIn(at('failures'));
  expect([await timesMade('a', false), await timesMade('a', false)]).toEqual([1, 1]);
  writeFileSync(at('file'), '');
  keepTrianglesIn(at('file/folder'));
  expect([await timesMade('a'), await timesMade('a')]).toEqual([1, 1]);
});
