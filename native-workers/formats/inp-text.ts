/** The words and numbers of an Abaqus or CalculiX deck. */
import { lines, oneLine } from './chunks.ts';

/** CalculiX reads 20 characters of a number and drops the rest, exponent and all. */
export function real(value: number): string {
  const exact = String(value);
  return exact.length <= 20 ? exact : value.toExponential(12);
}

/** A name for a set or a material: capitals, digits and underscores, well within the limit of 80. */
export const label = (prefix: string, name: string): string =>
  `${prefix}_${name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W+/g, '_').slice(0, 50).toUpperCase()}`;

/** Users' own words appear only in comments, which stay within a line of 132 characters. */
export const comment = (text: string): string => `** ${oneLine(text, 125)}\n`;

/** Nodes count from 0 here, and from 1 in the deck. */
export function* nodeSet(name: string, nodes: ArrayLike<number>): Generator<string> {
  yield `*NSET, NSET=${name}\n`;
  yield* lines(Math.ceil(nodes.length / 8), (row) =>
    Array.from({ length: Math.min(8, nodes.length - 8 * row) }, (_, n) => nodes[8 * row + n] + 1).join(', '),
  );
}
