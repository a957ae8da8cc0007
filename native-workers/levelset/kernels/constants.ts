/** How a level set is stored; see level-set.ts. Both compilers read this file. */
export const QUANTA = 1024;
export const BAND_CELLS = 2;
export const BAND = BAND_CELLS * QUANTA;
export const EMPTY = -1;
export const SOLID = -2;
