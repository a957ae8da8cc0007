/**
 * The feature pass is a row of small steps, each the work of one block. A step is a function of what it reads. So
 * if none of that has changed since the last mesh, its edits are copied and need not be sought again.
 */
import type { Vec3 } from '../../src-shared/vector.ts';
import type { Draft } from './draft.ts';
import { Splitter } from './splitter.ts';

/** What a step read and did. Vertices are named by their keys. */
export interface Trace {
  /** The vertices whose elements it looked at. */
  reads: number[];
  /** Lowest and highest x, y, z of the bricks that it looked into. */
  box: number[];
  /** EDIT numbers each: SPLIT with the new key and the edge's ends, or a vertex's flags, key, segment and x, y, z. */
  edits: number[];
  /** Infinite if one was refused for lack of room, which other steps have a part in. */
  splits: number;
}

const EDIT = 6;
const SPLIT = -1;
/** Each step has this many keys for new vertices. */
const MOST_SPLITS = 256;
const FAR = 1 << 20;

const NO_EDITS: number[] = [];

const emptyTrace = (): Trace => ({ reads: [], box: [FAR, FAR, FAR, -1, -1, -1], edits: [], splits: 0 });

export class Journal {
  private readonly draft: Draft;
  private readonly splitter: Splitter;
  private readonly traces: (Trace | undefined)[];
  private readonly bricks: Vec3;
  private readonly changedBricks: Int32Array;
  /** For each vertex, one more than the last step that read it. */
  private readonly readers: Int32Array;
  private step = 0;
  private trace = emptyTrace();
  private firstNew = 0;
  private refused = false;

  /** Updates `traces`, those of the last mesh. `changedBricks` is not 0 where samples or blocks have changed since. */
  constructor(draft: Draft, traces: (Trace | undefined)[], bricks: Vec3, changedBricks: Int32Array) {
    this.draft = draft;
    this.splitter = new Splitter(draft);
    this.traces = traces;
    this.bricks = bricks;
    this.changedBricks = changedBricks;
    this.readers = draft.zeros();
  }

  /** Does a step as it was done for the last mesh, unless something that it read has changed. */
  repeat(step: number): boolean {
    const trace = this.traces[step];
    if (!trace) return true;
    if (!this.holds(trace)) return false;
    const { draft } = this;
    const { edits } = trace;
    for (let i = 0; i < edits.length; i += EDIT) {
      if (edits[i] === SPLIT) {
        this.splitter.split(draft.find(edits[i + 2] | 0), draft.find(edits[i + 3] | 0), edits[i + 1] | 0);
        continue;
      }
      const vertex = draft.find(edits[i + 1] | 0);
      draft.flags[vertex] = edits[i];
      draft.segments[vertex] = edits[i + 2];
      for (let k = 0; k < 3; k++) draft.positions[3 * vertex + k] = edits[i + 3 + k];
    }
    return true;
  }

  begin(step: number): void {
    this.step = step;
    this.firstNew = this.draft.vertexCount;
    this.refused = false;
  }

  /** If the step's edits are not those of last time, marks what they change for the later steps, and is true. */
  end(): boolean {
    const { trace, traces, step } = this;
    const now = trace.edits,
      before = traces[step]?.edits ?? NO_EDITS;
    let same = now.length === before.length;
    for (let i = 0; same && i < now.length; i++) same = now[i] === before[i];
    if (!same) {
      this.markEdited(now);
      this.markEdited(before);
    }
    if (this.refused) trace.splits = Infinity;
    traces[step] = trace.reads.length || trace.box[3] >= 0 ? trace : undefined;
    if (traces[step]) this.trace = emptyTrace();
    return !same;
  }

  readVertex(vertex: number): void {
    if (vertex >= this.firstNew || this.readers[vertex] > this.step) return;
    this.readers[vertex] = this.step + 1;
    this.trace.reads.push(this.draft.keys[vertex]);
  }

  /** For all within `reach` cells of a point. */
  readSpace(x: number, y: number, z: number, reach: number): void {
    const { box } = this.trace;
    for (let k = 0; k < 3; k++) {
      const at = k === 0 ? x : k === 1 ? y : z;
      box[k] = Math.min(box[k], (at - reach) >> 2);
      box[k + 3] = Math.max(box[k + 3], (at + reach) >> 2);
    }
  }

  /** The new vertex, or -1 if there is no room. `undoSplit` or `keepSplit` must follow. */
  split(a: number, b: number): number {
    this.readVertex(a);
    this.readVertex(b);
    if (this.trace.splits < MOST_SPLITS && this.splitter.hasRoom(1))
      return this.splitter.split(a, b, -1 - MOST_SPLITS * this.step - this.trace.splits);
    this.refused = true;
    return -1;
  }

  undoSplit(): void {
    this.splitter.undo();
  }

  keepSplit(a: number, b: number, vertex: number): void {
    const { keys } = this.draft;
    this.trace.splits++;
    this.trace.edits.push(SPLIT, keys[vertex], keys[a], keys[b], 0, 0);
  }

  keepVertex(v: number, segment: number): void {
    const { flags, keys, positions: p } = this.draft;
    this.trace.edits.push(flags[v], keys[v], segment, p[3 * v], p[3 * v + 1], p[3 * v + 2]);
  }

  private holds({ reads, box, splits }: Trace): boolean {
    const { draft, bricks, changedBricks } = this;
    for (let z = box[2]; z <= box[5]; z++) {
      for (let y = box[1]; y <= box[4]; y++)
        for (let x = box[0]; x <= box[3]; x++)
          if (changedBricks[x + bricks[0] * (y + bricks[1] * z)]) return false;
    }
    for (let i = 0; i < reads.length; i++) {
      const vertex = draft.find(reads[i]);
      if (vertex < 0 || draft.changed[vertex]) return false;
    }
    return this.splitter.hasRoom(splits + 1);
  }

  private markEdited(edits: number[]): void {
    const { draft } = this;
    for (let i = 0; i < edits.length; i += EDIT) {
      const vertex = draft.find(edits[i + (edits[i] === SPLIT ? 2 : 1)] | 0);
      if (vertex >= 0) draft.markChanged(vertex);
    }
  }
}
