/** Passes of a remesher's edits over a mesh. Lengths are in cells. */
import { edgeLength } from './measures.ts';
import type { Remesher } from './remesher.ts';

/** Edges may be this long in the first pass of coarsening, and that many times longer in each later one, so that sizes stay even. */
const [FIRST_LENGTH, GROWTH] = [2.2, 1.5];
/** Each pass of splits halves the edges, or makes room for that. */
const MOST_PASSES = 8;
/** A wanted size grows by this much for each unit of distance from where it was asked for. */
const GRADATION = 0.6;
/** An edge is split if it is this many times the wanted size, so that the edges are as long as that on average. */
const TOO_LONG = 1.4;

/** Takes out every vertex that can go without making an edge longer than `longest`. */
export function coarsen(remesher: Remesher, longest: number): void {
  const lengths: number[] = [];
  for (let length = FIRST_LENGTH; length < longest; length *= GROWTH) lengths.push(length);
  [...lengths, longest, longest].forEach((length, pass) => {
    for (let vertex = 0; vertex < remesher.count; vertex++) remesher.collapse(vertex, length);
    if (pass) remesher.improve(Array(remesher.tets.count).keys(), length);
  });
}

/** Splits or flips the edges that are too long for the surface's curvature, until none is left that can be mended. */
export function followCurvature(remesher: Remesher): void {
  const { tets, skin } = remesher;
  const { triangles } = skin;
  let suspects = [...Array(triangles.count).keys()];
  for (let pass = 0; pass < MOST_PASSES && suspects.length; pass++) {
    const touched = new Set<number>();
    for (const triangle of suspects) {
      for (let k = 0; k < 3 && triangles.isLive(triangle); k++) {
        const [a, b] = [triangles.nodes[3 * triangle + k], triangles.nodes[3 * triangle + ((k + 1) % 3)]];
        if (a > b || !skin.middleOf(a, b)?.bent) continue;
        for (const vertex of tets.cornersOf(tets.shell(a, b))) touched.add(vertex);
        remesher.mend(a, b);
      }
    }
    remesher.improve(new Set([...touched].flatMap((vertex) => tets.star(vertex))), Infinity);
    suspects = [...new Set([...touched].flatMap((vertex) => triangles.star(vertex)))];
  }
}

/** Splits edges, the longest first, until those at each vertex have its share of their length. */
export function followSizes(remesher: Remesher, shares: Float32Array): void {
  const { tets, positions } = remesher;
  const sizes = wantedSizes(remesher, shares);
  let suspects = [...sizes.keys()].filter((vertex) => sizes[vertex] < Infinity);
  for (let pass = 0; pass < MOST_PASSES && suspects.length; pass++) {
    const long = suspects
      .flatMap((a) => remesher.ringOf(a).map((b) => ({ a, b, length: edgeLength(positions, a, b) })))
      .filter(
        ({ a, b, length }) =>
          length > TOO_LONG * (shares[a] < 1 ? sizes[a] : middleSize(sizes[a], sizes[b], length)),
      )
      .sort((one, other) => other.length - one.length);
    const [first, touched] = [remesher.count, new Set<number>()];
    for (const { a, b, length } of long) {
      if (!tets.shell(a, b).length) continue;
      if (remesher.split(a, b)) sizes[remesher.count - 1] = middleSize(sizes[a], sizes[b], length);
      touched.add(a).add(b);
    }
    for (let vertex = first; vertex < remesher.count; vertex++) touched.add(vertex);
    for (let round = 0; round < 2; round++) {
      const around = new Set([...touched].flatMap((vertex) => tets.star(vertex)));
      remesher.improve(around, Infinity);
    }
    for (let vertex = first; vertex < remesher.count; vertex++) remesher.smooth(vertex);
    suspects = remesher.count > first ? [...touched].filter((vertex) => sizes[vertex] < Infinity) : [];
  }
}

const middleSize = (one: number, other: number, length: number): number =>
  Math.min((one + other) / 2, Math.min(one, other) + (GRADATION * length) / 2);

/** For each vertex the length of edge that it should have, or Infinity if that is no less than it has. */
function wantedSizes(remesher: Remesher, shares: Float32Array): number[] {
  const { positions } = remesher;
  const sizeAt = (vertex: number): number => {
    const ring = remesher.ringOf(vertex);
    return ring.reduce((sum, other) => sum + edgeLength(positions, vertex, other), 0) / ring.length;
  };
  const sizes = Array.from(shares, (share, vertex) => (share < 1 ? share * sizeAt(vertex) : Infinity));
  const queue = [...sizes.keys()]
    .filter((vertex) => sizes[vertex] < Infinity)
    .sort((a, b) => sizes[a] - sizes[b]);
  for (const vertex of queue) {
    for (const other of remesher.ringOf(vertex)) {
      const size = sizes[vertex] + GRADATION * edgeLength(positions, vertex, other);
      if (size >= 0.95 * sizes[other] || size >= sizeAt(other)) continue;
      sizes[other] = size;
      queue.push(other);
    }
  }
  return sizes;
}
