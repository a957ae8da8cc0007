/** Small studies that are plausible but not vetted: some cannot be run, and must be refused. */
import type { LoadedStudy } from '../src-main/load-study.ts';
import { materials } from '../src-shared/materials.ts';
import {
  aimOf,
  type Casting,
  type Goal,
  type Load,
  type PatchSelector,
  type Shape,
  type Study,
} from '../src-shared/study.ts';
import { scale, type Vec3 } from '../src-shared/vector.ts';
import { Placement } from './placement.ts';
import { Random } from './random.ts';

/** A part is drawn from x = 0, where it is held, to `long`, and within ±`wide` in y and ±`high` in z. */
export interface Drawing {
  random: Random;
  place: Placement;
  long: number;
  wide: number;
  high: number;
  cell: number;
}

/** A design space, with a bore to put the loads in if it has one. */
type Body = { designSpace: Shape; bore?: Shape };

const block = ({ place, long, wide, high }: Drawing): Shape =>
  place.box([0, -wide, -high], [long, wide, high]);
const rod = ({ place, long }: Drawing, radius: number, beyond = 0): Shape =>
  place.cylinder([-beyond, 0, 0], [long + beyond, 0, 0], radius);

const BODIES: ((drawing: Drawing) => Body)[] = [
  (drawing) => ({ designSpace: block(drawing) }),
  function lug(drawing) {
    const { random, place, long, wide, high } = drawing;
    const [x, radius] = [long - high, random.round(0.25, 0.6) * high];
    const pin = (r: number): Shape => place.cylinder([x, -wide - 1, 0], [x, wide + 1, 0], r);
    return { designSpace: { difference: [block(drawing), pin(radius)] }, bore: pin(1.05 * radius) };
  },
  function angle(drawing) {
    const { random, place, long, wide, high } = drawing;
    const corner: Vec3 = [random.round(0.3, 0.6) * long, -wide - 1, random.round(-0.1, 0.4) * high];
    return {
      designSpace: { difference: [block(drawing), place.box(corner, [long + 1, wide + 1, high + 1])] },
    };
  },
  function tee({ place, long, wide, high }) {
    const flange = place.box([0, -wide, -high], [0.3 * long, wide, high]);
    return { designSpace: { union: [flange, place.box([0, -0.6 * wide, -high], [long, 0.6 * wide, high])] } };
  },
  (drawing) => ({ designSpace: rod(drawing, drawing.high) }),
  (drawing) => ({
    designSpace: { difference: [rod(drawing, drawing.high), rod(drawing, 0.4 * drawing.high, 1)] },
  }),
  function knob(drawing) {
    const { place, long, high } = drawing;
    return { designSpace: { union: [rod(drawing, 0.7 * high), place.sphere([0.4 * long, 0, 0], high)] } };
  },
  function barrel(drawing) {
    const { place, long, high } = drawing;
    return {
      designSpace: {
        intersection: [block(drawing), place.sphere([long / 2, 0, 0], Math.hypot(long / 2, 0.8 * high))],
      },
    };
  },
];

function patchesOf({ random, place, long, wide, high, cell }: Drawing, bore?: Shape): Study['patches'] {
  const reach = Math.max(wide, high) + 1;
  const end = (x: number, top: number): Shape => place.box([x - 1, -reach, -reach], [x + 1, reach, top]);
  const tips: (() => PatchSelector)[] = [
    () => ({ within: end(long, random.round(-0.4, 0.5) * high), facing: place.vector([1, 0, 0]) }),
    () => ({ facesWithin: end(long, reach) }),
    () => ({ within: place.sphere([long, 0, -0.6 * high], random.round(0.4, 0.8) * high) }),
  ];
  return {
    wall: { within: end(0, reach), facing: place.vector([-1, 0, 0]), keep: random.pick([0, 0, undefined]) },
    tip: {
      ...(bore ? { facesWithin: bore } : random.pick(tips)()),
      keep: random.pick([undefined, place.scale * cell]),
    },
  };
}

function loadOf({ random, place, long }: Drawing, bore?: Shape): Load {
  const newtons = random.round(200, 2000) * place.scale ** 2;
  const across = place.vector([random.round(-1, 1), 0, random.round(-1, 1)]);
  return random.pick<Load>([
    { patch: 'tip', force: place.vector([0, 0, -newtons]) },
    { patch: 'tip', force: scale(random.direction(), newtons) },
    bore
      ? { patch: 'tip', bearing: scale(across, newtons) }
      : { patch: 'tip', force: scale(across, newtons) },
    { patch: 'tip', moment: scale(random.direction(), 0.5 * newtons * long * place.scale) },
    { patch: 'tip', pressure: random.round(-10, 10) },
    { acceleration: scale(random.direction(), random.round(10, 5000) / place.scale) },
  ]);
}

function castingOf({ random, place, cell }: Drawing): Casting {
  const direction = random.pick([place.vector([0, 1, 0]), place.vector([0, 0, 1]), random.direction()]);
  const draw = random.chance(0.7)
    ? { direction, mould: random.pick(['single', 'split'] as const) }
    : undefined;
  return {
    draw,
    draftAngle: draw && random.pick([undefined, 1, 3]),
    minWall: random.chance(0.4) ? random.round(1.5, 2.8) * cell * place.scale : undefined,
    maxWall: random.chance(0.25) ? random.round(4, 6) * cell * place.scale : undefined,
  };
}

function goalOf({ random, place }: Drawing): Goal {
  if (random.chance(0.7)) return { minimize: 'compliance', volumeFraction: random.round(0.15, 0.7) };
  const [safetyFactor, maxDisplacement] = [random.round(1.2, 4), random.round(0.02, 0.4) * place.scale];
  return {
    minimize: 'mass',
    ...random.pick([{ safetyFactor }, { maxDisplacement }, { safetyFactor, maxDisplacement }]),
  };
}

/** Holds the part by something other than a clamp, and may add a load that depends on the design. */
function remount(study: Study, { random, place, long }: Drawing): void {
  const [patch, stiff] = ['wall', random.round(1e5, 1e7) * place.scale];
  const [spring, slide] = [
    { patch, spring: stiff },
    { patch, fix: 'normal' as const },
  ];
  const isFree = random.chance(0.5);
  study.supports = random.pick<Study['supports']>(
    isFree ? [[], [slide], [{ patch, pivot: 'xyz' }]] : [[spring], [slide, spring]],
  );
  if (isFree) for (const loadCase of study.loadCases) loadCase.inertiaRelief = true;
  if (random.chance(0.3)) study.masses = [{ patch: 'tip', mass: random.round(0.05, 1) * place.scale ** 3 }];
  const [point, rpm] = [place.point([0, 0, 0]), random.round(1000, 8000) / place.scale];
  const load = random.pick<Load | undefined>([
    undefined,
    { rotation: { point, axis: place.vector([0, 1, 0]), rpm } },
    { temperatureChange: random.round(-30, 30) },
    {
      patch: 'tip',
      force: place.vector([0, 0, -300 * place.scale ** 2]),
      at: place.point([1.3 * long, 9, 0]),
    },
  ]);
  if (load) study.loadCases[0].loads.push(load);
}

export function randomStudy(seed: number): LoadedStudy & { drawing: Drawing } {
  const random = new Random(seed);
  const place = new Placement(random);
  const [long, wide, high] = [random.round(50, 100), random.round(8, 20), random.round(12, 22)];
  const cell = +Math.cbrt((4 * long * wide * high) / random.between(1000, 3000)).toPrecision(2);
  const drawing = { random, place, long, wide, high, cell };
  const { designSpace, bore } = random.pick(BODIES)(drawing);
  const sometimes = <Value>(share: number, make: () => Value): Value | undefined =>
    random.chance(share) ? make() : undefined;
  const ball = (): Shape[] => [
    place.sphere(
      [random.round(0.2, 0.7) * long, 0, random.round(-1, 1) * high],
      random.round(0.25, 0.6) * high,
    ),
  ];
  const mirror = (normal: Vec3): { point: Vec3; normal: Vec3 } => ({
    point: place.point([0, 0, 0]),
    normal: place.vector(normal),
  });
  const study: Study = {
    version: 1,
    name: `Soak ${seed}`,
    designSpace,
    keep: sometimes(0.2, ball),
    avoid: sometimes(0.2, ball),
    material: random.pick(materials).name,
    patches: patchesOf(drawing, bore),
    supports: [{ patch: 'wall', fix: random.chance(0.97) ? 'xyz' : 'xz' }],
    loadCases: Array.from({ length: random.pick([1, 1, 2, 3]) }, (_, i) => ({
      name: `Case ${i + 1}`,
      weight: sometimes(0.3, () => random.round(0.2, 3)),
      loads: Array.from({ length: random.pick([1, 1, 2]) }, () => loadOf(drawing, bore)),
    })),
    goal: goalOf(drawing),
    casting: sometimes(0.45, () => castingOf(drawing)),
    symmetry: sometimes(0.3, () => [mirror([0, 1, 0]), ...(random.chance(0.3) ? [mirror([0, 0, 1])] : [])]),
    optimizer: sometimes(0.2, () =>
      random.pick([{ method: 'removal' as const }, { holes: false }, { volumeStep: 0.2 }]),
    ),
    mesh: { size: cell * place.scale },
  };
  if (study.casting && aimOf(study.goal) === 'mass' && study.goal?.safetyFactor)
    study.casting.residualStress = random.chance(0.3);
  if (random.chance(0.35)) remount(study, drawing);
  return { study, files: place.files, drawing };
}
