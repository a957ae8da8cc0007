import type { Soup } from './topology.ts';

/** Triangles that know their neighbours while they are being changed. */
export class EditableMesh {
  readonly positions: number[];
  readonly triangles: number[];
  /** The live triangles around each vertex. */
  readonly fans: number[][];

  constructor({ positions, triangles }: Pick<Soup, 'positions' | 'triangles'>) {
    this.positions = Array.from(positions);
    this.triangles = Array.from(triangles);
    this.fans = Array.from({ length: positions.length / 3 }, (): number[] => []);
    triangles.forEach((vertex, h) => this.fans[vertex].push(Math.floor(h / 3)));
  }

  verticesOf(t: number): number[] {
    return this.triangles.slice(3 * t, 3 * t + 3);
  }

  /** The vertices one edge away. */
  ringOf(vertex: number): number[] {
    return [...new Set(this.fans[vertex].flatMap((t) => this.verticesOf(t)))].filter(
      (other) => other !== vertex,
    );
  }

  alongEdge(a: number, b: number): number[] {
    const [few, other] = this.fans[a].length < this.fans[b].length ? [a, b] : [b, a];
    return this.fans[few].filter((t) => this.verticesOf(t).includes(other));
  }

  /** Gives a new or detached triangle its vertices. */
  attach(t: number, vertices: number[]): void {
    vertices.forEach((vertex, k) => {
      this.triangles[3 * t + k] = vertex;
      this.fans[vertex].push(t);
    });
  }

  /** Takes a triangle out of the mesh and returns its vertices. */
  detach(t: number): number[] {
    const vertices = this.verticesOf(t);
    for (const vertex of vertices) this.fans[vertex].splice(this.fans[vertex].indexOf(t), 1);
    return vertices;
  }

  /** Moves a vertex into a neighbour. The two triangles between them vanish. */
  collapse(vertex: number, target: number): void {
    for (const t of [...this.fans[vertex]]) {
      const vertices = this.detach(t);
      if (!vertices.includes(target)) this.attach(t, vertices.with(vertices.indexOf(vertex), target));
    }
  }

  isLive(t: number): boolean {
    return this.fans[this.triangles[3 * t]].includes(t);
  }

  liveTriangles(): number[] {
    return Array.from({ length: this.triangles.length / 3 }, (_, t) => t).filter((t) => this.isLive(t));
  }
}
