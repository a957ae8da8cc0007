/**
 * The surface for viewing. Triangles are kept exactly; positions and fields are quantized. Exports never come
 * from here, but from the level set. The layout is in docs/project-file.md and must not change.
 */
import type { PartSurface } from '../../src-shared/results.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { DamagedDataError, PATTERNS, SectionReader, SectionWriter, spareIntegers } from './sections.ts';

/** Level q stands for min + (max − min) · (q / steps)^power. Power 2 spends more levels on the low values. */
interface Scale {
  min: number;
  max: number;
  steps: number;
  power: 1 | 2;
}

interface Header {
  origin: Vec3;
  vertices: number;
  triangles: number;
  loadCases: number;
  /** One for each channel, in the order of `channelsOf`. */
  scales: Scale[];
}

/** One number for each vertex: `values[offset + stride · vertex]`. */
interface Channel extends Pick<Scale, 'steps' | 'power'> {
  values: Float32Array;
  offset: number;
  stride: number;
}

function channelsOf({ positions, loadCases }: PartSurface): Channel[] {
  const vector = (values: Float32Array, steps: number): Channel[] =>
    [0, 1, 2].map((offset) => ({ values, offset, stride: 3, steps, power: 1 }));
  // A singular peak sets the range of a stress, far above the values that are looked at.
  const peaked = (values: Float32Array, steps: number): Channel => ({
    values,
    offset: 0,
    stride: 1,
    steps,
    power: 2,
  });
  return [
    ...vector(positions, 65535),
    ...loadCases.flatMap(({ displacement, vonMises, topologicalGradient }) => [
      ...vector(displacement, 4095),
      peaked(vonMises, 2047),
      peaked(topologicalGradient, 1023),
    ]),
  ];
}

/**
 * Two earlier vertices for each vertex, whose mean predicts it: the lower-numbered corners of the first triangle
 * that has any, or else the vertex before. They are counted from 1, and 0 stands for a level of 0.
 */
function neighboursOf(triangles: Uint32Array, vertices: number): Int32Array {
  const neighbours = new Int32Array(2 * vertices);
  for (let t = 0; t < triangles.length; t += 3) {
    for (let k = 0; k < 3; k++) {
      const v = triangles[t + k];
      if (neighbours[2 * v]) continue;
      const a = triangles[t + ((k + 1) % 3)];
      const b = triangles[t + ((k + 2) % 3)];
      if (a >= v && b >= v) continue;
      neighbours[2 * v] = 1 + (a < v ? a : b);
      neighbours[2 * v + 1] = 1 + (b < v ? b : a);
    }
  }
  for (let v = 0; v < vertices; v++) if (!neighbours[2 * v]) neighbours[2 * v] = neighbours[2 * v + 1] = v;
  return neighbours;
}

function scaleOf({ values, offset, stride, steps, power }: Channel): Scale {
  let min = values[offset] ?? 0;
  let max = min;
  for (let i = offset; i < values.length; i += stride) {
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  if (!Number.isFinite(max - min)) throw new Error('The results on the surface are not finite numbers.');
  return { min, max, steps, power };
}

function quantize({ values, offset, stride }: Channel, scale: Scale, neighbours: Int32Array): Int32Array {
  const { min, max, steps, power } = scale;
  const perUnit = max > min ? 1 / (max - min) : 0;
  const residuals = spareIntegers(neighbours.length / 2);
  const levels = new Int32Array(1 + residuals.length);
  for (let v = 0; v < residuals.length; v++) {
    const share = (values[offset + stride * v] - min) * perUnit;
    levels[v + 1] = steps * (power === 2 ? Math.sqrt(share) : share) + 0.5;
    residuals[v] = levels[v + 1] - ((levels[neighbours[2 * v]] + levels[neighbours[2 * v + 1]]) >> 1);
  }
  return residuals;
}

function restore(
  { values, offset, stride }: Channel,
  scale: Scale,
  neighbours: Int32Array,
  residuals: Int32Array,
): void {
  const { min, max, steps, power } = scale;
  const levels = new Int32Array(1 + residuals.length);
  for (let v = 0; v < residuals.length; v++) {
    levels[v + 1] = residuals[v] + ((levels[neighbours[2 * v]] + levels[neighbours[2 * v + 1]]) >> 1);
    const share = levels[v + 1] / steps;
    values[offset + stride * v] = min + (max - min) * (power === 2 ? share * share : share);
  }
}

/** Vertices are numbered as they are first used, so a corner is mostly the next new one or a recent one. */
function cornerCodes(triangles: Uint32Array): Int32Array {
  const codes = spareIntegers(triangles.length);
  for (let i = 0, next = 0; i < codes.length; i++) {
    codes[i] = next - triangles[i];
    if (codes[i] <= 0) next = triangles[i] + 1;
  }
  return codes;
}

function cornersOf(codes: Int32Array): Uint32Array {
  const triangles = new Uint32Array(codes.length);
  for (let i = 0, next = 0; i < codes.length; i++) {
    triangles[i] = next - codes[i];
    if (codes[i] <= 0) next = triangles[i] + 1;
  }
  return triangles;
}

export function encodeSurface(surface: PartSurface): Uint8Array {
  const { origin, positions, triangles, remeshed, loadCases } = surface;
  const channels = channelsOf(surface);
  const header: Header = {
    origin,
    vertices: positions.length / 3,
    triangles: triangles.length / 3,
    loadCases: loadCases.length,
    scales: channels.map(scaleOf),
  };
  const writer = new SectionWriter(header);
  writer.integers(cornerCodes(triangles), PATTERNS);
  writer.integers(new Int32Array(remeshed));
  const neighbours = neighboursOf(triangles, header.vertices);
  channels.forEach((channel, c) => writer.integers(quantize(channel, header.scales[c], neighbours)));
  return writer.finish();
}

export function decodeSurface(blob: Uint8Array): PartSurface {
  const reader = new SectionReader<Header>(blob);
  const { origin, vertices, triangles, loadCases, scales } = reader.header;
  // Reading these checks the counts, before anything is allocated by them.
  const corners = cornersOf(reader.integers(3 * triangles));
  const remeshed = new Uint8Array(reader.integers(vertices));
  if (scales?.length !== 3 + 5 * loadCases || corners.some((vertex) => vertex >= vertices))
    throw new DamagedDataError('a stored surface does not match its header');
  const surface: PartSurface = {
    origin,
    positions: new Float32Array(3 * vertices),
    triangles: corners,
    remeshed,
    loadCases: Array.from({ length: loadCases }, () => ({
      displacement: new Float32Array(3 * vertices),
      vonMises: new Float32Array(vertices),
      topologicalGradient: new Float32Array(vertices),
    })),
  };
  const neighbours = neighboursOf(surface.triangles, vertices);
  channelsOf(surface).forEach((channel, c) =>
    restore(channel, scales[c], neighbours, reader.integers(vertices)),
  );
  return surface;
}
