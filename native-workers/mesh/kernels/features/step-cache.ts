/**
 * The feature pass is a row of small steps, each the work of one block. A step is a function of what it reads. So
 * if none of that has changed since the last mesh, its edits are copied and need not be sought again.
 */
import { Point } from '../../../geometry/kernels/point';
import { at, int, setInt } from '../../../runtime/kernels/memory';
import { ON_CREASE } from '../constants';
import { brickAt } from '../scene';
import { findStuffed, keyOf, markChanged, mayHaveChanged, MOST_SPLITS, tets } from './editable-tet-mesh';
import { NO_LIST, takeBytes, takeList } from '../list';
import { hasRoom, splitEdge } from './splitter';
import { setVertex, Target } from './target';

/** What a step read and did. Its edits follow, and then the keys of the vertices whose elements it looked at. */
@unmanaged
class Trace {
  step: i32;
  editCount: i32;
  readCount: i32;
  /** FAR if one was refused for lack of room, which other steps have a part in. */
  splits: i32;
  /** The lowest and the highest x, y, z of the bricks that it looked into. */
  low: v128;
  high: v128;
}

/** The new state of the vertex of a key or, with the flags SPLIT, its making between the keys `segment` and `end`. */
@unmanaged
class Edit extends Target {
  key: i32;
  end: i32;
}

const SPLIT = -1;
const MOST_EDITS = 1 << 14;
const FAR = 1 << 20;
const NO_TRACE = changetype<Trace>(0);

/** The traces of the last mesh and of this one are each a row in the order of the steps. */
let old: usize = 0,
  oldEnd: usize = 0,
  written: usize = 0,
  limit: usize = 0;
/** Whether there are no old traces, and whether the new ones have outgrown their room. Then no step is repeated. */
let isFresh = false,
  isFull = false;
let changedBricks: usize = 0;
/** For each step its first new vertex, and for each vertex one more than the last step that read it. */
let firstNew: usize = 0,
  readers: usize = 0;
let trace = NO_TRACE,
  reads = NO_LIST,
  refused = false;
/** The box of the open step. It is not in `trace`, as the field is also read when there is none. */
let low = i32x4.splat(0),
  high = i32x4.splat(0);

/** `last` is 0 if there are no traces. `zeros` has one for each vertex, and `starts` an integer for each step. */
export function openStepCache(
  last: usize,
  lastWords: i32,
  out: usize,
  room: i32,
  changed: usize,
  zeros: usize,
  starts: usize,
): void {
  old = last;
  oldEnd = at(last, lastWords, 4);
  written = out;
  limit = at(out, room, 4);
  isFresh = !last;
  isFull = false;
  changedBricks = changed;
  readers = zeros;
  firstNew = starts;
  trace = changetype<Trace>(takeBytes(offsetof<Trace>() + MOST_EDITS * offsetof<Edit>()));
  reads = takeList(1 << 16);
}

/** The end of the new traces, or 0 if they did not fit. */
export function closeStepCache(): usize {
  return isFull ? 0 : written;
}

/** The vertex that has a key, or -1. */
export function find(key: i32): i32 {
  if (key >= 0) return findStuffed(tets, key);
  const vertex = firstNewOf(~key / MOST_SPLITS) + (~key % MOST_SPLITS);
  return u32(vertex) < u32(tets.vertexCount) && keyOf(vertex) == key ? vertex : -1;
}

/** Called before each step, repeated or not. */
export function reachStep(step: i32): void {
  setInt(firstNew, step, tets.vertexCount);
}

export function firstNewOf(step: i32): i32 {
  return int(firstNew, step);
}

/** Does a step as it was done for the last mesh, if it `may` and nothing that it read has changed. Or else begins it. */
export function repeatOrBegin(step: i32, may: bool): bool {
  const last = oldTrace(step);
  if (may && !isFresh && !isFull && (!last || holds(last))) {
    if (last) repeat(last);
    return true;
  }
  trace.step = step;
  trace.editCount = trace.splits = 0;
  low = i32x4.splat(FAR);
  high = i32x4.splat(-1);
  reads.clear();
  refused = false;
  return false;
}

/** If the step's edits are not those of last time, marks what they change for the later steps. */
export function endStep(): void {
  const last = oldTrace(trace.step);
  if (!isFresh && !hasSameEdits(last)) {
    markEdited(trace);
    if (last) markEdited(last);
  }
  if (last) old += sizeOf(last);
  if (!reads.length && i32x4.extract_lane(high, 0) < 0) return;
  if (refused) trace.splits = FAR;
  trace.readCount = reads.length;
  trace.low = low;
  trace.high = high;
  append(changetype<usize>(trace), readsOf(trace) - changetype<usize>(trace));
  append(reads.items, 4 * reads.length);
}

export function readVertex(vertex: i32): void {
  if (vertex >= firstNewOf(trace.step) || int(readers, vertex) > trace.step) return;
  setInt(readers, vertex, trace.step + 1);
  reads.push(keyOf(vertex));
}

/** For all within `reach` cells of a point. */
export function readSpace(point: Point, reach: f64): void {
  low = i32x4.min_s(low, brickOf(point, -reach));
  high = i32x4.max_s(high, brickOf(point, reach));
}

/** The new vertex, or -1 if there is no room. `undoSplit` or `keepSplit` must follow. */
export function trySplit(a: i32, b: i32): i32 {
  readVertex(a);
  readVertex(b);
  if (trace.splits < MOST_SPLITS && hasRoom(1))
    return splitEdge(a, b, ~(MOST_SPLITS * trace.step + trace.splits));
  refused = true;
  return -1;
}

export function keepSplit(a: i32, b: i32, vertex: i32): void {
  const edit = newEdit(vertex);
  edit.on(SPLIT, keyOf(a));
  edit.end = keyOf(b);
  trace.splits++;
}

export function keepVertex(vertex: i32): void {
  const edit = newEdit(vertex).ofVertex(vertex);
  if (!(edit.flags & ON_CREASE)) edit.segment = -1;
  setVertex(vertex, edit);
}

function newEdit(vertex: i32): Edit {
  if (trace.editCount == MOST_EDITS) isFull = true;
  else trace.editCount++;
  const edit = editOf(trace, trace.editCount - 1);
  edit.set(0, 0, 0);
  edit.key = keyOf(vertex);
  edit.end = 0;
  return edit;
}

function brickOf(point: Point, shift: f64): v128 {
  return i32x4.shr_s(i32x4(i32(point.x + shift), i32(point.y + shift), i32(point.z + shift), 0), 2);
}

function editOf(some: Trace, index: i32): Edit {
  return changetype<Edit>(at(changetype<usize>(some) + offsetof<Trace>(), index, offsetof<Edit>()));
}

function readsOf(some: Trace): usize {
  return changetype<usize>(editOf(some, some.editCount));
}

function sizeOf(some: Trace): usize {
  return at(readsOf(some), some.readCount, 4) - changetype<usize>(some);
}

function oldTrace(step: i32): Trace {
  return old < oldEnd && changetype<Trace>(old).step == step ? changetype<Trace>(old) : NO_TRACE;
}

function append(from: usize, bytes: usize): void {
  if (bytes > limit - written) isFull = true;
  if (isFull) return;
  memory.copy(written, from, bytes);
  written += bytes;
}

function holds(last: Trace): bool {
  for (let z = i32x4.extract_lane(last.low, 2); z <= i32x4.extract_lane(last.high, 2); z++) {
    for (let y = i32x4.extract_lane(last.low, 1); y <= i32x4.extract_lane(last.high, 1); y++) {
      for (let x = i32x4.extract_lane(last.low, 0); x <= i32x4.extract_lane(last.high, 0); x++)
        if (int(changedBricks, brickAt(8 * x, 8 * y, 8 * z))) return false;
    }
  }
  for (let i = 0, keys = readsOf(last); i < last.readCount; i++) {
    if (!mayHaveChanged(int(keys, i))) continue;
    const vertex = find(int(keys, i));
    if (vertex < 0 || load<u8>(tets.changed + vertex)) return false;
  }
  return hasRoom(last.splits + 1);
}

function repeat(last: Trace): void {
  for (let i = 0; i < last.editCount; i++) {
    const edit = editOf(last, i);
    if (edit.flags == SPLIT) splitEdge(find(edit.segment), find(edit.end), edit.key);
    else setVertex(find(edit.key), edit);
  }
  append(old, sizeOf(last));
  old += sizeOf(last);
}

function hasSameEdits(last: Trace): bool {
  if (trace.editCount != (last ? last.editCount : 0)) return false;
  const a = changetype<usize>(editOf(trace, 0)),
    b = changetype<usize>(editOf(last, 0));
  return !memory.compare(a, b, readsOf(trace) - a);
}

function markEdited(some: Trace): void {
  for (let i = 0; i < some.editCount; i++) {
    const edit = editOf(some, i);
    const vertex = find(edit.flags == SPLIT ? edit.segment : edit.key);
    if (vertex >= 0) markChanged(tets, vertex);
  }
}
