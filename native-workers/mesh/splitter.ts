import type { Draft } from './draft.ts';

/** Above the number of elements round an edge. */
const MOST_AROUND = 64;

/** Splits edges of a draft, and can take the last split back. */
export class Splitter {
  private readonly draft: Draft;
  /** What the last split overwrote: the arrays, and an index and a value for each. */
  private readonly arrays: (Int32Array | Uint8Array)[] = [];
  private readonly entries: number[] = [];
  private elementsBefore = 0;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  hasRoom(splits: number): boolean {
    const { vertexCount, elementCount, vertexRoom, openFaces } = this.draft;
    return vertexCount + splits <= vertexRoom && elementCount + MOST_AROUND * splits <= openFaces.length;
  }

  /** Returns the new vertex, which has yet to be given its place and flags. `key` is negative. */
  split(a: number, b: number, key: number): number {
    const { draft } = this;
    const { elements, openFaces, heads, links } = draft;
    this.arrays.length = this.entries.length = 0;
    this.elementsBefore = draft.elementCount;
    const vertex = draft.vertexCount++;
    draft.added.set((draft.keys[vertex] = key), vertex);
    draft.remeshed[vertex] = draft.remeshed[a] | draft.remeshed[b];
    draft.changed[vertex] = draft.changed[a] | draft.changed[b];
    draft.marks[vertex] = 0;
    heads[vertex] = -1;
    for (let corner = heads[b], before = -1; corner >= 0; before = corner, corner = links[corner]) {
      const element = corner >> 2;
      const atA = draft.cornerOf(element, a),
        atB = corner & 3;
      if (atA < 0) continue;
      // The element keeps a, and its twin takes its place at b.
      const twin = draft.elementCount++;
      for (let k = 0; k < 4; k++) {
        elements[4 * twin + k] = k === atA ? vertex : elements[4 * element + k];
        if (k !== atB) this.enlist(4 * twin + k);
      }
      links[4 * twin + atB] = links[corner];
      this.write(before < 0 ? heads : links, before < 0 ? b : before, 4 * twin + atB);
      this.write(elements, corner, vertex);
      this.enlist(corner);
      openFaces[twin] = openFaces[element] & ~(1 << atB);
      this.write(openFaces, element, openFaces[element] & ~(1 << atA));
      corner = 4 * twin + atB;
    }
    return vertex;
  }

  undo(): void {
    const { draft, arrays, entries } = this;
    for (let i = arrays.length - 1; i >= 0; i--) arrays[i][entries[2 * i]] = entries[2 * i + 1];
    draft.added.delete(draft.keys[--draft.vertexCount]);
    draft.elementCount = this.elementsBefore;
  }

  private enlist(corner: number): void {
    const { elements, heads, links } = this.draft;
    this.write(links, corner, heads[elements[corner]]);
    this.write(heads, elements[corner], corner);
  }

  private write(array: Int32Array | Uint8Array, index: number, value: number): void {
    this.arrays.push(array);
    this.entries.push(index, array[index]);
    array[index] = value;
  }
}
