/**
 * Thin pads of material on the hot spots that a check has found. The rest of the design and of its mesh stays as it is,
 * so its stresses mostly do too. A step would move all of the surface, and make new peaks. Lengths are in cells.
 */
import { distance, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import type { LimitField } from '../analysis/limits.ts';
import { BRICK_CELLS, BRICK_SAMPLES, type LevelSet } from '../levelset/level-set.ts';
import { imagesOf, symmetriesOn } from '../levelset/symmetry.ts';
import type { Skin } from '../problem/patches.ts';
import { type Problem, stressedCell } from '../problem/problem.ts';
import { envelopeOf } from '../responses/calibration.ts';
import { wayToFreeSurface } from '../responses/free-surface.ts';
import { notchesOf } from '../responses/notches.ts';
import type { DesignRules } from './rules.ts';
import { commit, workspace } from './update.ts';

export interface Pad {
  /** On the lattice. */
  middle: Vec3;
  radius: number;
  height: number;
  /** Of the limit, at its middle. */
  use: number;
}

/** Every place above this use is padded, since a pad raises the stress at its rim and refinement may find more. */
const AIM = 0.94;
/** In `stressedCell`s: the height for each share of excess, and the most, at which the level set is still near a distance. */
const [GAIN, MOST_HEIGHT] = [3, 0.4];
/** In the same: the least and the most radius. A narrower pad would be a notch at its rim. */
const RADII = [4.5, 14];
/** A hot spot on a CAD face has no room for a pad, so its radius is this many times the way to the free surface. */
const REACHING = 2.5;
/** A hot spot within this of an earlier pad's middle has outlasted it, and gets one that is so many times as large. */
const [SAME_SPOT, GROWTH] = [1.5, 1.4];
/** A place that other pads give this share of its height needs none of its own. */
const COVERED = 0.8;

/** A pad that is less clear of a notch would raise the flanks of the round there, and sharpen it. */
const CLEAR = 0.5;

const heightAt = ({ middle, radius, height }: Pad, point: Vec3): number =>
  height * Math.max(0, 1 - (distance(middle, point) / radius) ** 2) ** 3;

/**
 * For a limit's field on the nodes of a `skin`. The `earlier` pads are those that the design has just got. There are none
 * if a wide one has not helped, or if the limit is exceeded at a notch.
 */
export function padsFor(problem: Problem, field: LimitField, skin: Skin, earlier: Pad[]): Pad[] {
  const unit = stressedCell(problem);
  const [least, most] = RADII.map((radius) => unit * radius);
  const uses = envelopeOf(field).map((value) => value / field.allowed);
  const hot = [...uses.keys()].filter((node) => uses[node] > AIM).sort((a, b) => uses[b] - uses[a]);
  const wayOut = wayToFreeSurface(skin);
  const symmetries = symmetriesOn(problem.lattice, problem.model.study.symmetry);
  const pads: Pad[] = [];
  for (const node of hot) {
    const middle = pointAt(skin.positions, node);
    if (notchesOf(problem).clearOf(middle) < CLEAR) {
      if (uses[node] > 1) return [];
      continue;
    }
    const wanted = unit * Math.min(MOST_HEIGHT, GAIN * Math.log(uses[node] / AIM));
    const given = pads.reduce((sum, pad) => sum + heightAt(pad, middle), 0);
    if (given >= COVERED * wanted) continue;
    const failed =
      uses[node] > 1 ? earlier.find((pad) => distance(pad.middle, middle) < SAME_SPOT) : undefined;
    if (failed && failed.radius > least && failed.use > 1 && uses[node] >= failed.use) return [];
    const radius = Math.max(least, REACHING * wayOut(middle, most), GROWTH * (failed?.radius ?? 0));
    const height = Math.min(unit * MOST_HEIGHT, Math.max(wanted, GROWTH * (failed?.height ?? 0))) - given;
    // An image that lies under the pad itself adds only what is lacking there.
    const copies: Pad[] = [];
    for (const image of imagesOf(Float64Array.from(middle), symmetries)) {
      const place = pointAt(image, 0);
      const lacking = height - copies.reduce((sum, pad) => sum + heightAt(pad, place), 0);
      copies.push({
        middle: place,
        radius: Math.min(most, radius),
        height: Math.max(0, lacking),
        use: uses[node],
      });
    }
    pads.push(...copies);
  }
  return pads;
}

export function padded(problem: Problem, rules: DesignRules, levelSet: LevelSet, pads: Pad[]): LevelSet {
  return problem.pool.heap.scope(() => {
    const space = workspace(problem, rules, levelSet);
    const field = space.band.unpack(levelSet);
    for (const pad of pads) addPad(problem, field, pad);
    space.band.run('clampBricks', { ...space, field });
    rules.shape?.enforce(space, field);
    return commit(space, rules, field, 0);
  });
}

/** It fades towards a notch: to fill the round there would bring the singular edge back. */
function addPad(problem: Problem, field: Float32Array, pad: Pad): void {
  const [{ bricks, blockOf }, notches] = [problem.scene, notchesOf(problem)];
  const [first, last] = [-pad.radius, pad.radius].map((way) =>
    pad.middle.map((at, axis) =>
      Math.max(0, Math.min(2 * BRICK_CELLS * bricks[axis] - 1, Math.round(2 * (at + way)))),
    ),
  );
  for (let k = first[2]; k <= last[2]; k++) {
    for (let j = first[1]; j <= last[1]; j++) {
      for (let i = first[0]; i <= last[0]; i++) {
        const block = blockOf[(i >> 3) + bricks[0] * ((j >> 3) + bricks[1] * (k >> 3))];
        const sample = BRICK_SAMPLES * block + (i & 7) + 8 * (j & 7) + 64 * (k & 7);
        const point: Vec3 = [i / 2, j / 2, k / 2];
        const height = block >= 0 && heightAt(pad, point);
        if (height) field[sample] -= height * notches.clearOf(point);
      }
    }
  }
}
