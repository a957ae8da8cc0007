import { expect, test } from 'vitest';
import { AXES, type Vec3 } from '../../src-shared/vector.ts';
import { freeMotions } from './rigid-motion.ts';
import type { Restraint } from './supports/support.ts';

const namesOf = (positions: Float64Array, restraints: Restraint[]) =>
  freeMotions(positions, [{ restraints }]).map(({ name }) => name);
const range = (count: number) => Array.from({ length: count }, (_, node) => node);
const pinned = (nodes: number[]) => nodes.flatMap((node) => AXES.map((direction) => ({ node, direction })));

test('one node off a held line stops the rotation about it, wherever it is in the list', () => {
  const nodes = range(100);
  const line = Float64Array.from(nodes.flatMap((node) => [node, 0, 0]));
  expect(namesOf(line, pinned(nodes))).toEqual([expect.stringContaining('rotation about x')]);
  for (const node of nodes) expect(namesOf(line.with(3 * node + 1, 5), pinned(nodes))).toEqual([]);
  expect(namesOf(line, [])).toHaveLength(6);
});

test('a node that is barely off a long held line does not stop it, wherever it is in the list', () => {
  const nodes = range(300);
  const line = Float64Array.from(nodes.flatMap((node) => [node, 0, 0]));
  for (const node of nodes) expect(namesOf(line.with(3 * node + 1, 0.3), pinned(nodes))).toHaveLength(1);
});

test('a slanted bore that is held radially slides along its axis and turns about it', () => {
  const [axis, centre]: Vec3[] = [
    [0.6, 0.8, 0],
    [10, 20, 30],
  ];
  const radial = (n: number): Vec3 => [
    -0.8 * Math.cos((n * Math.PI) / 4),
    0.6 * Math.cos((n * Math.PI) / 4),
    Math.sin((n * Math.PI) / 4),
  ];
  const points = Float64Array.from(
    range(16).flatMap((n) => centre.map((x, k) => x + 5 * radial(n)[k] + (n < 8 ? -7 : 7) * axis[k])),
  );
  expect(
    namesOf(
      points,
      range(16).map((node) => ({ node, direction: radial(node) })),
    ),
  ).toEqual([
    'translation along the direction (0.6, 0.8, 0)',
    'rotation about the direction (0.6, 0.8, 0) through (10, 20, 30)',
  ]);
});
