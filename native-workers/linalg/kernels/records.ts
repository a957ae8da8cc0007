/** What several kernels take together; see `Heap.record`. */
import { Doubles, Ints, Singles } from '../../runtime/kernels/memory';

/** As in linalg/level.ts. */
@unmanaged
export class Level {
  rows: i32;
  starts: Ints;
  columns: Ints;
  values: Singles;
  chunks: Ints;
  splits: Ints;
  inverses: Singles;
  b: Singles;
  x: Singles;
  y: Singles;
}

/** With its transposed pattern r, in which `rSources` gives each entry's place in the prolongator. */
@unmanaged
export class Prolongator {
  aggregates: i32;
  starts: Ints;
  columns: Ints;
  values: Singles;
  rStarts: Ints;
  rColumns: Ints;
  rSources: Ints;
}

/** The matrix and the vectors. The preconditioner takes `b`, a copy of r, to `z`. `factors` has α or β for each case. */
@unmanaged
export class Krylov {
  rows: i32;
  starts: Ints;
  columns: Ints;
  values: Doubles;
  chunks: Ints;
  x: Doubles;
  r: Doubles;
  p: Doubles;
  q: Doubles;
  b: Singles;
  z: Singles;
  factors: Doubles;
  sums: Doubles;
}
