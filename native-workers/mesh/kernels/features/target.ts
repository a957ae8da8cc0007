import { Point } from '../../../geometry/kernels/point';
import { int, setInt } from '../../../runtime/kernels/memory';
import { flagsOf, positionOf, tets } from './editable-tet-mesh';

/** A point of a feature, with the flags of a vertex there and, on a crease, its segment. */
@unmanaged
export class Target extends Point {
  /** 0 if no such point was found. */
  flags: i32;
  segment: i32;

  on(flags: i32, segment: i32): Target {
    this.flags = flags;
    this.segment = segment;
    return this;
  }

  take(other: Target): Target {
    this.copy(other);
    return this.on(other.flags, other.segment);
  }

  /** Becomes what a vertex is. */
  ofVertex(vertex: i32): Target {
    this.copy(positionOf(vertex));
    return this.on(flagsOf(vertex), segmentOf(vertex));
  }
}

/** For each vertex on a crease, its segment. */
let segments: usize = 0;
/** For each vertex, 0 or two more than the answer of `segmentNear`. */
export let nearSegments: usize = 0;

/** Each has an integer for every vertex, and the second starts as zeros. */
export function useSegments(own: usize, near: usize): void {
  segments = own;
  nearSegments = near;
}

export function segmentOf(vertex: i32): i32 {
  return int(segments, vertex);
}

export function setVertex(vertex: i32, target: Target): void {
  positionOf(vertex).copy(target);
  store<u8>(tets.flags + vertex, target.flags);
  setInt(segments, vertex, target.segment);
  setInt(nearSegments, vertex, 0);
}
