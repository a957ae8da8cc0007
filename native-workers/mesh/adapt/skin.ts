/** The boundary of a mesh that is being edited, and the edits that keep it on the part's surface. Lengths are in cells. */
import { distance, dot, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { between, centroidOf, type Corners, normalOf } from '../../geometry/measure.ts';
import type { TreeQuery } from '../../geometry/triangle-tree.ts';
import { ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE, ON_SEAM } from '../kernels/constants.ts';
import type { TetMesh } from '../tet-mesh.ts';
import { Cells } from './cells.ts';
import { meanOf } from './measures.ts';
import { MOST_BULGE, type TrueSurface } from './true-surface.ts';

/** A flat triangle stays this near the surface: a tenth of the thinnest wall, whose elements can then be curved. */
const MOST_SAG = 0.15;
/** An edge sags by at most this share of its length, so it spans 20° of an arc. */
const SAG_SHARE = 0.045;
/** An edge is bent if it sags by more than this share of its length, so that it spans 40° of an arc, and by that much. */
const [BENT_SHARE, LEAST_BEND] = [0.088, 0.03];
/** A flip brings a bent edge this many times as near, or nearer. */
const NEARER = 0.7;
/** An edge cuts across a crease if its middle is less than this many times as far from that as from the surface. */
const ACROSS = 1.6;
/** Cosines of a triangle's turn: the most that a split makes, the most of another edit, and one that counts as none. */
const [UNFOLDED, FACING, UNTURNED] = [0.3, 0.95, 1 - 1e-10];

/** The point of the surface that the middle of a boundary edge stands for. */
export interface Middle {
  point: Vec3;
  flags: number;
  /** The edge is too far from it to be curved onto it. */
  bent?: boolean;
}

export class Skin {
  readonly triangles: Cells;
  private readonly positions: Float64Array;
  private readonly flags: Uint8Array;
  private readonly surface: TrueSurface;
  /** Of the triangles that have been asked for theirs. */
  private readonly labels = new Map<number, number>();

  constructor(surface: TrueSurface, mesh: Pick<TetMesh, 'positions' | 'flags' | 'boundary'>) {
    this.triangles = new Cells(mesh.boundary, 3);
    this.positions = mesh.positions;
    this.flags = mesh.flags;
    this.surface = surface;
  }

  /** The vertices that one on the CAD surface may be merged into: along its crease if it is on one. */
  targetsOf(vertex: number): number[] {
    const { triangles, flags } = this;
    if ((flags[vertex] & ~ON_CREASE) !== ON_DOMAIN) return [];
    const fan = triangles.star(vertex);
    const ring = triangles.cornersOf(fan, vertex);
    if (!this.commonTo(ring)) return [];
    if (flags[vertex] === ON_DOMAIN) return this.isOnePatch(fan) ? ring : [];
    const along = ring.filter((other) => this.isCrease(vertex, other));
    return along.length === 2 && this.isCrease(along[0], along[1], SAG_SHARE) ? along : [];
  }

  /** Whether the boundary stays manifold, and on the surface, if `from` is merged into `to`. */
  mayCollapse(from: number, to: number): boolean {
    const { triangles } = this;
    const fan = triangles.star(from);
    const theirs = triangles.cornersOf(triangles.star(to), to);
    const ring = triangles.cornersOf(fan, from);
    if (ring.filter((other) => theirs.includes(other)).length !== 2) return false;
    if (ring.length === 3 && theirs.length === 3) return false;
    const moved = fan.filter((triangle) => triangles.cornerOf(triangle, to) < 0);
    return this.mayMove(moved, from, pointAt(this.positions, to));
  }

  /** Where a vertex inside a face would best be. */
  relaxed(vertex: number): Vec3 | undefined {
    const { triangles, flags } = this;
    const fan = triangles.star(vertex);
    const around = triangles.cornersOf(fan);
    const inFace = flags[vertex] === ON_DOMAIN || flags[vertex] === ON_FREE;
    const surface =
      inFace && this.commonTo(around) && this.isOnePatch(fan) && this.surface.under(flags[vertex]);
    if (!surface || surface.closest(...meanOf(this.positions, around), MOST_SAG) >= MOST_SAG)
      return undefined;
    const point = surface.lifted();
    return this.mayMove(fan, vertex, point) ? point : undefined;
  }

  /** A vertex on the CAD model's facets, on its smooth surface. */
  rounded(vertex: number): Vec3 | undefined {
    const surface = this.flags[vertex] & ON_DOMAIN && this.surface.under(ON_DOMAIN);
    if (!surface || surface.closest(...pointAt(this.positions, vertex), MOST_BULGE) >= MOST_BULGE)
      return undefined;
    return surface.lifted();
  }

  middleOf(a: number, b: number): Middle | undefined {
    const { positions } = this;
    const { creases } = this.surface;
    const flags = this.commonTo([a, b]);
    const surface = this.surface.under(flags);
    const ends = [pointAt(positions, a), pointAt(positions, b)] as const;
    const [middle, length] = [between(...ends, 0.5), distance(...ends)];
    const least = Math.max(LEAST_BEND, BENT_SHARE * length);
    const sag = surface?.closest(...middle, length / 2) ?? 0;
    if (!surface || surface.triangle < 0) return undefined;
    // An edge from the free surface to the domain's has its middle on the free one.
    const onFace = {
      point: surface.lifted(),
      flags: flags || ON_FREE,
      bent: flags === ON_DOMAIN && sag > least,
    };
    const sharp = this.isSharp(a, b) && this.isFold(a, b);
    if (!sharp && !onFace.bent) return onFace;
    const toCrease = creases.closest(...middle, sharp ? 0.3 * length : ACROSS * sag);
    if (creases.triangle < 0) return onFace;
    const point = this.surface.onCrease(flags);
    const isMiddle = ends.every((end) => distance(end, point) > 0.25 * length);
    return isMiddle ? { point, flags: onFace.flags | ON_CREASE, bent: toCrease > least } : undefined;
  }

  /** The triangles that would replace a pair on the edge a–b, if none is folded over. */
  halves(pair: number[], a: number, b: number, middle: number): number[][] | undefined {
    const made = pair.flatMap((triangle) => {
      const old = this.triangles.nodesOf(triangle);
      return [a, b]
        .map((end) => old.map((vertex) => (vertex === end ? middle : vertex)))
        .filter((nodes) => dot(normalOf(this.cornersAt(nodes)), this.normalOf(triangle)) > UNFOLDED);
    });
    return made.length === 2 * pair.length ? made : undefined;
  }

  /** The two triangles that would replace a pair on the edge a–b, if they follow the surface as well. */
  flipped(pair: number[], a: number, b: number): number[][] | undefined {
    const stays = this.commonTo([a, b]) === ON_SEAM || this.isCrease(a, b) || !this.isOnePatch(pair);
    const made = stays ? undefined : this.turned(pair, a, b);
    const [one, other] = pair.map((triangle) => this.normalOf(triangle));
    const fits = (nodes: number[]): boolean => {
      const corners = this.cornersAt(nodes);
      const turn = Math.min(dot(normalOf(corners), one), dot(normalOf(corners), other));
      return turn > UNTURNED || (turn > FACING && this.follows(corners, 0, this.commonTo(nodes)));
    };
    return made?.every(fits) ? made : undefined;
  }

  /** The same on the CAD surface, if their edge is nearer to it than a–b. */
  flippedNearer(pair: number[], a: number, b: number): number[][] | undefined {
    const made = this.turned(pair, a, b);
    const surface = made && this.commonTo(made.flat()) === ON_DOMAIN && this.surface.under(ON_DOMAIN);
    if (!surface) return undefined;
    const sagOf = (vertices: number[]): number => surface.closest(...meanOf(this.positions, vertices));
    const faces = (nodes: number[]): boolean => {
      sagOf(nodes);
      return dot(surface.normal(), normalOf(this.cornersAt(nodes))) > UNFOLDED;
    };
    return sagOf([made[0][0], made[1][0]]) < NEARER * sagOf([a, b]) && made.every(faces) ? made : undefined;
  }

  replace(pair: number[], made: number[][]): void {
    for (const triangle of pair) this.triangles.remove(triangle);
    for (const nodes of made) this.triangles.add(nodes);
  }

  /** The triangles on the other diagonal of a pair, each from an end of that. Undefined if it is an edge already. */
  private turned(pair: number[], a: number, b: number): number[][] | undefined {
    const { triangles } = this;
    const [c, d] = pair.map(
      (triangle) => triangles.cornersOf([triangle], a).find((vertex) => vertex !== b) ?? a,
    );
    if (!this.commonTo([a, b, c, d]) || triangles.shell(c, d).length) return undefined;
    const forward = (triangles.cornerOf(pair[0], a) + 1) % 3 === triangles.cornerOf(pair[0], b);
    const made = [
      [c, a, d],
      [d, b, c],
    ];
    return forward ? made : made.map(([first, second, third]) => [first, third, second]);
  }

  private mayMove(fan: number[], vertex: number, point: Vec3): boolean {
    return fan.every((triangle) => {
      const corners = this.cornersAt(this.triangles.nodesOf(triangle));
      const [before, moved] = [normalOf(corners), this.triangles.cornerOf(triangle, vertex)];
      corners[moved] = point;
      const turn = dot(normalOf(corners), before);
      return turn > UNTURNED || (turn > FACING && this.follows(corners, moved, this.flags[vertex]));
    });
  }

  /** Judges a triangle on the surface that `flags` name, and its two edges at the corner that has `moved`. */
  private follows(corners: Corners, moved: number, flags: number): boolean {
    const surface = this.surface.under(flags);
    if (!surface || ![1, 2].every((k) => isNear(surface, corners[moved], corners[(moved + k) % 3])))
      return false;
    surface.closest(...centroidOf(corners), MOST_SAG);
    return surface.triangle >= 0 && dot(surface.normal(), normalOf(corners)) > FACING;
  }

  /** The surfaces that all these vertices are on. */
  private commonTo(vertices: number[]): number {
    return vertices.reduce((common, vertex) => common & this.flags[vertex], ON_SEAM);
  }

  private isSharp(a: number, b: number): boolean {
    return !!(this.flags[a] & (ON_CREASE | ON_CORNER) && this.flags[b] & (ON_CREASE | ON_CORNER));
  }

  private isCrease(a: number, b: number, share = 0.2): boolean {
    const { positions, surface } = this;
    return this.isSharp(a, b) && isNear(surface.creases, pointAt(positions, a), pointAt(positions, b), share);
  }

  /** Whether the triangles on an edge are in two planes, or in two patches. */
  private isFold(a: number, b: number): boolean {
    const pair = this.triangles.shell(a, b);
    return dot(this.normalOf(pair[0]), this.normalOf(pair[1])) < FACING || !this.isOnePatch(pair);
  }

  private isOnePatch(fan: number[]): boolean {
    return fan.every((triangle) => this.labelOf(triangle) === this.labelOf(fan[0]));
  }

  private labelOf(triangle: number): number {
    const known = this.labels.get(triangle);
    if (known !== undefined) return known;
    const nodes = this.triangles.nodesOf(triangle);
    const label = this.surface.labelAt(meanOf(this.positions, nodes), this.commonTo(nodes));
    this.labels.set(triangle, label);
    return label;
  }

  private normalOf(triangle: number): Vec3 {
    return normalOf(this.cornersAt(this.triangles.nodesOf(triangle)));
  }

  private cornersAt([a, b, c]: number[]): Corners {
    return [pointAt(this.positions, a), pointAt(this.positions, b), pointAt(this.positions, c)];
  }
}

/** Whether the middle of an edge is near a surface or a crease. */
function isNear(query: TreeQuery, a: Vec3, b: Vec3, share = SAG_SHARE): boolean {
  const limit = Math.min(MOST_SAG, share * distance(a, b));
  return query.closest(...between(a, b, 0.5), limit) < limit;
}
