/** The part, (level set ∪ bodies) ∩ domain, as stuffing asks for it: signs at samples and cuts on edges. */
import { castRay } from '../../geometry/kernels/ray-cast';
import { QUANTA } from '../../levelset/kernels/constants';
import { COINCIDENT, ON_DOMAIN, ON_FREE } from './constants';
import { LevelSet, sampleAt, scene, solid, Solid } from './scene';

/** Which surface the last `cutAt` was on. */
export let cutSurface = 0;
/** Whether the last `cutAt` read values of the level set, and not only signs. */
export let cutReadValues = false;

/** 1 inside, -1 outside and 0 on the surface. */
export function signAt(levelSet: LevelSet, i: i32, j: i32, k: i32): i32 {
  const wall = sampleAt(solid(0), i, j, k);
  if (wall > 0) return -1;
  const value = max(wall, freeSample(levelSet, i, j, k));
  return i32(value < 0) - i32(value > 0);
}

/** Which surface a sample of sign 0 is on. */
export function surfaceAt(i: i32, j: i32, k: i32): i32 {
  return sampleAt(solid(0), i, j, k) ? ON_FREE : ON_DOMAIN;
}

/** Where the edge from an inner sample to the outer one at (di, dj, dk) from it leaves the part, from 0 to 1. */
export function cutAt(levelSet: LevelSet, i: i32, j: i32, k: i32, di: i32, dj: i32, dk: i32): f64 {
  const wall = crossingOf(solid(0), i, j, k, di, dj, dk);
  let free = Infinity;
  cutReadValues = freeSample(levelSet, i + di, j + dj, k + dk) > 0;
  if (cutReadValues) {
    free = sampleAt(levelSet, i, j, k) < 0 ? levelSetCut(levelSet, i, j, k, di, dj, dk) : 0;
    for (let body = 1; body <= scene.bodyCount; body++)
      if (sampleAt(solid(body), i, j, k) < 0) free = max(free, crossingOf(solid(body), i, j, k, di, dj, dk));
  }
  cutSurface = wall <= free + COINCIDENT ? ON_DOMAIN : ON_FREE;
  return cutSurface == ON_DOMAIN ? wall : free;
}

function freeSample(levelSet: LevelSet, i: i32, j: i32, k: i32): i32 {
  let value = sampleAt(levelSet, i, j, k);
  for (let body = 1; body <= scene.bodyCount; body++) value = min(value, sampleAt(solid(body), i, j, k));
  return value;
}

/** Root of the parabola through the samples along the edge, bent by the gentler of its two second differences. */
function levelSetCut(levelSet: LevelSet, i: i32, j: i32, k: i32, di: i32, dj: i32, dk: i32): f64 {
  if (((di | dj | dk) & 1) == 0) {
    const u = di >> 1,
      v = dj >> 1,
      w = dk >> 1;
    if (sampleAt(levelSet, i + u, j + v, k + w) >= 0) return levelSetCut(levelSet, i, j, k, u, v, w) / 2;
    return 0.5 + levelSetCut(levelSet, i + u, j + v, k + w, u, v, w) / 2;
  }
  const inner = sampleAt(levelSet, i, j, k);
  const rise = sampleAt(levelSet, i + di, j + dj, k + dk) - inner;
  const before = sampleAt(levelSet, i - di, j - dj, k - dk) - inner + rise;
  const after = sampleAt(levelSet, i + 2 * di, j + 2 * dj, k + 2 * dk) - inner - 2 * rise;
  const gentler = min(min(abs(before), abs(after)), rise);
  const bend = f64(before * after <= 0 ? 0 : before < 0 ? -gentler : gentler);
  let t = f64(-inner) / rise;
  for (let step = 0; step < 2; step++) t = f64(-inner) / (f64(rise) + (bend * (t - 1)) / 2);
  return min(t, 1);
}

/** Where an edge first leaves a solid that its start is in, or Infinity. */
function crossingOf(body: Solid, i: i32, j: i32, k: i32, di: i32, dj: i32, dk: i32): f64 {
  const inner = sampleAt(body, i, j, k),
    outer = sampleAt(body, i + di, j + dj, k + dk);
  if (f64(inner + outer) < -1.01 * QUANTA) return Infinity;
  const t = castRay(body.tree, 0.5 * i, 0.5 * j, 0.5 * k, 0.5 * di, 0.5 * dj, 0.5 * dk, 1);
  return t > 1 && outer >= 0 ? f64(inner) / (inner - outer) : t;
}
