import { InputError } from '../../src-shared/errors.ts';
import type { LengthUnit } from '../../src-shared/units.ts';
import { CHORD_SHARE } from '../formats/read-cad.ts';
import { readGeometry } from '../formats/read-geometry.ts';
import { renumberFaces, withSmoothFaces } from '../geometry/faces.ts';
import { enclosedVolume } from '../geometry/measure.ts';
import { orientSheets } from '../geometry/shells.ts';
import { removeSlivers } from '../geometry/slivers.ts';
import { solidify, type Repairs } from '../geometry/solid.ts';
import { stitch } from '../geometry/stitch.ts';
import type { Surface } from '../geometry/surface.ts';
import { concatenate, partsOf, type Soup, weld } from '../geometry/topology.ts';
import { withSlivers } from './sliver-faces.ts';
import { dropStraySheets } from './stray-sheets.ts';

/** A geometry file as one solid. */
export interface Part {
  surface: Surface;
  format: string;
  /** Whether the file says which unit it is drawn in. STL and OBJ do not. */
  statesUnits: boolean;
  /** Solids in the file, before they were united. */
  bodies: number;
  /** Those solids, and whether some were united that only touch. */
  assembly: { bodies: Surface[]; touching: boolean };
  /** Whether the file's own surface had no gap beyond rounding. `surface` is closed either way. */
  closed: boolean;
  warnings: string[];
}

const cache = new WeakMap<Uint8Array, Map<string, Promise<Part>>>();

/** Reads a file, in mm. The result is kept for as long as `bytes` lives, so change neither. */
export function loadPart(name: string, bytes: Uint8Array, units?: LengthUnit): Promise<Part> {
  return cache
    .getOrInsert(bytes, new Map())
    .getOrInsertComputed(`${units}:${name}`, () => readPart(name, bytes, units));
}

/** Reads a file as the triangles it holds, open or not. */
export async function loadSheet(name: string, bytes: Uint8Array, units?: LengthUnit): Promise<Soup> {
  const { meshes } = await readGeometry(name, bytes, units);
  return withSmoothFaces(orientSheets(stitch(weld(concatenate(meshes))).soup).soup);
}

async function readPart(name: string, bytes: Uint8Array, units?: LengthUnit): Promise<Part> {
  const {
    meshes,
    shells = [],
    format,
    statesUnits,
    hasFaces,
    notes,
  } = await readGeometry(name, bytes, units);
  const { meshes: solids, dropped } = await dropStraySheets(meshes, shells);
  if (dropped)
    notes.push(`left out ${count(dropped, 'open surface')} beside its solids, as construction geometry.`);
  const {
    surface: solid,
    bodies,
    separate,
    repairs,
  } = await solidify(solids, hasFaces ? 2 * CHORD_SHARE : 0);
  const surface = removeSlivers(solid);
  if (surface.triangles.length === 0)
    throw new InputError(`${name}: the surface encloses no volume. Export the part as a solid.`);
  const numbered = hasFaces && !repairs.rebuiltAt ? renumberFaces(surface) : withSmoothFaces(surface);
  const several = separate.length > 1;
  const united = several && pieceCount(surface) < bodies;
  return {
    surface: united ? withSlivers(numbered) : numbered,
    format,
    statesUnits,
    bodies,
    assembly: {
      // Their chords are judged face by face.
      bodies: several ? separate.map((body) => (hasFaces ? body : withSmoothFaces(body))) : [numbered],
      touching: united && !repairs.overlapping,
    },
    closed: repairs.holes === 0 && repairs.seamWidth === 0,
    warnings: [...notes, ...describeRepairs(repairs)].map((warning) => `${name}: ${warning}`),
  };
}

const pieceCount = (surface: Surface): number =>
  partsOf(surface).filter((shell) => enclosedVolume(shell) > 0).length;

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

function describeRepairs(repairs: Repairs): string[] {
  const size = (millimetres: number): string => `${Number(millimetres.toPrecision(2))} mm`;
  const { seamWidth, holes, doubled, flipped, loose, overlapping, selfOverlap, rebuiltAt } = repairs;
  return [
    seamWidth && `closed gaps between triangles, up to ${size(seamWidth)} wide.`,
    holes && `the surface is open; covered ${count(holes, 'hole')}. Check the shape there.`,
    doubled && `removed ${count(doubled, 'doubled triangle')}.`,
    flipped && `turned ${count(flipped, 'flipped triangle')} outward.`,
    loose && `left out ${count(loose, 'loose sheet')} without volume.`,
    overlapping && 'its bodies overlap and were united.',
    selfOverlap &&
      `the surface passes through itself${rebuiltAt ? '' : ' on under 0.5% of its area, which was left as it is'}.`,
    rebuiltAt &&
      `rebuilt the solid from its winding number on a ${size(rebuiltAt)} grid, which rounds its edges. Mend the file for exact faces.`,
  ].filter((warning) => typeof warning === 'string');
}
