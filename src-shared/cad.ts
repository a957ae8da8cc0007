/** The export of a design as a CAD solid. */
import type { HandOver } from './foundry.ts';
import type { Vec3 } from './vector.ts';

export type CadBody = Exclude<HandOver, 'mould'>;

/** In their order. A try that fails goes back to fitting. */
export const cadStages = {
  preparing: 'Preparing the surface',
  fitting: 'Fitting the faces',
  cutting: 'Cutting by the design space',
  checking: 'Checking the solid',
  writing: 'Writing the file',
};
export type CadStage = keyof typeof cadStages;

/** Lengths are in mm. The design is its polished surface, or that of its casting. */
export interface CadFigures {
  faces: number;
  /** Planes, cylinders and the like. */
  exactFaces: number;
  /** The number of openings. */
  genus: number;
  volume: number;
  /** As a share of the design's. */
  volumeError: number;
  /** The greatest distance between the solid and the design, and its place. */
  deviation: number;
  deviationAt: Vec3;
  /** 99% of the surface is within this. */
  deviation99: number;
  /** In degrees: 95% of the edges between spline faces bend by less. */
  kink95: number;
}
