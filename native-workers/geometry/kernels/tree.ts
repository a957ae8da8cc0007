/** As in geometry/triangle-tree.ts. `size` counts the entries. */
import { Doubles, Ints } from '../../runtime/kernels/memory';
@unmanaged
export class Tree {
  boxes: Doubles;
  links: Ints;
  entries: Ints;
  corners: Doubles;
  size: i32;
}
