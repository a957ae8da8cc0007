import type { Vec3 } from './vector.ts';

/** In m/s². */
export const STANDARD_GRAVITY: Vec3 = [0, 0, -9.81];
