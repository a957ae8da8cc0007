import type { Vec3 } from '../../src-shared/vector.ts';
import type { Geometry } from './geometry.ts';

/** What lies where `normal · point > offset` is cut away. */
export interface Plane {
  normal: Vec3;
  offset: number;
}

/** The values at the dark and the bright end of the colour map. The first may be the greater. */
export type Range = [number, number];

/** One thing to draw. Arrays are compared by identity and never changed in place. */
export interface Layer {
  key: string;
  geometry: Geometry;
  /** `#rrggbb`, used where there is no `field`. */
  color: string;
  opacity?: number;
  /** One value for each input vertex. */
  field?: { values: Float32Array; range: Range };
  deformation?: { displacement: Float32Array; scale: number };
  cut?: Plane;
  /** Drawn over a surface in the same place; the higher wins. */
  lift?: number;
  /** Shows through whatever hides it. */
  xray?: boolean;
  /** Only the far side is drawn, so that it tints nothing that lies inside it. */
  farSide?: boolean;
  pickable?: boolean;
}

/** Text that follows a point of the model. */
export interface Label {
  key: string;
  position: Vec3;
  text: string;
  color: string;
}

/** Colours with a meaning, the same in both themes. */
export const palette = {
  part: '#b4bdc9',
  edge: '#2a313c',
  ghost: '#7f8da1',
  hover: '#ffd166',
  support: '#2f7de1',
  load: '#e5484d',
  mass: '#4a5568',
  keep: '#1f9d63',
  avoid: '#c2790a',
  fault: '#d6249f',
  mould: '#e8590c',
  machined: '#14b8a6',
  sand: '#d9bf8c',
  core: '#b0703c',
  hotSpot: '#d92d20',
  mirror: '#7c5cd6',
};
