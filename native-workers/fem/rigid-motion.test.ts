import { expect, test } from 'vitest';
import { freeMotionsAt } from './rigid-motion.ts';

test('one node off a held line stops the rotation about it, wherever it is in the list', () => {
  const nodes = Array.from({ length: 100 }, (_, node) => node);
  const fixed = new Uint8Array(100).fill(7);
  const line = Float64Array.from(nodes.flatMap((node) => [node, 0, 0]));
  expect(freeMotionsAt(nodes, line, fixed)).toEqual([expect.stringContaining('rotation about x')]);
  for (const node of nodes) expect(freeMotionsAt(nodes, line.with(3 * node + 1, 5), fixed)).toEqual([]);
  expect(freeMotionsAt([], line, fixed)).toHaveLength(6);
});

test('a node that is barely off a long held line does not stop it, wherever it is in the list', () => {
  const nodes = Array.from({ length: 300 }, (_, node) => node);
  const fixed = new Uint8Array(300).fill(7);
  const line = Float64Array.from(nodes.flatMap((node) => [node, 0, 0]));
  for (const node of nodes) expect(freeMotionsAt(nodes, line.with(3 * node + 1, 0.3), fixed)).toHaveLength(1);
});
