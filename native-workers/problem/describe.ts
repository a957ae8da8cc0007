/** Places and lengths in the words of a message. */
import type { Vec3 } from '../../src-shared/vector.ts';
import { toWorld } from '../levelset/lattice.ts';
import type { Lattice } from '../records.ts';

interface OnLattice {
  lattice: Lattice;
}

/** In CAD coordinates. The others take lattice coordinates. */
export const describePlace = (point: Vec3): string => `(${point.map((x) => +x.toFixed(1)).join(', ')})`;

export const describePoint = ({ lattice }: OnLattice, point: ArrayLike<number>): string =>
  `(${Array.from(toWorld(lattice, point), (x) => +x.toFixed(Math.max(0, 1 - Math.floor(Math.log10(lattice.size))))).join(', ')})`;

export const describeLength = ({ lattice }: OnLattice, cells: number): string =>
  `${+(cells * lattice.size).toPrecision(2)} mm`;
