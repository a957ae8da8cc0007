/** A study's casting settings: in words, and the changes that touch more than one key. */
import type { Draw } from '../../src-shared/casting-results.ts';
import { type Practice, practiceOf } from '../../src-shared/foundry.ts';
import { resolveMaterial } from '../../src-shared/materials.ts';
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

/** What is not given stays, or starts as a split mould along z. Without a draw there is no draft, and no web. */
export function setDraw(study: Study, change: Partial<Draw> | undefined): void {
  const { draw, draftAngle, throughHoles, ...rest } = study.casting ?? {};
  if (!change) return void (study.casting = rest);
  const changed: Casting['draw'] = { direction: [0, 0, 1], mould: 'split', ...draw, ...change };
  if (changed.mould === 'single') delete changed.parting;
  study.casting = { draw: changed, draftAngle, throughHoles, ...rest };
}

const USUAL_KEYS = ['draftAngle', 'minWall', 'fillet', 'stock'] as const;
/** In cells: a thinner wall cannot be asked for. */
export const RESOLVED_WALL = 1.5;

export const practiceFor = ({ material, casting }: Study): Practice =>
  practiceOf(resolveMaterial(material), casting?.process);

/** Fills in what is usual for the alloy and the process. The wall is at least what a mesh of that `size` resolves. */
export function fillUsualLimits(
  study: Study,
  size = 0,
  keys: readonly (typeof USUAL_KEYS)[number][] = USUAL_KEYS,
): void {
  const { casting } = study;
  const usual = practiceFor(study);
  const minWall = Math.max(usual.minWall, Math.ceil(RESOLVED_WALL * size));
  if (!casting) return;
  for (const key of keys) if (casting.draw || key !== 'draftAngle') casting[key] = { ...usual, minWall }[key];
}

/** Makes a change of the alloy or the process. The limits that were the usual ones stay so. */
export function followingPractice(study: Study, size: number | undefined, change: () => void): void {
  const before = practiceFor(study);
  const usual = USUAL_KEYS.filter((key) => study.casting?.[key] === before[key]);
  change();
  fillUsualLimits(study, size, usual);
}

/** `machined` are the faces that are so now, by the study's list or as proposed. */
export function toggleMachined(study: Study, machined: number[], faces: number[]): void {
  const others = machined.filter((face) => !faces.includes(face));
  const listed = machined.includes(faces[0]) ? others : [...others, ...faces];
  study.casting = { ...study.casting, machined: listed.toSorted((a, b) => a - b) };
}
