/**
 * Isosurface stuffing (Labelle 2007) of one block. Lattice nodes very near the surface are warped onto it, and
 * each background tetrahedron is replaced by up to three that its signs select. With these thresholds all dihedral
 * angles lie between 9.31° and 161.65° for any field, but for a rare element that joins cubes of two sizes. Nodes warp in a fixed order of four colours, so a block is a
 * function of the field near it alone.
 */
import { brickCoordinates, brickIndex } from '../levelset/level-set.ts';
import { completeLabels, CRAMPED, HEADER, OPEN_SHIFT, SIGN_BOX, VALUE_BOX } from './block-mesh.ts';
import {
  EDGE_OF_STEP,
  EDGE_STEPS,
  EDGES,
  EXACT,
  isLong,
  isTooClose,
  NEAR_INNER,
  NEAR_OUTER,
  nearEnds,
} from './cuts.ts';
import type { Field } from './field.ts';
import { backgroundTets, NODE_ORIGIN } from './octree.ts';
import { angleQuality } from './quality.ts';
import type { Scene } from './scene.ts';
import { sixVolumes } from './tet-mesh.ts';

/** Each of a block's 128 nodes has a key for itself and for seven of its edges. */
export const KEYS_PER_BLOCK = 1024;

const UNKNOWN = 127;
const UNWARPED = 14;
/** Above what a block can have. */
const MOST_VERTICES = 1 << OPEN_SHIFT;
export const MOST_BLOCK_WORDS = 14 * MOST_VERTICES + HEADER;

// What is known of each packed node and edge. Only what a block touched is cleared after it.
const signs = new Int8Array(32768).fill(UNKNOWN);
/** The edge along which a node is warped. */
const warps = new Int8Array(32768).fill(UNKNOWN);
/** One more than the vertex of a node (slot 0) or the cut of one of its forward edges (slots 1 to 7). */
const slots = new Int16Array(8 * 32768);
const touched = new Int32Array(8192);
/** A bit for each packed i, j and k: of the nodes whose sign was read, then of those whose value was. */
const spans = new Int32Array(6);
/** The cuts that read values, as cuts.ts packs them. */
const valueCuts = new Int32Array(4 * MOST_VERTICES);
const cutAt = new Float64Array(32768);
const cutSurface = new Uint8Array(32768);
const cutVertex = new Int16Array(32768);
const positions = new Float64Array(3 * MOST_VERTICES);
const vertices = new Int32Array(2 * MOST_VERTICES);
const elements = new Uint16Array(4 * MOST_VERTICES);
const [positionWords, elementWords] = [new Int32Array(positions.buffer), new Int32Array(elements.buffer)];
const inner = new Int32Array(4);
const outer = new Int32Array(4);
const zeros = new Int32Array(4);

const colourOf = (node: number): number => 2 * (node & 1) + (((node >> 1) ^ (node >> 6) ^ (node >> 11)) & 1);

/** Whether the diagonal of the clipped face (a, b inside; m outside) runs from a to the cut of b-m. */
function owns(a: number, b: number, m: number): boolean {
  if (((b ^ m) & 1) === 0) return true;
  if (((a ^ m) & 1) === 0) return false;
  const above = +((a & 31) > (m & 31)) + +((a & 992) > (m & 992)) + +(a >> 10 > m >> 10);
  return ((above + a) & 1) === 1;
}

export class Stuffer {
  private readonly scene: Scene;
  private readonly field: Field;
  /** Sample coordinates of the packed point 0. */
  private i0 = 0;
  private j0 = 0;
  private k0 = 0;
  private touchedCount = 0;
  private cutCount = 0;
  private valueCutCount = 0;
  private vertexCount = 0;
  private elementCount = 0;

  constructor(scene: Scene, field: Field) {
    this.scene = scene;
    this.field = field;
  }

  /** Writes the block's mesh to `out` from `start` on, and returns where it ends. */
  stuff(block: number, leaves: Uint8Array, out: Int32Array, start: number): number {
    const corner = brickCoordinates(this.scene.bricks, this.scene.blocks[block]);
    this.i0 = 8 * corner[0] - (NODE_ORIGIN & 31);
    this.j0 = 8 * corner[1] - (NODE_ORIGIN & 31);
    this.k0 = 8 * corner[2] - (NODE_ORIGIN & 31);
    this.touchedCount = this.cutCount = this.valueCutCount = this.vertexCount = this.elementCount = 0;
    spans.fill(0);
    const tets = backgroundTets(this.scene, leaves, block);
    for (let t = 0; t < tets.length; t += 4) this.clip(tets[t], tets[t + 1], tets[t + 2], tets[t + 3]);
    const { vertexCount, elementCount } = this;
    completeLabels(vertices, elements, elementCount);
    this.markExactCuts();
    out[start] = vertexCount;
    out[start + 1] = elementCount;
    out[start + 2] = this.valueCutCount;
    this.forget();
    this.writeBox(0, 0, out, start + SIGN_BOX);
    // A cut also reads one sample beyond each end of its edge.
    this.writeBox(3, 1, out, start + VALUE_BOX);
    let end = append(out, start + HEADER, positionWords, 6 * vertexCount);
    end = append(out, end, elementWords, 2 * elementCount);
    end = append(out, end, vertices, 2 * vertexCount);
    return append(out, end, valueCuts, this.valueCutCount);
  }

  /** Applies the stencil of one background tetrahedron. */
  private clip(p: number, q: number, r: number, s: number): void {
    if (this.sign(p) <= 0 && this.sign(q) <= 0 && this.sign(r) <= 0 && this.sign(s) <= 0) return;
    let ins = 0,
      outs = 0,
      ons = 0;
    for (let corner = 0; corner < 4; corner++) {
      const node = corner === 0 ? p : corner === 1 ? q : corner === 2 ? r : s;
      const sign = this.warp(node) === UNWARPED ? this.sign(node) : 0;
      if (sign > 0) inner[ins++] = node;
      else if (sign < 0) outer[outs++] = node;
      else zeros[ons++] = node;
    }
    if (ins === 0) return;
    if (outs === 0) {
      this.add(this.node(p), this.node(q), this.node(r), this.node(s));
      // A lattice tetrahedron has two nodes of each parity. The others join cubes of different sizes.
      const joining = ons > 0 && (p & 1) + (q & 1) + (r & 1) + (s & 1) !== 2;
      if (joining && angleQuality(positions, elements, this.elementCount - 1) < 1)
        vertices[2 * this.node(inner[0]) + 1] |= CRAMPED << 8;
      return;
    }
    const m = outer[0];
    if (ins === 1) {
      const second = outs > 1 ? this.cutPoint(inner[0], outer[1]) : this.node(zeros[1]);
      const third = outs > 2 ? this.cutPoint(inner[0], outer[2]) : this.node(zeros[0]);
      return this.add(this.node(inner[0]), this.cutPoint(inner[0], m), second, third);
    }
    // Of three inner nodes, the one on m's lattice goes last.
    const last = ins < 3 || ((inner[2] ^ m) & 1) === 0 ? 2 : (inner[1] ^ m) & 1 ? 0 : 1;
    const one = inner[last === 0 ? 2 : 0],
      two = inner[last === 1 ? 2 : 1];
    const owner = owns(one, two, m) ? one : two;
    const other = one + two - owner;
    const a = this.node(owner),
      b = this.node(other);
    const am = this.cutPoint(owner, m),
      bm = this.cutPoint(other, m);
    if (ins === 3) {
      const rm = this.cutPoint(inner[last], m);
      this.add(a, b, this.node(inner[last]), rm);
      this.add(a, b, bm, rm);
      this.add(a, am, bm, rm);
    } else if (outs === 1) {
      this.add(this.node(zeros[0]), a, b, bm);
      this.add(this.node(zeros[0]), a, bm, am);
    } else {
      const an = this.cutPoint(owner, outer[1]);
      this.add(a, b, bm, an);
      this.add(a, am, an, bm);
      this.add(b, bm, this.cutPoint(other, outer[1]), an);
    }
  }

  private sign(node: number): number {
    if (signs[node] === UNKNOWN) {
      signs[node] = this.field.sign(
        this.i0 + (node & 31),
        this.j0 + ((node >> 5) & 31),
        this.k0 + (node >> 10),
      );
      touched[this.touchedCount++] = node;
    }
    return signs[node];
  }

  /** The nearest cut that is too close to a node, unless a node of an earlier colour has removed it by warping. */
  private warp(node: number): number {
    if (warps[node] !== UNKNOWN) return warps[node];
    const sign = this.sign(node);
    let best = UNWARPED;
    let nearest = Infinity;
    for (let edge = 0; edge < 14 && sign !== 0; edge++) {
      const other = node + EDGE_STEPS[edge];
      if (this.sign(other) !== -sign) continue;
      const share = sign > 0 ? cutAt[this.cut(node, other)] : 1 - cutAt[this.cut(other, node)];
      const distance = isLong(edge) ? share : share * 0.866;
      if (!isTooClose(edge, share) || distance >= nearest) continue;
      if (colourOf(other) < colourOf(node) && this.warp(other) !== UNWARPED) continue;
      best = edge;
      nearest = distance;
    }
    return (warps[node] = best);
  }

  private cut(inside: number, outside: number): number {
    const edge = EDGE_OF_STEP[outside - inside + 2048];
    const slot = edge < 7 ? 8 * inside + edge + 1 : 8 * outside + edge - 6;
    if (slots[slot] === 0) {
      const i = this.i0 + (inside & 31),
        j = this.j0 + ((inside >> 5) & 31),
        k = this.k0 + (inside >> 10);
      cutAt[this.cutCount] = this.field.cut(
        i,
        j,
        k,
        EDGES[3 * edge],
        EDGES[3 * edge + 1],
        EDGES[3 * edge + 2],
      );
      cutSurface[this.cutCount] = this.field.surface;
      cutVertex[this.cutCount] = -1;
      if (this.field.readValues) {
        valueCuts[this.valueCutCount++] = inside | (edge << 16) | nearEnds(edge, cutAt[this.cutCount]);
        addToSpan(3, inside);
        addToSpan(3, outside);
      }
      slots[slot] = ++this.cutCount;
    }
    return slots[slot] - 1;
  }

  private node(node: number): number {
    if (slots[8 * node] > 0) return slots[8 * node] - 1;
    let vertex: number;
    if (warps[node] !== UNWARPED) {
      const other = node + EDGE_STEPS[warps[node]];
      vertex =
        signs[node] > 0 ? this.vertexOnEdge(node, other, node, 0) : this.vertexOnEdge(other, node, node, 0);
    } else {
      if (signs[node] === 0)
        this.field.sign(this.i0 + (node & 31), this.j0 + ((node >> 5) & 31), this.k0 + (node >> 10));
      vertex = this.newVertex(node, 0, 0, node, 0, signs[node] === 0 ? this.field.surface : 0);
    }
    slots[8 * node] = vertex + 1;
    return vertex;
  }

  private cutPoint(inside: number, outside: number): number {
    const cut = this.cut(inside, outside);
    if (cutVertex[cut] < 0) {
      const edge = EDGE_OF_STEP[outside - inside + 2048];
      cutVertex[cut] = this.vertexOnEdge(inside, outside, edge < 7 ? inside : outside, (edge % 7) + 1);
    }
    return cutVertex[cut];
  }

  private vertexOnEdge(inside: number, outside: number, keyNode: number, keySlot: number): number {
    const cut = this.cut(inside, outside);
    return this.newVertex(
      inside,
      EDGE_OF_STEP[outside - inside + 2048],
      cutAt[cut],
      keyNode,
      keySlot,
      cutSurface[cut],
    );
  }

  private newVertex(
    start: number,
    edge: number,
    t: number,
    keyNode: number,
    keySlot: number,
    flags: number,
  ): number {
    const vertex = this.vertexCount++;
    positions[3 * vertex] = (this.i0 + (start & 31) + t * EDGES[3 * edge]) / 2;
    positions[3 * vertex + 1] = (this.j0 + ((start >> 5) & 31) + t * EDGES[3 * edge + 1]) / 2;
    positions[3 * vertex + 2] = (this.k0 + (start >> 10) + t * EDGES[3 * edge + 2]) / 2;
    vertices[2 * vertex] =
      nodeKey(
        this.scene,
        this.i0 + (keyNode & 31),
        this.j0 + ((keyNode >> 5) & 31),
        this.k0 + (keyNode >> 10),
      ) + keySlot;
    vertices[2 * vertex + 1] = flags;
    return vertex;
  }

  private add(a: number, b: number, c: number, d: number): void {
    const upright = sixVolumes(positions, a, b, c, d) > 0;
    const e = 4 * this.elementCount++;
    elements[e] = a;
    elements[e + 1] = b;
    elements[e + 2] = upright ? c : d;
    elements[e + 3] = upright ? d : c;
  }

  /** Those that are a vertex, or that a vertex may be warped to. */
  private markExactCuts(): void {
    for (let n = 0; n < this.valueCutCount; n++) {
      const cut = valueCuts[n];
      const inside = cut & 0xffff;
      const outside = inside + EDGE_STEPS[(cut >> 16) & 15];
      const draws = (cut & NEAR_INNER && slots[8 * inside]) || (cut & NEAR_OUTER && slots[8 * outside]);
      if (draws || cutVertex[this.cut(inside, outside)] >= 0) valueCuts[n] |= EXACT;
    }
  }

  /** Clears what the block touched, and notes its span. */
  private forget(): void {
    for (let n = 0; n < this.touchedCount; n++) {
      const node = touched[n];
      signs[node] = warps[node] = UNKNOWN;
      for (let slot = 8 * node; slot < 8 * node + 8; slot++) slots[slot] = 0;
      addToSpan(0, node);
    }
  }

  /** The box of an empty span is empty too. */
  private writeBox(span: number, beyond: number, out: Int32Array, at: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const bits = spans[span + axis];
      const origin = 31 + (axis === 0 ? this.i0 : axis === 1 ? this.j0 : this.k0);
      out[at + axis] = origin - Math.clz32(bits & -bits) - beyond;
      out[at + 3 + axis] = bits ? origin - Math.clz32(bits) + beyond : -1;
    }
  }
}

function append(out: Int32Array, at: number, words: Int32Array, count: number): number {
  if (count) out.set(words.subarray(0, count), at);
  return at + count + (count & 1);
}

function addToSpan(span: number, node: number): void {
  spans[span] |= 1 << (node & 31);
  spans[span + 1] |= 1 << ((node >> 5) & 31);
  spans[span + 2] |= 1 << (node >> 10);
}

/** The key of the lattice node at a sample; negative if no block has it. The keys of its edges follow. */
export function nodeKey(scene: Scene, i: number, j: number, k: number): number {
  const block = scene.blockOf[brickIndex(scene.bricks, i, j, k)];
  return KEYS_PER_BLOCK * block + 8 * ((i & 7) + 4 * (j & 6) + 16 * (k & 6));
}
