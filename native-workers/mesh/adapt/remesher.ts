/**
 * The local edits of a linear mesh: collapses, splits, flips and smoothing (Hu et al. 2020). None changes the
 * surface's topology, and no vertex of an optimized surface is taken out. Lengths are in cells.
 */
import { distance, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { TET_EDGES } from '../shape-functions.ts';
import type { MeshParts, TetMesh } from '../tet-mesh.ts';
import { Cells } from './cells.ts';
import { edgeLength, meanOf, type Quality, REFINED_QUALITY } from './measures.ts';
import { Skin } from './skin.ts';
import type { TrueSurface } from './true-surface.ts';

/** The least quality that a collapse leaves, unless it found worse: 16°, and 11.5° in an element that spans a thin wall. */
const [LEAST_QUALITY, LEAST_IN_WALL] = [3, 1.5];
/** An element below this quality, 21° or 138°, is improved if it can be. */
const GOOD_QUALITY = 5;
/** The nearest neighbours that a vertex tries to merge into. */
const TRIES = 5;

/** An edge that is this many times as long as its neighbour may keep that from being split. */
const FAR_LONGER = 1.5;

export class Remesher {
  readonly positions: Float64Array;
  readonly tets: Cells;
  readonly skin: Skin;
  /** Of the vertices, with those that were taken out. */
  count: number;
  private readonly quality: Quality;
  private readonly flags: Uint8Array;
  /** For each vertex, one of the first mesh that it is or is near. */
  private readonly keys: Int32Array;

  /** Splits may go on until there are `room` vertices. */
  constructor(quality: Quality, mesh: TetMesh, surface: TrueSurface, room: number) {
    this.quality = quality;
    this.count = mesh.flags.length;
    const flags = (this.flags = new Uint8Array(Math.max(room, this.count)));
    const positions = (this.positions = new Float64Array(3 * flags.length));
    flags.set(mesh.flags);
    positions.set(mesh.positions);
    this.keys = Int32Array.from(flags.keys());
    this.tets = new Cells(mesh.elements, 4);
    this.skin = new Skin(surface, { positions, flags, boundary: mesh.boundary });
  }

  get isFull(): boolean {
    return this.count === this.flags.length;
  }

  ringOf(vertex: number): number[] {
    return this.tets.cornersOf(this.tets.star(vertex), vertex);
  }

  /** For `compact`. */
  finish(): MeshParts {
    const { tets, positions, flags, keys } = this;
    const { triangles } = this.skin;
    const openFaces = new Uint8Array(tets.count);
    for (let triangle = 0; triangle < triangles.count; triangle++) {
      if (!triangles.isLive(triangle)) continue;
      const [a, b, c] = triangles.nodesOf(triangle);
      const under = tets.shell(a, b).filter((tet) => tets.cornerOf(tet, c) >= 0);
      if (under.length !== 1) throw new Error('Remeshing has torn the mesh.');
      const [tet] = under;
      openFaces[tet] |= 1 << (6 - tets.cornerOf(tet, a) - tets.cornerOf(tet, b) - tets.cornerOf(tet, c));
    }
    const remeshed = flags.map(() => 1);
    return { positions, flags, keys, remeshed, elements: tets.nodes.subarray(0, 4 * tets.count), openFaces };
  }

  /** Merges a vertex into a neighbour, if that makes no edge longer than `longest`. */
  collapse(vertex: number, longest: number): void {
    const { tets, skin, positions, flags } = this;
    const star = tets.star(vertex);
    if (!star.length) return;
    const ring = tets.cornersOf(star, vertex);
    const targets = (flags[vertex] ? skin.targetsOf(vertex) : ring)
      .filter((to) => ring.every((other) => edgeLength(positions, to, other) <= longest))
      .sort((a, b) => edgeLength(positions, vertex, a) - edgeLength(positions, vertex, b));
    const worst = targets.length ? this.worstOf(star) : 0;
    for (const to of targets.slice(0, TRIES)) {
      const holds = (tet: number): boolean =>
        tets.cornerOf(tet, to) >= 0 ||
        this.qualityOf(tet, vertex, to) >=
          Math.min(worst, this.spansWall(tet, vertex, to) ? LEAST_IN_WALL : LEAST_QUALITY);
      if (!star.every(holds)) continue;
      if (flags[vertex]) {
        if (!this.keepsTopology(vertex, to, ring) || !skin.mayCollapse(vertex, to)) continue;
        skin.triangles.collapse(vertex, to);
      }
      return tets.collapse(vertex, to);
    }
  }

  /** Flips an edge of each poor element, or else smooths its corners. */
  improve(candidates: Iterable<number>, longest: number): void {
    const { tets } = this;
    const smoothed = new Uint8Array(this.count);
    for (const tet of candidates) {
      if (!tets.isLive(tet) || this.qualityOf(tet) >= GOOD_QUALITY) continue;
      const corners = tets.nodesOf(tet);
      if (TET_EDGES.some(([a, b]) => this.flip(corners[a], corners[b], longest))) continue;
      for (const vertex of corners) if (!smoothed[vertex]++) this.smooth(vertex);
    }
  }

  /** Puts vertex `count` into the edge a–b, unless that would spoil an element. */
  split(a: number, b: number): boolean {
    const { tets, skin, positions, flags, count: middle } = this;
    const [shell, pair] = [tets.shell(a, b), skin.triangles.shell(a, b)];
    const wanted = pair.length ? skin.middleOf(a, b) : { point: meanOf(positions, [a, b]), flags: 0 };
    if (!wanted || this.isFull) return false;
    positions.set(wanted.point, 3 * middle);
    [flags[middle], this.keys[middle]] = [wanted.flags, this.keys[a]];
    const holds = (tet: number): boolean =>
      Math.min(this.qualityOf(tet, a, middle), this.qualityOf(tet, b, middle)) >= REFINED_QUALITY;
    const made = shell.every(holds) && skin.halves(pair, a, b, middle);
    if (!made) return false;
    skin.replace(pair, made);
    this.joinTo(this.count++, shell, a, b);
    return true;
  }

  /** Brings a bent edge nearer to the surface. Where an element at it is too long or flat for that, it makes room. */
  mend(a: number, b: number): void {
    if (this.split(a, b) || this.flip(a, b, Infinity, true)) return;
    const { tets, positions } = this;
    const shell = tets.shell(a, b);
    const edges = shell.flatMap((tet) => TET_EDGES.map((ends) => ends.map((k) => tets.nodes[4 * tet + k])));
    const lengthOf = ([p, q]: number[]): number => edgeLength(positions, p, q);
    const [p, q] = edges.reduce((most, edge) => (lengthOf(edge) > lengthOf(most) ? edge : most));
    if (lengthOf([p, q]) > FAR_LONGER * lengthOf([a, b]) && this.split(p, q)) return;
    for (const vertex of tets.cornersOf(shell)) if (!this.flags[vertex]) this.smooth(vertex);
  }

  /** Replaces the elements round the edge a–b by those between its ends and a hub. */
  private joinTo(hub: number, shell: number[], a: number, b: number): void {
    for (const tet of shell) {
      const corners = this.tets.nodesOf(tet);
      this.tets.remove(tet);
      if (corners.includes(hub)) continue;
      for (const end of [a, b]) this.tets.add(corners.map((vertex) => (vertex === end ? hub : vertex)));
    }
  }

  /** The link condition: the two ends share no neighbour but those round their edge. Inside, positive volumes imply it. */
  private keepsTopology(from: number, to: number, ring: number[]): boolean {
    const { tets, skin } = this;
    const shell = tets.shell(from, to);
    const round = tets.cornersOf(shell);
    const theirs = tets.cornersOf(tets.star(to));
    if (ring.some((other) => theirs.includes(other) && !round.includes(other))) return false;
    // An element that goes must not leave two boundary triangles back to back.
    const isOpen = (tet: number, opposite: number): boolean => {
      const [a, b, c] = tets.nodesOf(tet).filter((vertex) => vertex !== opposite);
      return skin.triangles.shell(a, b).some((triangle) => skin.triangles.cornerOf(triangle, c) >= 0);
    };
    return !shell.some((tet) => isOpen(tet, from) && isOpen(tet, to));
  }

  /** Removes the edge a–b, and joins one of the vertices round it to all the others, if that gives better elements, or else a boundary that is `nearer` to the surface. */
  private flip(a: number, b: number, longest: number, nearer = false): boolean {
    const { tets, skin, positions, flags } = this;
    const shell = tets.shell(a, b);
    if (shell.length > 6) return false;
    const pair = flags[a] && flags[b] ? skin.triangles.shell(a, b) : [];
    const round = tets.cornersOf(shell, a).filter((vertex) => vertex !== b);
    const hubs = pair.length ? skin.triangles.cornersOf(pair, a).filter((vertex) => vertex !== b) : round;
    let [best, hub] = [nearer ? REFINED_QUALITY : 1.05 * this.worstOf(shell), -1];
    for (const one of hubs) {
      let worst = round.every((other) => edgeLength(positions, one, other) <= longest) ? Infinity : 0;
      for (const tet of shell)
        if (worst > best && tets.cornerOf(tet, one) < 0)
          worst = Math.min(worst, this.qualityOf(tet, a, one), this.qualityOf(tet, b, one));
      if (worst > best && (nearer || worst < Infinity)) [best, hub] = [worst, one];
    }
    if (hub < 0) return false;
    if (pair.length) {
      const joined = tets.cornersOf(shell.filter((tet) => tets.cornerOf(tet, hub) >= 0));
      const isNew = round.every((other) => joined.includes(other) || !tets.shell(hub, other).length);
      const made = isNew && (nearer ? skin.flippedNearer(pair, a, b) : skin.flipped(pair, a, b));
      if (!made) return false;
      skin.replace(pair, made);
    }
    this.joinTo(hub, shell, a, b);
    return true;
  }

  smooth(vertex: number): void {
    const inner = (): Vec3 => meanOf(this.positions, this.ringOf(vertex));
    this.move(vertex, this.flags[vertex] ? this.skin.relaxed(vertex) : inner(), Infinity);
  }

  /** Takes a vertex from the CAD model's facets to its smooth surface. */
  round(vertex: number): void {
    this.move(vertex, this.skin.rounded(vertex), REFINED_QUALITY);
  }

  /** Stands if it makes the worst element at the vertex better, or leaves it `enough`. */
  private move(vertex: number, point: Vec3 | undefined, enough: number): void {
    const { tets, positions } = this;
    const before = pointAt(positions, vertex);
    if (!point || distance(point, before) < 1e-9) return;
    const star = tets.star(vertex);
    const worst = this.worstOf(star);
    positions.set(point, 3 * vertex);
    if (this.worstOf(star) <= Math.min(worst, enough)) positions.set(before, 3 * vertex);
  }

  /** Of an element in which `to` stands for `from`. */
  private qualityOf(tet: number, from = -1, to = -1): number {
    const { nodes } = this.tets;
    const a = nodes[4 * tet],
      b = nodes[4 * tet + 1],
      c = nodes[4 * tet + 2],
      d = nodes[4 * tet + 3];
    return this.quality(
      this.positions,
      a === from ? to : a,
      b === from ? to : b,
      c === from ? to : c,
      d === from ? to : d,
    );
  }

  private spansWall(tet: number, from: number, to: number): boolean {
    const { nodes } = this.tets;
    for (let i = 4 * tet; i < 4 * tet + 4; i++)
      if (!this.flags[nodes[i] === from ? to : nodes[i]]) return false;
    return true;
  }

  private worstOf(tets: number[]): number {
    let worst = Infinity;
    for (const tet of tets) worst = Math.min(worst, this.qualityOf(tet));
    return worst;
  }
}
