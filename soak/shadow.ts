/** The shadow has a byte for every 64 of the heap, which says how many of them are in an array. It starts at this address. */
export const SHADOW = 65536;
export const GRANULE_BITS = 6;
