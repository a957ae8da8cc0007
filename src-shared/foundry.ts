/** What foundries usually ask of an alloy in a process, and what is handed over to them. Lengths are in mm. */
import { DEFAULT_PROCESS, type ProcessName } from './casting.ts';
import type { Material } from './materials.ts';

export const handOvers = ['part', 'casting', 'pattern', 'mould'] as const;
export type HandOver = (typeof handOvers)[number];

export const handOverNames: Record<HandOver, string> = {
  part: 'Part',
  casting: 'Casting',
  pattern: 'Pattern',
  mould: 'Mould',
};

export const handOverLabels: Record<HandOver, string> = {
  part: 'The machined part',
  casting: 'With machining stock, and small holes filled',
  pattern: 'The casting, scaled for shrinkage',
  mould: 'The mould halves and cores',
};

export interface Practice {
  family: string;
  /** Degrees. */
  draftAngle: number;
  minWall: number;
  fillet: number;
  stock: number;
  /** The diameter of the smallest hole that is cast. A smaller one is drilled. */
  leastHole: number;
  /** Linear, from the mould to the cold casting. */
  shrinkage: number;
  /** Of the volume, as the liquid freezes. */
  freezingShrinkage: number;
  source: string;
}

/** An alloy is of the first family that it is lighter than, in kg/m³. The wall and the shrinkage are those in sand. */
const FAMILIES = [
  { below: 2200, family: 'magnesium', minWall: 4, shrinkage: 0.013, freezingShrinkage: 0.04 },
  { below: 3500, family: 'aluminium', minWall: 4, shrinkage: 0.012, freezingShrinkage: 0.06 },
  { below: 6000, family: 'titanium', minWall: 4, shrinkage: 0.015, freezingShrinkage: 0.03 },
  { below: 7500, family: 'iron', minWall: 5, shrinkage: 0.009, freezingShrinkage: 0.02 },
  { below: Infinity, family: 'steel', minWall: 7, shrinkage: 0.02, freezingShrinkage: 0.03 },
];

/** A hollow's radius is usually a third to a half of the wall. */
export const FILLET_PER_WALL = 0.4;

export function practiceOf(
  { density }: Pick<Material, 'density'>,
  process: ProcessName = DEFAULT_PROCESS,
): Practice {
  const { family, minWall, shrinkage, freezingShrinkage } = FAMILIES.filter(
    ({ below }) => density < below,
  )[0];
  const common = { family, draftAngle: 2, freezingShrinkage };
  return process === 'sand'
    ? {
        ...common,
        minWall,
        fillet: +(FILLET_PER_WALL * minWall).toFixed(1),
        stock: 3,
        leastHole: 12,
        shrinkage,
        source: `Estimates of usual practice for ${family} in sand; the stock is in the range of ISO 8062-3.`,
      }
    : {
        ...common,
        minWall: 3,
        fillet: 1.2,
        stock: 1.5,
        leastHole: 5,
        shrinkage: 0.006,
        source:
          "Draft, wall and stock are the least in Neway's guide to gravity dies; the rest are estimates.",
      };
}

export interface FoundryFigures {
  stock: number;
  fillet: number;
  shrinkage: number;
  /** Of the casting before it is machined, in mm³ and kg. */
  volume: number;
  mass: number;
  /** Names of bores. */
  drilled: string[];
  cored: string[];
}

export type BodyKind = 'casting' | 'pattern' | 'upper' | 'lower' | 'core';
