/** The array if it has this length, or else a longer copy. */
function grown(array: Int32Array, length: number): Int32Array {
  if (array.length >= length) return array;
  const longer = new Int32Array(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}

/** Triangles or tetrahedra that can be edited, with the list of those at each vertex. */
export class Cells {
  /** `width` for each cell. The first is -1 in a cell that was removed. */
  nodes: Int32Array;
  count: number;
  readonly width: number;
  /** Corner k of cell c is link 4c + k + 1, and 0 ends a list. Removed cells leave a list when it is next read. */
  private heads: Int32Array = new Int32Array();
  private links: Int32Array;

  constructor(nodes: Int32Array, width: 3 | 4) {
    this.nodes = new Int32Array(nodes);
    this.width = width;
    this.count = nodes.length / width;
    this.links = new Int32Array(4 * this.count + 1);
    for (let cell = 0; cell < this.count; cell++) this.link(cell);
  }

  isLive(cell: number): boolean {
    return this.nodes[this.width * cell] >= 0;
  }

  nodesOf(cell: number): number[] {
    const found: number[] = [];
    for (let i = this.width * cell; found.length < this.width; i++) found.push(this.nodes[i]);
    return found;
  }

  /** Which corner of a cell a vertex is, or -1. */
  cornerOf(cell: number, vertex: number): number {
    for (let k = 0; k < this.width; k++) if (this.nodes[this.width * cell + k] === vertex) return k;
    return -1;
  }

  /** The cells at a vertex. */
  star(vertex: number): number[] {
    const { heads, links } = this;
    const found: number[] = [];
    for (let link = heads[vertex], before = 0; link; link = links[link]) {
      if (this.isLive((link - 1) >> 2)) found.push(((before = link) - 1) >> 2);
      else if (before) links[before] = links[link];
      else heads[vertex] = links[link];
    }
    return found;
  }

  /** The cells round an edge. */
  shell(a: number, b: number): number[] {
    return this.star(a).filter((cell) => this.cornerOf(cell, b) >= 0);
  }

  /** The corners of some cells, each once, without `except`. */
  cornersOf(cells: number[], except = -1): number[] {
    const found: number[] = [];
    for (const cell of cells) {
      for (let k = 0; k < this.width; k++) {
        const vertex = this.nodes[this.width * cell + k];
        if (vertex !== except && !found.includes(vertex)) found.push(vertex);
      }
    }
    return found;
  }

  add(nodes: number[]): number {
    const cell = this.count++;
    this.nodes = grown(this.nodes, this.width * this.count);
    this.links = grown(this.links, 4 * this.count + 1);
    this.nodes.set(nodes, this.width * cell);
    this.link(cell);
    return cell;
  }

  remove(cell: number): void {
    this.nodes[this.width * cell] = -1;
  }

  /** Removes the cells round the edge, and gives the other cells of `from` the corner `to` in its place. */
  collapse(from: number, to: number): void {
    for (const cell of this.star(from)) {
      const k = this.cornerOf(cell, from);
      if (this.cornerOf(cell, to) >= 0) {
        this.remove(cell);
        continue;
      }
      this.nodes[this.width * cell + k] = to;
      this.links[4 * cell + k + 1] = this.heads[to];
      this.heads[to] = 4 * cell + k + 1;
    }
    this.heads[from] = 0;
  }

  private link(cell: number): void {
    for (let k = 0; k < this.width; k++) {
      const vertex = this.nodes[this.width * cell + k];
      if (vertex >= this.heads.length) this.heads = grown(this.heads, vertex + 1);
      this.links[4 * cell + k + 1] = this.heads[vertex];
      this.heads[vertex] = 4 * cell + k + 1;
    }
  }
}
