/** What the casting checks report. Units are mm, MPa, °C, degrees and seconds; shares run from 0 to 1. */
import type { Vec3 } from './vector.ts';

export interface Draw {
  direction: Vec3;
  mould: 'single' | 'split';
  /** A point of a flat parting plane. */
  parting?: Vec3;
}

export interface UndercutFigures {
  /** Volume of air that the mould cannot form, over the part's volume. */
  share: number;
  /** The same for the air between exempt faces, which `share` leaves out. */
  coredShare: number;
  /** The middle and the length of the longest stretch of trapped air along the draw. */
  worst?: { position: Vec3; depth: number };
}

export interface DraftFigures {
  /** Share of the non-exempt area that is more than 0.5° short of the study's draft angle; 0 without one. */
  shortShare: number;
  /** Where most draft is missing, and the draft there. */
  worst?: { position: Vec3; angle: number };
}

export interface WallFigures {
  /** The least distance between opposite faces. */
  least: { position: Vec3; thickness: number };
  /** The centre and diameter of the largest inscribed ball. */
  greatest: { position: Vec3; thickness: number };
  /** With `minWall`: the share of the volume that is too thin, and where most of it is. */
  thin?: { share: number; position?: Vec3 };
  /** With `maxWall`: the share of the volume that lies deeper than half of it. */
  thickShare?: number;
}

/** A surface that counts as machined or cored, with the area that the part has on it. */
export interface ExemptSurface {
  kind: 'patch' | 'bore' | 'face' | 'parting face';
  name: string;
  area: number;
}

export interface CastabilityReport {
  /** The study's draw, or else the suggested one. The direction is a unit vector. */
  draw: Draw;
  /** The direction with the least undercut, for the same kind of mould. */
  suggestedDraw: { direction: Vec3; undercutShare: number };
  undercut: UndercutFigures;
  draft: DraftFigures;
  walls: WallFigures;
  pieces: number;
  /** Enclosed voids, largest first. */
  voids: { position: Vec3; volume: number }[];
  /** If the study forbids them: the holes along the draw that a web could close, largest first. */
  throughHoles?: { position: Vec3; area: number }[];
  exempt: ExemptSurface[];
  /** One sentence for each constraint of the study that is not met. */
  unmet: string[];
}

/** A pool of liquid that is cut off from the rest, and so needs a feeder of its own. */
export interface HotSpot {
  /** Where it freezes last, and when. */
  position: Vec3;
  freezeTime: number;
  /** Its volume at `isolatedAt`, the time from which it is on its own. */
  volume: number;
  isolatedAt: number;
  /** Whether it freezes last in a feeder. */
  fed: boolean;
}

/** A cylinder that stands on the part at `position`. */
export interface FeederSize {
  position: Vec3;
  /** The surface's outward normal there. */
  axis: Vec3;
  diameter: number;
  height: number;
}

export interface Feeder extends FeederSize {
  patch: string;
}

export interface SolidificationFigures {
  process: 'sand' | 'die';
  pouringTemperature: number;
  mouldTemperature: number;
  /** W/(m²·K). */
  heatTransfer: number;
  /** When the first metal is solid. */
  firstFreezeTime: number;
  /** The least Niyama criterion, in √(K·s)/mm. */
  niyama: { least: number; position: Vec3 };
  steps: number;
  /** Heat that the metal lost over heat that the mould took, minus one. */
  energyError: number;
}

export interface ResidualStressFigures {
  /** Where `maxResidualStress` is. */
  position: Vec3;
  maxPrincipal: number;
  minPrincipal: number;
  /** The largest warping, without the even shrinkage. */
  maxDistortion: number;
  /** Stress builds up once the whole part is below this temperature. */
  lockTemperature: number;
  /** How `loadCases` measures stress: `principal` is the modified Mohr rule, for brittle materials. */
  measure: 'vonMises' | 'principal';
  /** Each load case's peak stress without and with the residual stress, and where the latter is. */
  loadCases: { name: string; service: number; combined: number; position: Vec3 }[];
}

/** For a material without thermal data the thermal figures are null, and a warning says so. */
export interface CastReport {
  undercutShare: number;
  minWall: number;
  /** When the last metal is solid, counted from the full mould. */
  freezeTime: number | null;
  /** The last to freeze comes first. */
  hotSpots: HotSpot[] | null;
  /** One on each patch of `casting.feeders`. */
  feeders: Feeder[];
  /** One over each hot spot that is not fed. */
  suggestedFeeders: FeederSize[];
  /** The part's mass over that of the part and its feeders. Null without any. */
  yield: number | null;
  /** von Mises. */
  maxResidualStress: number | null;
  castability: CastabilityReport;
  solidification: SolidificationFigures | null;
  residualStress: ResidualStressFigures | null;
  volume: number;
  mass: number;
  mesh: { nodes: number; elements: number; size: number };
  seconds: number;
  warnings: string[];
}

/** Values at the vertices of a surface. */
export interface CastabilityMaps {
  /** Length of the trapped air along the draw; 0 where there is none. */
  undercut: Float32Array;
  /** Draft angle. Negative where a face looks against the draw of a single mould. */
  draft: Float32Array;
  /** Diameter of the largest inscribed ball at the vertex. */
  wall: Float32Array;
  /** 1 on exempt surfaces. */
  exempt: Uint8Array;
}

/** The part's surface with the casting results, for viewing. All positions are relative to `origin`. */
export interface CastSurface extends CastabilityMaps {
  origin: Vec3;
  positions: Float32Array;
  triangles: Uint32Array;
  /** Six coordinates for each segment. */
  partingLine: Float32Array;
  /** Absent without thermal data. */
  thermal?: {
    freezeTime: Float32Array;
    niyama: Float32Array;
    /** von Mises. */
    residualStress: Float32Array;
    /** x, y, z for each vertex. */
    distortion: Float32Array;
    /** One for each load case, in the report's measure. */
    combinedStress: Float32Array[];
    /** x, y, z and freezing time of each node under the surface, to show the liquid that is left inside. */
    interior: Float32Array;
    /** Four nodes each, numbered through the surface's vertices and then through `interior`. */
    tetrahedra: Uint32Array;
  };
}
