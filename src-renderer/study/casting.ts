/** A study's casting settings: in words, and the changes that touch more than one key. */
import type { Draw } from '../../src-shared/casting-results.ts';
import type { Casting, Study } from '../../src-shared/study.ts';
import { AXES, dot, normalize, scale } from '../../src-shared/vector.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import * as format from '../format.ts';
import { tidy } from '../../src-shared/quantity.ts';

/** `+Z` along an axis, and otherwise the components. */
export function directionName(direction: Vec3): string {
  const unit = normalize(direction);
  const axis = unit.findIndex((value) => Math.abs(value) > 1 - 1e-9);
  if (axis >= 0) return `${unit[axis] > 0 ? '+' : '−'}${'XYZ'[axis]}`;
  return format.vector(unit.map((value) => Number(value.toFixed(3))));
}

export function castingSummary(casting: Casting | undefined): string {
  if (!casting) return 'Not constrained';
  const { draw, draftAngle } = casting;
  if (!draw) return 'Any mould';
  const draft = draftAngle ? `, ${format.number(draftAngle)}° draft` : '';
  return `${draw.mould === 'split' ? 'Split' : 'Single'}, ${directionName(draw.direction)}${draft}`;
}

/** A unit vector to six decimals, or the axis that lies within `snap` degrees of it. */
export function roundedDirection(direction: Vec3, snap = 0): Vec3 {
  const unit = normalize(direction);
  const near = AXES.find((axis) => Math.abs(dot(axis, unit)) >= Math.cos((snap * Math.PI) / 180));
  const chosen = near ? scale(near, Math.sign(dot(near, unit))) : unit;
  return chosen.map((value) => tidy(Number(value.toFixed(6)))) as Vec3;
}

/** What is not given stays, or starts as a split mould along z. Without a draw there is no draft. */
export function setDraw(study: Study, change: Partial<Draw> | undefined): void {
  const { draw, draftAngle, ...rest } = study.casting ?? {};
  study.casting = change
    ? { draw: { direction: [0, 0, 1], mould: 'split', ...draw, ...change }, draftAngle, ...rest }
    : rest;
}
