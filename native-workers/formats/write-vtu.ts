import type { Triangles } from '../geometry/measure.ts';
import type { PartMesh } from '../records.ts';
import { type Chunks, distinct, oneLine, xmlText } from './chunks.ts';

const VTK_TRIANGLE = 5;
const VTK_TETRA = 10;
const VTK_QUADRATIC_TETRA = 24;
/** A multiple of 3, so that the pieces of base64 join without padding. */
const PIECE_BYTES = 3 << 18;

type Values = Float64Array | Float32Array | Int32Array | Uint8Array;

/** The data is its length in bytes as a uint64 and then its bytes, in one run of base64. */
function* dataArray(name: string, components: number, values: Values): Generator<string> {
  const type = values instanceof Uint8Array ? 'UInt8' : values.constructor.name.replace('Array', '');
  const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
  yield `<DataArray type="${type}" Name="${xmlText(name)}"${width} format="binary">`;
  const bytes = Buffer.alloc(8 + values.byteLength);
  bytes.writeBigUInt64LE(BigInt(values.byteLength));
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.toString('base64', at, at + PIECE_BYTES);
  yield '</DataArray>\n';
}

/** `cells` have `width` points each, and are of that `type`. */
function* grid(
  positions: Float64Array,
  cells: Int32Array,
  width: number,
  type: number,
  pointData: Iterable<string>,
): Generator<string> {
  const count = cells.length / width;
  yield `<?xml version="1.0" encoding="UTF-8"?>
<!-- Fettle: mm, N, MPa. Stress is xx, yy, zz, xy, yz, zx. -->
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid>
<Piece NumberOfPoints="${positions.length / 3}" NumberOfCells="${count}">
<Points>
`;
  yield* dataArray('Points', 3, positions);
  yield '</Points>\n<Cells>\n';
  yield* dataArray('connectivity', 1, cells);
  yield* dataArray(
    'offsets',
    1,
    new Int32Array(count).map((_, e) => width * (e + 1)),
  );
  yield* dataArray('types', 1, new Uint8Array(count).fill(type));
  yield '</Cells>\n<PointData>\n';
  yield* pointData;
  yield '</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

function* resultArrays({ loadCases, modes = [] }: PartMesh): Generator<string> {
  const names = distinct(loadCases.map(({ name }) => oneLine(name)));
  for (const [i, results] of loadCases.entries()) {
    yield* dataArray(`displacement: ${names[i]}`, 3, results.displacement);
    yield* dataArray(`vonMises: ${names[i]}`, 1, results.vonMises);
    yield* dataArray(`stress: ${names[i]}`, 6, results.stress);
    yield* dataArray(`topologicalGradient: ${names[i]}`, 1, results.topologicalGradient);
    if (results.stressError) yield* dataArray(`stressError: ${names[i]}`, 1, results.stressError);
    yield* dataArray(`force: ${names[i]}`, 3, results.forces);
  }
  for (const { name, frequency, buckling, displacement } of modes) {
    const figure = +(frequency ?? buckling?.factor ?? 0).toPrecision(5);
    yield* dataArray(`${oneLine(name)}, ${frequency ? `${figure} Hz` : `factor ${figure}`}`, 3, displacement);
  }
}

/** A VTK unstructured grid. Each load case has its own arrays, named like `vonMises: Tip load`. */
export function writeVtu(mesh: PartMesh): Chunks {
  const [width, type] = mesh.order === 1 ? [4, VTK_TETRA] : [10, VTK_QUADRATIC_TETRA];
  return grid(mesh.positions, mesh.elements, width, type, resultArrays(mesh));
}

/** Triangles with values at their vertices. */
export function writeSurfaceVtu(
  { positions, triangles }: Triangles,
  fields: Record<string, Float32Array>,
): Generator<string> {
  const arrays = Object.entries(fields).flatMap(([name, values]) => [...dataArray(name, 1, values)]);
  return grid(Float64Array.from(positions), Int32Array.from(triangles), 3, VTK_TRIANGLE, arrays);
}
