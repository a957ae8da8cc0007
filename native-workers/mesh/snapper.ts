/** The steps of the feature pass, each on the vertices `from` up to `to`: which edits to try, and in what order. */
import { pointAt } from '../../src-shared/vector.ts';
import { brickIndex } from '../levelset/level-set.ts';
import { AT_SEAM, CRAMPED } from './block-mesh.ts';
import type { CreaseQuery } from './crease-query.ts';
import { type Crossing, Crossings, ON_CURVE } from './crossings.ts';
import type { Draft } from './draft.ts';
import { Editor, type Target } from './editor.ts';
import type { Field } from './field.ts';
import type { Journal } from './journal.ts';
import type { Scene } from './scene.ts';
import { nodeKey } from './stuffing.ts';
import { ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE } from './tet-mesh.ts';

const ROUNDS = 3;

/** Where the part may have a corner: at one of the CAD model, or where the free surface cuts `segment` of a crease. */
export type CornerSite = Target;

/** The sites in each block, the model's corners first. */
export function cornerSites({ creases, blocks, blockOf, bricks }: Scene): CornerSite[][] {
  const sites = Array.from(blocks, (): CornerSite[] => []);
  const add = ([x, y, z]: number[], surface: number, segment: number): void => {
    const block = blockOf[brickIndex(bricks, 2 * x, 2 * y, 2 * z)];
    if (block >= 0) sites[block].push({ x, y, z, flags: ON_CORNER | surface, segment });
  };
  for (const { position, onDomain } of creases.corners) add(position, onDomain ? ON_DOMAIN : ON_FREE, -1);
  for (const { first, last, onDomain } of creases.curves)
    for (let s = first; onDomain && s < last; s++) add(pointAt(creases.points, s), ON_DOMAIN | ON_FREE, s);
  return sites;
}

interface CrossedEdge {
  a: number;
  b: number;
  crossing: Crossing;
  /** The shorter of the two ends' ways to the curve. */
  move: number;
}

const byMove = (one: CrossedEdge, two: CrossedEdge): number => one.move - two.move;
const fan = new Int32Array(512);

export class Snapper {
  private readonly draft: Draft;
  private readonly journal: Journal;
  private readonly scene: Scene;
  private readonly field: Field;
  private readonly editor: Editor;
  private readonly crossings: Crossings;

  constructor(draft: Draft, journal: Journal, scene: Scene, field: Field, creases: CreaseQuery) {
    this.draft = draft;
    this.journal = journal;
    this.scene = scene;
    this.field = field;
    this.editor = new Editor(draft, journal, field, creases);
    this.crossings = new Crossings(draft, field, creases, scene.bodies.length > 0);
  }

  /** Relaxes the elements that stuffing left outside the angle bounds. */
  mendCramped(from: number, to: number): void {
    const { positions, flags, marks } = this.draft;
    for (let v = from; v < to; v++) {
      if (!(marks[v] & CRAMPED)) continue;
      const [x, y, z] = pointAt(positions, v);
      this.editor.move(v, { x, y, z, flags: flags[v], segment: -1 }, true);
    }
  }

  snapSites(sites: CornerSite[]): void {
    for (const site of sites) this.snapSite(site);
  }

  /** A vertex that happens to be on a crease stays there. */
  holdOnCreases(from: number, to: number): void {
    const { editor, crossings } = this;
    for (let v = from; v < to; v++) {
      const target = this.draft.flags[v] & ON_CORNER ? undefined : crossings.creaseAt(v);
      if (target && !editor.move(v, target, false)) editor.move(v, target, true);
    }
  }

  followCreases(from: number, to: number): void {
    const near: number[] = [];
    for (let v = from; v < to; v++) if (this.crossings.nearest(v) >= 0) near.push(v);
    if (near.length) this.snapEdges(near, false);
  }

  /** The second range has the vertices that `followCreases` added for the first. */
  followSeams(from: number, to: number, addedFrom: number, addedTo: number): void {
    const { marks, flags } = this.draft;
    const near: number[] = [];
    for (let v = from; v < to; v++)
      if (marks[v] & AT_SEAM || flags[v] & (ON_CREASE | ON_CORNER)) near.push(v);
    for (let v = addedFrom; v < addedTo; v++) near.push(v);
    if (near.length) this.snapEdges(near, true);
  }

  private snapSite(site: CornerSite): void {
    const { field } = this;
    const { x, y, z, flags, segment } = site;
    if (segment < 0) {
      if (field.shows(x, y, z, (flags & ON_DOMAIN) !== 0)) this.snapCorner(site);
      return;
    }
    const p = this.scene.creases.points;
    const s = 3 * segment + 3;
    const [start, end] = [field.free(x, y, z) - 0.005, field.free(p[s], p[s + 1], p[s + 2]) - 0.005];
    if (start * end >= 0) return;
    const t = start / (start - end);
    this.snapCorner({
      x: x + t * (p[s] - x),
      y: y + t * (p[s + 1] - y),
      z: z + t * (p[s + 2] - z),
      flags,
      segment: -1,
    });
  }

  /** Resolves the crossings of the edges at these vertices, those that need the smallest move first. */
  private snapEdges(vertices: number[], seam: boolean): void {
    const { draft } = this;
    const { edited } = this.editor;
    for (let round = 0, unsettled = vertices; round < ROUNDS && unsettled.length; round++) {
      const edges = this.crossedEdges(unsettled, seam, !seam && !round).sort(byMove);
      const firstNew = draft.vertexCount;
      unsettled = [];
      if (edited.size) edited.clear();
      for (const { a, b, crossing: found } of edges) {
        const crossing = edited.has(a) || edited.has(b) ? this.crossingOf(a, b, seam) : found;
        if (!crossing || !this.resolve(a, b, crossing)) continue;
        // An edit may make a neighbouring edge cross another curve, or give one that failed more room.
        if (!unsettled.includes(a)) unsettled.push(a);
        if (!unsettled.includes(b)) unsettled.push(b);
      }
      for (let v = firstNew; v < draft.vertexCount; v++) unsettled.push(v);
    }
  }

  /** An edge is listed from its end of lower key. With `shared`, that may be another block's vertex near a crease. */
  private crossedEdges(vertices: number[], seam: boolean, shared: boolean): CrossedEdge[] {
    const { draft } = this;
    const { keys } = draft;
    const edges: CrossedEdge[] = [];
    for (const a of vertices) {
      this.journal.readVertex(a);
      for (let i = draft.fan(a, fan) - 2; i >= 0; i -= 2) {
        const b = fan[i];
        if (
          keys[b] < keys[a] &&
          (shared ? keys[b] >= 0 && this.crossings.nearest(b) >= 0 : vertices.includes(b))
        )
          continue;
        const crossing = this.crossingOf(a, b, seam);
        if (!crossing) continue;
        const move = Math.min(this.distance(a, crossing.forA), this.distance(b, crossing.forB), 9);
        edges.push({ a, b, crossing, move });
      }
    }
    return edges;
  }

  private crossingOf(a: number, b: number, seam: boolean): Crossing | undefined {
    return seam ? this.crossings.ofSeam(a, b) : this.crossings.ofCrease(a, b);
  }

  /** Tries the cheap edits before those that move neighbours, and the nearer end before the farther. */
  private resolve(a: number, b: number, { forA, forB, middle }: Crossing): boolean {
    const { editor } = this;
    const swap = this.distance(b, forB) < this.distance(a, forA);
    const near = swap ? forB : forA,
      far = swap ? forA : forB;
    for (let relax = false; ; relax = true) {
      if (near && editor.move(swap ? b : a, near, relax)) return true;
      if (far && editor.move(swap ? a : b, far, relax)) return true;
      if (editor.split(a, b, middle, relax)) return true;
      if (relax) return false;
    }
  }

  private snapCorner(target: Target): void {
    const { draft, editor } = this;
    const near = this.surfaceVerticesNear(target);
    near.sort((a, b) => this.distance(a, target) - this.distance(b, target));
    if (near.some((v) => draft.flags[v] & ON_CORNER && this.distance(v, target) < 5 * ON_CURVE)) return;
    near
      .filter((vertex) => !(draft.flags[vertex] & ON_CORNER) && draft.fan(vertex, fan))
      .slice(0, 4)
      .some((vertex) => editor.move(vertex, target, true));
  }

  private surfaceVerticesNear(target: Target): number[] {
    const { draft, journal } = this;
    const near: number[] = [];
    const i0 = Math.round(2 * target.x),
      j0 = Math.round(2 * target.y),
      k0 = Math.round(2 * target.z);
    // A block's surface vertices have their nodes up to a cell outside it.
    journal.readSpace(target.x, target.y, target.z, 3.5);
    for (let k = k0 - 4; k <= k0 + 3; k++) {
      for (let j = j0 - 4 + ((j0 ^ k) & 1); j <= j0 + 4; j += 2) {
        for (let i = i0 - 4 + ((i0 ^ k) & 1); i <= i0 + 4; i += 2) {
          const key = nodeKey(this.scene, i, j, k);
          for (let slot = 0; key >= 0 && slot < 8; slot++) {
            const v = draft.find(key + slot);
            if (v < 0 || !(draft.flags[v] & (ON_DOMAIN | ON_FREE))) continue;
            journal.readVertex(v);
            if (this.distance(v, target) < 1.6) near.push(v);
          }
        }
      }
    }
    return near;
  }

  private distance(vertex: number, target: Target | undefined): number {
    if (!target) return Infinity;
    const p = this.draft.positions;
    const x = p[3 * vertex] - target.x,
      y = p[3 * vertex + 1] - target.y,
      z = p[3 * vertex + 2] - target.z;
    return Math.sqrt(x * x + y * y + z * z);
  }
}
