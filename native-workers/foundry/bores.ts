/** What becomes of the bores: small ones are cast solid and drilled, and large ones across the draw get a core. */
import {
  add,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import type { MachinedFaces } from '../casting/machined.ts';
import { between, frameAround } from '../geometry/measure.ts';
import { toLattice } from '../levelset/lattice.ts';
import type { Lattice } from '../records.ts';
import type { FineBand, Rod } from './fine-band.ts';

/** In cells. */
export interface Hole {
  name: string;
  /** Fills it, before the casting is drafted. */
  plug: Rod;
  /** With its prints. */
  core?: Rod;
}

interface Rules {
  stock: number;
  leastHole: number;
  /** On the lattice. Without one, every hole that is large enough is simply left open. */
  draw?: Vec3;
}

/** A bore is a hole where this share of the ring round it is metal. Elsewhere it is only a machined face. */
const ENCLOSED = 0.9;
const RING = 24;
/** The cosine within which the mould itself forms a hole. */
const ALONG_DRAW = 0.999;
/** In radii of the core: how far a print reaches beyond the casting. */
const PRINT = 2;

/** The holes that must be filled. `part` is the field of the machined part, and the rules' lengths are in cells. */
export function holesOf(
  band: FineBand,
  lattice: Lattice,
  part: Float32Array,
  machined: MachinedFaces[],
  rules: Rules,
): Hole[] {
  const isMetal = (point: Vec3): boolean => band.holds(part, point);
  return machined.flatMap(({ name, bore }): Hole[] => {
    if (!bore) return [];
    const ends = toLattice(lattice, [...bore.from, ...bore.to]);
    const whole = { from: pointAt(ends, 0), to: pointAt(ends, 1), radius: bore.radius / lattice.size };
    const way = normalize(subtract(whole.to, whole.from));
    const radius = whole.radius - rules.stock;
    const isDrilled = 2 * radius < rules.leastHole;
    if (!isDrilled && (!rules.draw || Math.abs(dot(way, rules.draw)) > ALONG_DRAW)) return [];
    return enclosedStretches(whole, isMetal).map((rod) => {
      const beyond = (end: Vec3, sign: number, by: number): Vec3 => add(end, scale(way, sign * by));
      const plug = {
        from: beyond(rod.from, -1, rules.stock),
        to: beyond(rod.to, 1, rules.stock),
        radius: rod.radius + 1,
      };
      if (isDrilled) return { name, plug };
      // The core ends a stock short of any metal in its way, as at the bottom of a blind hole.
      const reach = (end: Vec3, sign: number): Vec3 => {
        let free = 0;
        while (free < 2 * rules.stock + PRINT * radius && !isMetal(beyond(end, sign, free + 0.5)))
          free += 0.5;
        return beyond(end, sign, free - rules.stock);
      };
      const [from, to] = [reach(rod.from, -1), reach(rod.to, 1)];
      return dot(subtract(to, from), way) > radius
        ? { name, plug, core: { from, to, radius } }
        : { name, plug };
    });
  });
}

function enclosedStretches({ from, to, radius }: Rod, isMetal: (point: Vec3) => boolean): Rod[] {
  const [u, v] = frameAround(normalize(subtract(to, from)));
  const spokes = Array.from({ length: RING }, (_, n) => {
    const angle = (2 * Math.PI * n) / RING;
    return add(scale(u, (radius + 1) * Math.cos(angle)), scale(v, (radius + 1) * Math.sin(angle)));
  });
  const stations = Math.ceil(distance(from, to));
  const stretches: Rod[] = [];
  for (let n = 0, open: Rod | undefined; n < stations; n++) {
    const middle = between(from, to, (n + 0.5) / stations);
    if (spokes.filter((spoke) => isMetal(add(middle, spoke))).length < ENCLOSED * RING) open = undefined;
    else if (open) open.to = between(from, to, (n + 1) / stations);
    else
      stretches.push(
        (open = { from: between(from, to, n / stations), to: between(from, to, (n + 1) / stations), radius }),
      );
  }
  return stretches;
}
