/** The controller's numbers. Losses and gains are shares of the objective, and steps are shares of a full one. */
import { ON_TARGET } from '../../../src-shared/limit-use.ts';
import { LEAST_MOVE } from '../rules.ts';

export const DEFAULT_VOLUME_STEP = 0.06;
/**
 * The first holes decide which members a part will have, so they open in steps of that size. `from` that iteration on, a
 * `BRISK` descent takes `more` each time, up to the `most`. The surface moves a cell at most, and holes must make up the rest
 * of a step. So steps are shorter where the part's own cell is more than `usualCell` of the lattice's.
 */
export const HASTE = { from: 5, more: 0.01, most: 0.12, usualCell: 1.25 };
export const DEFAULT_MAX_ITERATIONS = 300;

/** What depends on how noisy the responses are. */
export interface Pace {
  /** Of the solves. Its error in the responses stays below the noise of remeshing. */
  tolerance: { energy: number };
  /** In cells: the farthest that a full step moves the surface while it reshapes. While it descends, that is 1. */
  reach: number;
  /** The share of its last move that the surface repeats: while the run descends, and while it reshapes. */
  momentum: [number, number];
  /** Standard deviation in cells of the Gaussian that smooths the sensitivity. */
  smoothing: number;
  /** Curvature flow of the whole surface in a full step, in cells². */
  tension: number;
  /** The same for hollows that are sharper than a `FILLET`. */
  filling: number;
  /** In cells; see `LEAST_MOVE`. A brick that stays behind leaves a step, which fine elements see as a notch. */
  leastMove: number;
  /** While the run descends and while it reshapes: the loss that shortens the next step, and that takes a step back. */
  shortening: [number, number];
  refused: [number, number];
  /** Iterations of reshaping in which holes open, and before which the design does not count as settled. */
  opening: number;
  least: number;
  /** The design has settled when `window` iterations gain less than `gain`. */
  window: number;
  gain: number;
  /** Whether the surface may swing. It then reshapes twice the `least`, unless the window holds no loss either. */
  swings?: boolean;
  /** It then comes to rest in at least `resting` iterations, each `cooling` times as long as the one before. */
  resting: number;
  cooling: number;
  /** Iterations from one check of the limits to the next: while it reshapes, and at rest. */
  checks: [number, number];
}

/** For responses that integrate over the part. Remeshing changes them by about 0.1%. */
export const SMOOTH: Pace = {
  tolerance: { energy: 1e-4 },
  reach: 1,
  momentum: [0, 0],
  smoothing: 0.8,
  tension: 0.05,
  filling: 0,
  leastMove: LEAST_MOVE,
  shortening: [0.05, 0],
  refused: [0.15, 0.02],
  opening: 5,
  least: 10,
  window: 5,
  gain: 0.002,
  resting: 5,
  cooling: 0.75,
  checks: [15, 5],
};

/**
 * For a given volume, until a limit presses. Members thicken in a step or two, but take many to move sideways, which momentum
 * hastens. It would swing against the multipliers of limits.
 */
export const BRISK: Pace = {
  ...SMOOTH,
  tolerance: { energy: 1e-3 },
  momentum: [0.3, 0.7],
  opening: 3,
  least: 7,
  window: 3,
  gain: 0.003,
  swings: true,
  resting: 3,
  cooling: 0.55,
};

/** A run that starts with less than this many times its volume is not brisk. */
export const REFINING = 1.1;

/** In `stressedCell`s: the least radius of a hollow whose peak the loop's elements can follow. */
export const FILLET = 2.5;

/**
 * For local peaks. They answer to the surface's curvature, remeshing changes them by 5%, and they converge as a root. A
 * narrower smoothing would leave ripples. Its lengths are in `stressedCell`s.
 */
export const PEAKED: Pace = {
  tolerance: { energy: 1e-6 },
  reach: 0.45,
  momentum: [0, 0],
  smoothing: 1.7,
  tension: 0.15,
  filling: 0.3,
  leastMove: 0,
  shortening: [0.2, 0.08],
  refused: [0.2, 0.08],
  opening: 10,
  least: 50,
  window: 10,
  gain: 0.02,
  resting: 15,
  cooling: 0.97,
  checks: [10, 5],
};

/** How the volume is brought to the one that the goal wants. Its miss is the share of it that is lacking. */
export interface Steering {
  /** The misses between which reshaping begins. */
  near: [number, number];
  /** A miss that counts as met, and one that leaves nothing to gain. */
  met: number;
  exact: number;
}

/** A step can hit a given volume, but for the difference between the level set and its mesh. */
export const TO_VOLUME: Steering = { near: [-0.02, 0.02], met: ON_TARGET, exact: 0.002 };
/** The volume that would use up a limit is a noisy guess. From 85% of it on, the limit shapes the part. */
export const TO_LIMIT: Steering = {
  near: [-0.14, Infinity],
  met: 0.1,
  exact: 0.025,
};

/** After a step that stands, the next is this many times as long: after a loss, and otherwise. */
export const [SHORTER, LONGER] = [0.7, 1.15];
/** Steps at rest begin at the first. None that stands makes the next shorter than the second, which barely moves a mesh. */
export const [RESTING_STEP, LEAST_STEP] = [0.45, 0.1];
/** In cells for a full step at rest under a local limit. An idle tip that ran on into a joint would make a new peak each time. */
export const RESTING_RETREAT = 0.12;
/** The run is stuck after more steps in a row were taken back, which leaves 1/256 of one, or more iterations stalled. */
export const [MOST_REJECTED, MOST_STALLED] = [7, 12];
/** So is one that is above its volume, and has not shed the share `gain` of its own in so many `iterations`. */
export const CREEPING = { gain: 0.03, iterations: 20 };
/**
 * A given volume must be reached even if a member has to go for it. So a run that is stuck above it starts afresh with
 * full steps, at `most` so often, and each time bears a loss `more` times as high. From the time `yielding`
 * on, walls are not pushed back to their least.
 */
export const URGING = { most: 5, more: 2.5, yielding: 2 };
/** So often a run bears the loss of a member that is too thin to cast. */
export const MOST_CUTS = 3;
/** For so many iterations, reshaping bears the loss that comes of thinning walls to the greatest, and does not settle. */
export const MOST_THINNING = 30;
/** An iteration has stalled if its volume went less than this share of its step, and it gained less than the second. */
export const [STALLED_MOVE, STALLED_GAIN] = [0.05, 0.01];
/** A greater loss is not that of a peak on a new mesh, but of a member that has been cut. */
export const MOST_NOISE = 1;
/** The share by which remeshing alone changes the volume. */
export const VOLUME_NOISE = 1e-4;

/** A hole is no smaller in a short step. So holes open at least at the first share of the multiplier, and below the second step none does. */
export const [LEAST_HOLE_SHARE, HOLELESS_STEP] = [0.5, 0.2];

/**
 * The bias is learnt at this `rate`, from steps taken as at least this long, and is at `most` this. A level set has
 * reached the volume asked of it if it is within the share `reached`.
 */
export const BIAS = { rate: 0.5, shortest: 0.25, most: 0.02, reached: 0.01 };
/** The volume's multiplier is near 1. A far higher one only says that the step could not reach its volume. */
export const MOST_MULTIPLIER = 3;

/** Under limits that are not local, the volume follows the tightest by this share of its miss in a full step. */
export const FOLLOWING = 0.6;
/**
 * Under a local limit the volume has a fixed price instead, or one hot spot would make the whole part grow. The descent
 * is over once the limits press by this much. Each limit's pressure is scaled, within these `scales`, until its use is
 * on aim. Until its emphasis has grown, a local one presses `caution` times as hard, or the descent would go too far
 * and cut members that do not grow again.
 */
export const PRICED = { pressed: 0.4, caution: 4, scales: [0.02, 100] };

/** Iterations of reshaping over which the limits are sharpened. */
export const SHARPENING = 20;
/** Compliance's least share of the step, at a sharpness of 0 and of 1. It steadies what no limit presses on. */
export const STEADYING = [0.3, 0.15];
/**
 * A limit's multiplier grows by its use over the aim to the power `gain`, and by at most the logarithm `step`, so that
 * noise cannot swing it. It grows as if it were `seed` more, so it can reach 0 and start from there. On the way down to
 * a given volume, a use is expected to rise as the power `foresight` of the volume that is yet to go. A run waits for
 * one that has overshot, but reshapes no more than `swinging` iterations for that.
 */
export const MULTIPLIERS = { gain: 2, step: 0.3, seed: 0.05, foresight: 0.5, swinging: 40 };

/** The use that the limits are steered to. Peaks change from mesh to mesh, so each failed check at rest lowers it. */
export const [AIM, AIM_DECAY] = [0.995, 0.99];
/**
 * The highest of many peaks is above the rest, so a local limit has an aim of its own. That starts at `first`, and each
 * check changes it by `gain` times its miss of this `use`. It goes `down` slowly, since one spike says little, and
 * below the first only at rest.
 */
export const PEAK_AIM = { first: 0.96, least: 0.6, most: 1.15, use: 0.985, gain: 0.8, down: 0.015, up: 0.05 };
/**
 * At rest the lightest part is checked after each of at `least` and at `most` so many steps, until its peak exceeds the
 * limit by under the share `mild` for each of them. Pads on a high peak would add a twentieth to the mass.
 */
export const HONING = { least: 4, most: 20, mild: 0.015 };
/**
 * A design gets this many `rounds` of pads, and a run so many `inAll`. Pads that would add more than the share `volume`
 * are for an overload that is not local, which the steps answer with less material.
 */
export const PADDING = { rounds: 8, inAll: 16, volume: 0.08 };
/** A design that does not promise to be the best waits this many times as long for its check. */
export const UNPROMISING = 1.5;
/** The design that a run ends on gets a last check if it promises to be this many times as good as the best. */
export const WORTH_A_CHECK = 1.01;
/** A checked design that is at most this many times worse than the current one will do as the result. */
export const NEARLY_AS_GOOD = 1.1;
/** A ratio of compliances that remeshing and a volume on target cannot explain. */
export const CLEARLY_WORSE = 1.005;
/**
 * In multiples of `Pace.resting`: from when a design that is met but not exact will do, or else a priced run lets its
 * volume grow, and when the run gives up.
 */
export const [PATIENCE, GIVING_UP] = [2, 4];

/** Iterations between two simulations of the feeding, the most cures on the way, and those that are kept for the `last` designs. */
export const FEEDING = { period: 3, cures: 20, last: 5 };
/**
 * A design that has settled with too thick a wall, by up to that `excess`, goes on with this `share` of the greatest wall.
 * That is done at `most` so often.
 */
export const TIGHTENING = { excess: 6, share: 0.94, most: 2 };
/** With fewer iterations left, a run that went on after its end would not settle again. */
export const SETTLING_AGAIN = 30;
