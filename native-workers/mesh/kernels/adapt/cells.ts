/** Triangles or tetrahedra that can be edited, with the list of those at each vertex. */
import { int, Ints, setInt } from '../../../runtime/kernels/memory';
import { List } from '../list';

@unmanaged
export class Cells {
  /** Four for each cell. In one that was removed the first is -1, and the second is the one removed before. */
  nodes: Ints;
  /** Corner k of cell c is link 4c + k, and -1 ends a list. */
  links: Ints;
  heads: Ints;
  /** For each vertex, the `stamp` of the last `cornersOf` that found it. */
  marks: Ints;
  stamp: i32;
  width: i32;
  count: i32;
  room: i32;
  /** The last cell that was removed, or -1. */
  free: i32;

  @inline
  corner(cell: i32, k: i32): i32 {
    return int(this.nodes, 4 * cell + k);
  }

  isLive(cell: i32): bool {
    return this.corner(cell, 0) >= 0;
  }

  /** Which corner of a cell a vertex is, or -1. */
  cornerOf(cell: i32, vertex: i32): i32 {
    const same = i32x4.bitmask(i32x4.eq(v128.load(this.nodes + 16 * cell), i32x4.splat(vertex)));
    return same ? ctz(same) : -1;
  }

  has(cell: i32, vertex: i32): bool {
    return this.cornerOf(cell, vertex) >= 0;
  }

  /** The cells at a vertex. */
  star(vertex: i32, out: List): List {
    out.clear();
    for (let link = int(this.heads, vertex); link >= 0; link = int(this.links, link)) out.push(link >> 2);
    return out;
  }

  /** The cells round an edge. */
  shell(a: i32, b: i32, out: List): List {
    out.clear();
    for (let link = int(this.heads, a); link >= 0; link = int(this.links, link))
      if (this.has(link >> 2, b)) out.push(link >> 2);
    return out;
  }

  /** A cell that has these vertices, or -1. */
  find(a: i32, b: i32, c: i32 = b): i32 {
    for (let link = int(this.heads, a); link >= 0; link = int(this.links, link))
      if (this.has(link >> 2, b) && this.has(link >> 2, c)) return link >> 2;
    return -1;
  }

  /** The corners of some cells, each once, without `a` and `b`. `wasFound` then knows them. */
  cornersOf(cells: List, out: List, a: i32 = -1, b: i32 = -1): List {
    const stamp = ++this.stamp;
    out.clear();
    for (let i = 0; i < cells.length; i++) {
      for (let k = 0; k < this.width; k++) {
        const vertex = this.corner(cells.get(i), k);
        if (vertex == a || vertex == b || int(this.marks, vertex) == stamp) continue;
        setInt(this.marks, vertex, stamp);
        out.push(vertex);
      }
    }
    return out;
  }

  wasFound(vertex: i32): bool {
    return int(this.marks, vertex) == this.stamp;
  }

  /** A triangle has -1 for `d`. */
  add(a: i32, b: i32, c: i32, d: i32): i32 {
    const cell = this.free < 0 ? this.count++ : this.free;
    if (this.free >= 0) this.free = this.corner(cell, 1);
    v128.store(this.nodes + 16 * cell, i32x4(a, b, c, d));
    for (let k = 0; k < this.width; k++) this.link(4 * cell + k);
    return cell;
  }

  remove(cell: i32): void {
    for (let k = 0; k < this.width; k++) this.unlink(4 * cell + k);
    v128.store(this.nodes + 16 * cell, i32x4(-1, this.free, -1, -1));
    this.free = cell;
  }

  /** Gives a cell the corner `to` in the place of `from`. */
  replace(cell: i32, from: i32, to: i32): void {
    const link = 4 * cell + this.cornerOf(cell, from);
    this.unlink(link);
    setInt(this.nodes, link, to);
    this.link(link);
  }

  /** A new cell that is like another, but for the corner `to` in the place of `from`. */
  addLike(cell: i32, from: i32, to: i32): i32 {
    const old = v128.load(this.nodes + 16 * cell);
    const nodes = v128.bitselect(i32x4.splat(to), old, i32x4.eq(old, i32x4.splat(from)));
    return this.add(
      i32x4.extract_lane(nodes, 0),
      i32x4.extract_lane(nodes, 1),
      i32x4.extract_lane(nodes, 2),
      i32x4.extract_lane(nodes, 3),
    );
  }

  private link(link: i32): void {
    setInt(this.links, link, int(this.heads, int(this.nodes, link)));
    setInt(this.heads, int(this.nodes, link), link);
  }

  private unlink(link: i32): void {
    let place = this.heads + 4 * int(this.nodes, link);
    while (load<i32>(place) != link) place = this.links + 4 * load<i32>(place);
    store<i32>(place, int(this.links, link));
  }
}

/** Runs as one chunk. Adds cells that have `width` of `corners` each. */
export function addCells(_from: i32, count: i32, cells: Cells, corners: Ints): void {
  for (let i = 0; i < cells.width * count; i += cells.width)
    cells.add(
      int(corners, i),
      int(corners, i + 1),
      int(corners, i + 2),
      cells.width == 4 ? int(corners, i + 3) : -1,
    );
}
