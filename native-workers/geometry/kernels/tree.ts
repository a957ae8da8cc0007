/** As in geometry/triangle-tree.ts. `size` counts the entries. */
@unmanaged
export class Tree {
  boxes: usize;
  links: usize;
  entries: usize;
  corners: usize;
  size: i32;
}
