/** Feeders: sized by their modulus and by the metal that they must give, and frozen together with the part. */
import type { Process } from '../../../src-shared/casting.ts';
import type { Feeder, FeederSize } from '../../../src-shared/casting-results.ts';
import { studyError } from '../../../src-shared/errors.ts';
import { practiceOf } from '../../../src-shared/foundry.ts';
import { add, distance, normalize, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { cornersOf, normalOf } from '../../geometry/measure.ts';
import type { PartMesh } from '../../records.ts';
import type { Pool } from '../../runtime/pool.ts';
import { contactAreas } from '../solidification/mould.ts';
import { type Lump, type Solidification, solidify } from '../solidification/solidification.ts';

export interface Freezing {
  /** Of the part alone, and with its feeders. */
  bare: Solidification;
  fed: Solidification;
  feeders: Feeder[];
  /** The nodes under them. */
  necks: Set<number>;
}

/** A feeder's modulus, its volume over its surface, is so many times that of the section it feeds. */
const SAFETY = 1.2;
/** The share of its volume that a plain feeder gives up. */
const EFFICIENCY = 1 / 7;
/** In diameters: the radius of the neck. */
const NECK = 0.35;
/** A feeder that does not outlast its metal grows by this, at most so often. */
const [GROWTH, TRIES] = [1.15, 4];

const total = (values: ArrayLike<number>): number => Array.from(values).reduce((sum, one) => sum + one, 0);

export const feederVolume = ({ diameter, height }: FeederSize): number =>
  (Math.PI / 4) * diameter ** 2 * height;

/** The modulus of a section that freezes at a time, by Chvorinov's rule through the mean of the part. */
export function moduliOf(mesh: PartMesh, { volumes, freezeTimes }: Solidification): (time: number) => number {
  const volume = total(volumes);
  const mean = total(volumes.map((one, node) => one * freezeTimes[node])) / volume;
  const modulus = volume / total(contactAreas(mesh));
  return (time) => modulus * Math.sqrt(time / mean);
}

/** As tall as it is wide, so that its modulus is a sixth of that. It must make up for its own shrinkage too. */
function diameterFor({ material }: PartMesh, modulus: number, volume: number): number {
  const { freezingShrinkage } = practiceOf(material);
  const held = (freezingShrinkage * volume) / (EFFICIENCY - freezingShrinkage);
  return Math.max(6 * SAFETY * modulus, Math.cbrt((4 * held) / Math.PI));
}

/** For each seat, the volume that is nearest to it and the time when the last of that is solid. */
function regionsOf(
  { positions }: PartMesh,
  { volumes, freezeTimes }: Solidification,
  seats: number[],
): { volume: number; time: number }[] {
  const places = seats.map((seat) => pointAt(positions, seat));
  const regions = seats.map(() => ({ volume: 0, time: 0 }));
  volumes.forEach((volume, node) => {
    const ways = places.map((place) => distance(place, pointAt(positions, node)));
    const region = regions[ways.indexOf(Math.min(...ways))];
    region.volume += volume;
    region.time = Math.max(region.time, freezeTimes[node]);
  });
  return regions;
}

function normalAt({ positions, boundary }: PartMesh, node: number, among?: Int32Array): Vec3 {
  const round = [...boundary.keys()].filter((i) => boundary[i] === node).map((i) => Math.floor(i / 3));
  const chosen = round.filter((t) => among?.includes(t));
  return normalize(
    (chosen.length ? chosen : round)
      .map((t) => normalOf(cornersOf({ positions, triangles: boundary }, t)))
      .reduce(add),
  );
}

/** One on each of the surface's nodes `seats`, for the metal that is nearest to it. */
export function sizeFeeders(mesh: PartMesh, bare: Solidification, seats: number[]): FeederSize[] {
  const modulusAt = moduliOf(mesh, bare);
  return regionsOf(mesh, bare, seats).map(({ volume, time }, n) => {
    const diameter = diameterFor(mesh, modulusAt(time), volume);
    const position = pointAt(mesh.positions, seats[n]);
    return { position, axis: normalAt(mesh, seats[n]), diameter, height: diameter };
  });
}

/** Each feeder sits where its patch, one of `names`, freezes last. */
export function freezeWithFeeders(
  pool: Pool,
  mesh: PartMesh,
  process: Process,
  names: string[],
  resolution: number,
): Freezing {
  const bare = solidify(pool, mesh, process, resolution);
  const patches = [...new Set(names)].map((name) => {
    const patch = mesh.patches.find((one) => one.name === name);
    if (patch?.nodes.length) return patch;
    throw studyError(
      ['casting', 'feeders', names.indexOf(name)],
      `the part does not reach the patch "${name}". Give the patch a "keep", or choose another.`,
    );
  });
  if (!patches.length) return { bare, fed: bare, feeders: [], necks: new Set() };
  const seats = patches.map(({ nodes }) =>
    nodes.reduce((best, node) => (bare.freezeTimes[node] > bare.freezeTimes[best] ? node : best)),
  );
  const feeders = sizeFeeders(mesh, bare, seats).map((size, n) => ({
    patch: patches[n].name,
    ...size,
    axis: normalAt(mesh, seats[n], patches[n].triangles),
  }));
  for (let tries = 1; ; tries++) {
    const lumps = feeders.map((feeder, n) => lumpOf(mesh, feeder, patches[n].nodes));
    const fed = solidify(pool, mesh, process, resolution, lumps);
    const necks = new Set(lumps.flatMap(({ nodes }) => nodes));
    const metal = fed.freezeTimes.map((time, node) => (necks.has(node) ? 0 : time));
    const regions = regionsOf(mesh, { ...fed, freezeTimes: metal }, seats);
    const early = feeders.filter((_, n) =>
      lumps[n].nodes.every((node) => fed.freezeTimes[node] < regions[n].time),
    );
    if (!early.length || tries > TRIES) return { bare, fed, feeders, necks };
    for (const feeder of early) feeder.height = feeder.diameter *= GROWTH;
  }
}

function lumpOf({ positions }: PartMesh, feeder: FeederSize, patch: Int32Array): Lump {
  const { position, diameter, height } = feeder;
  return {
    nodes: [...patch].filter((node) => distance(pointAt(positions, node), position) <= NECK * diameter),
    volume: feederVolume(feeder),
    area: Math.PI * diameter * (height + diameter / 2),
  };
}
