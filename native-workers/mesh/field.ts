import { TreeQuery } from '../geometry/triangle-tree.ts';
import { interpolate, type LevelSet, QUANTA, sampleAt } from '../levelset/level-set.ts';
import type { Journal } from './journal.ts';
import type { Scene } from './scene.ts';
import { ON_DOMAIN, ON_FREE } from './tet-mesh.ts';

/** A free surface this near the domain's, in cells, is taken for it: an exported part lies on its design space. */
const COINCIDENT = 0.005;

/** The part's shape as the mesher asks for it: signs at nodes, cuts on edges and projections. */
export class Field {
  /** Which surface the last `cut` or zero `sign` was on. */
  surface = 0;
  /** Whether the last `cut` read values of the level set, and not only signs. */
  readValues = false;
  /** Outward unit normal found by the last projection. */
  readonly normal = new Float64Array(3);
  /** Whether the last `free` was nearest to a body, and not to the level set. */
  onBody = false;
  readonly domain: TreeQuery;
  private readonly scene: Scene;
  private readonly levelSet: LevelSet;
  private readonly journal: Journal | undefined;
  private readonly bodies: TreeQuery[];
  private readonly scratch = new Float64Array(3);
  private readonly wall = new Float64Array(3);

  /** The journal learns where `free` reads the level set. */
  constructor(scene: Scene, levelSet: LevelSet, journal?: Journal) {
    this.journal = journal;
    this.scene = scene;
    this.levelSet = levelSet;
    this.domain = new TreeQuery(scene.domain.tree);
    this.bodies = scene.bodies.map((body) => new TreeQuery(body.tree));
  }

  /** 1 inside, -1 outside and 0 on the surface, at a sample. */
  sign(i: number, j: number, k: number): number {
    const wall = sampleAt(this.scene.domain.distance, i, j, k);
    if (wall > 0) return -1;
    const free = this.freeSample(i, j, k);
    if (free > 0) return -1;
    this.surface = wall === 0 ? ON_DOMAIN : ON_FREE;
    return wall === 0 || free === 0 ? 0 : 1;
  }

  /** Where the edge from an inner sample to the outer one at (di, dj, dk) from it leaves the part, from 0 to 1. */
  cut(i: number, j: number, k: number, di: number, dj: number, dk: number): number {
    const { domain, bodies } = this.scene;
    const wall = exit(this.domain, domain.distance, i, j, k, di, dj, dk);
    let free = Infinity;
    this.readValues = this.freeSample(i + di, j + dj, k + dk) > 0;
    if (this.readValues) {
      free = sampleAt(this.levelSet, i, j, k) < 0 ? this.levelSetCut(i, j, k, di, dj, dk) : 0;
      for (let b = 0; b < bodies.length; b++) {
        if (sampleAt(bodies[b].distance, i, j, k) >= 0) continue;
        free = Math.max(free, exit(this.bodies[b], bodies[b].distance, i, j, k, di, dj, dk));
      }
    }
    this.surface = wall <= free + COINCIDENT ? ON_DOMAIN : ON_FREE;
    return this.surface === ON_DOMAIN ? wall : free;
  }

  /** Signed distance to the free surface. Leaves its normal in `normal`. */
  free(x: number, y: number, z: number): number {
    const { normal } = this;
    this.journal?.readSpace(x, y, z, 0.5);
    let value = interpolate(this.levelSet, x, y, z, normal);
    const slope = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    for (let k = 0; k < 3 && slope > 0; k++) normal[k] /= slope;
    value /= Math.max(slope, 0.5);
    this.onBody = false;
    for (let b = 0; b < this.bodies.length; b++) {
      const rough = interpolate(this.scene.bodies[b].distance, x, y, z);
      if (rough > value + 0.3) continue;
      const exact =
        Math.abs(rough) < 1.5 ? signedDistance(this.bodies[b], x, y, z, rough, this.scratch) : rough;
      if (exact >= value) continue;
      value = exact;
      this.onBody = true;
      if (Math.abs(rough) < 1.5) normal.set(this.scratch);
      else normal.fill(0);
    }
    return value;
  }

  /** Whether a point of a crease is on the part's surface, and not cut away or buried. */
  shows(x: number, y: number, z: number, onDomain: boolean): boolean {
    const free = this.free(x, y, z);
    return onDomain ? free < COINCIDENT : free > -COINCIDENT;
  }

  /** Moves a point to the surface that `flags` names, or to the seam of both. False if that is not near. */
  project(point: Float64Array, flags: number): boolean {
    if (!(flags & ON_FREE)) return this.toDomain(point, this.normal);
    const { normal: n, wall: w } = this;
    for (let step = 0; step < 5; step++) {
      if (flags & ON_DOMAIN && !this.toDomain(point, w)) return false;
      const value = this.free(point[0], point[1], point[2]);
      // On a seam the point slides along the wall, which needs a clear angle between the two.
      const along = flags & ON_DOMAIN ? n[0] * w[0] + n[1] * w[1] + n[2] * w[2] : 0;
      const room = n[0] * n[0] + n[1] * n[1] + n[2] * n[2] - along * along;
      if (room < 0.06 || value * value > room * 1.5) return false;
      if (Math.abs(value) < 0.004) return true;
      for (let k = 0; k < 3; k++) point[k] -= (value * (n[k] - along * w[k])) / room;
    }
    return false;
  }

  /** Direction of the seam that the last projection found. */
  seamTangent(out: Float64Array): void {
    const { normal: n, wall: w } = this;
    const x = n[1] * w[2] - n[2] * w[1],
      y = n[2] * w[0] - n[0] * w[2],
      z = n[0] * w[1] - n[1] * w[0];
    const size = Math.sqrt(x * x + y * y + z * z);
    out[0] = x / size;
    out[1] = y / size;
    out[2] = z / size;
  }

  private toDomain(point: Float64Array, normal: Float64Array): boolean {
    const { domain } = this;
    domain.closest(point[0], point[1], point[2], 1.2);
    if (domain.triangle < 0) return false;
    for (let k = 0; k < 3; k++) point[k] = domain.point[k];
    domain.normal(domain.triangle, normal);
    return true;
  }

  private freeSample(i: number, j: number, k: number): number {
    let value = sampleAt(this.levelSet, i, j, k);
    for (const body of this.scene.bodies) value = Math.min(value, sampleAt(body.distance, i, j, k));
    return value;
  }

  /** Root of the parabola through the samples along the edge, bent by the gentler of its two second differences. */
  private levelSetCut(i: number, j: number, k: number, di: number, dj: number, dk: number): number {
    const { levelSet } = this;
    if (((di | dj | dk) & 1) === 0) {
      const u = di / 2,
        v = dj / 2,
        w = dk / 2;
      if (sampleAt(levelSet, i + u, j + v, k + w) >= 0) return this.levelSetCut(i, j, k, u, v, w) / 2;
      return 0.5 + this.levelSetCut(i + u, j + v, k + w, u, v, w) / 2;
    }
    const inner = sampleAt(levelSet, i, j, k);
    const rise = sampleAt(levelSet, i + di, j + dj, k + dk) - inner;
    const before = sampleAt(levelSet, i - di, j - dj, k - dk) - inner + rise;
    const after = sampleAt(levelSet, i + 2 * di, j + 2 * dj, k + 2 * dk) - inner - 2 * rise;
    const bend =
      before * after <= 0 ? 0 : Math.sign(before) * Math.min(Math.abs(before), Math.abs(after), rise);
    let t = -inner / rise;
    for (let step = 0; step < 2; step++) t = -inner / (rise + (bend * (t - 1)) / 2);
    return Math.min(t, 1);
  }
}

/** Where an edge first leaves a solid that its start is in, or Infinity. */
function exit(
  query: TreeQuery,
  distance: LevelSet,
  i: number,
  j: number,
  k: number,
  di: number,
  dj: number,
  dk: number,
): number {
  const inner = sampleAt(distance, i, j, k);
  const outer = sampleAt(distance, i + di, j + dj, k + dk);
  if (inner + outer < -1.01 * QUANTA) return Infinity;
  const t = query.cast(i / 2, j / 2, k / 2, di / 2, dj / 2, dk / 2, 1);
  return t > 1 && outer >= 0 ? inner / (inner - outer) : t;
}

/** Exact distance to a solid, with its direction. Near the surface the triangle gives the sign, else `rough`. */
function signedDistance(
  query: TreeQuery,
  x: number,
  y: number,
  z: number,
  rough: number,
  normal: Float64Array,
): number {
  const distance = query.closest(x, y, z, 3);
  if (query.triangle < 0) return rough;
  query.normal(query.triangle, normal);
  const dx = x - query.point[0],
    dy = y - query.point[1],
    dz = z - query.point[2];
  const height = dx * normal[0] + dy * normal[1] + dz * normal[2];
  const value = (Math.abs(height) >= 0.3 * distance ? height : rough) < 0 ? -distance : distance;
  if (distance > 1e-3) {
    normal[0] = dx / value;
    normal[1] = dy / value;
    normal[2] = dz / value;
  }
  return value;
}
