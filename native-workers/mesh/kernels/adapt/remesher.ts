/** The linear mesh that is being edited; mesh/adapt/remesher.ts writes the record. Lengths are in cells. */
import { Point, pointAt } from '../../../geometry/kernels/point';
import { Bytes, Doubles, int, Ints, setSingle, single, Singles } from '../../../runtime/kernels/memory';
import { List, takeList, useScratch } from '../list';
import { angleQuality } from '../quality';
import { Cells } from './cells';
import { TrueSurface, useSurface } from './true-surface';

@unmanaged
export class Remesher {
  /** Of the vertices, with those that were taken out. */
  count: i32;
  room: i32;
  positions: Doubles;
  flags: Bytes;
  /** For each vertex, one of the first mesh that it is or is near. */
  keys: Ints;
  /** For each vertex, the last pass in which something changed at it. */
  touched: Ints;
  tets: Cells;
  /** The `angleQuality` of each of the `tets`, or 0 until it is asked for. */
  qualities: Singles;
  triangles: Cells;
  /** The `labelAt` of each triangle, or -1 until it is asked for. */
  labels: Ints;
  surface: TrueSurface;
  scratch: Bytes;
}

export let mesh = changetype<Remesher>(0),
  tets = changetype<Cells>(0),
  triangles = changetype<Cells>(0);

/** The most cells or neighbours of a vertex. An element needs more of its solid angle than that leaves. */
const LIST_ROOM = 4096;

/** A kernel calls this first, and then takes its lists. */
export function useRemesher(record: Remesher): void {
  mesh = record;
  tets = record.tets;
  triangles = record.triangles;
  useSurface(record.surface);
  useScratch(record.scratch);
}

export function newList(): List {
  return takeList(LIST_ROOM);
}

/** For so many more cells of each kind. Without it the mesh is taken to be full. */
export function hasRoom(cells: i32): bool {
  const fits = tets.count + cells <= tets.room && triangles.count + cells <= triangles.room;
  if (!fits) mesh.room = mesh.count;
  return fits;
}

export function placeOf(vertex: i32): Point {
  return pointAt(mesh.positions, vertex);
}

export function flagsOf(vertex: i32): i32 {
  return load<u8>(mesh.flags + vertex);
}

export function lengthOf(a: i32, b: i32): f64 {
  return placeOf(a).distance(placeOf(b));
}

export function meanOf(vertices: List, out: Point): Point {
  out.set(0, 0, 0);
  for (let i = 0; i < vertices.length; i++) out.step(out, 1, placeOf(vertices.get(i)));
  return out.divide(vertices.length);
}

/** Of an element in which `to` stands for `from`. */
export function qualityWith(tet: i32, from: i32, to: i32): f64 {
  const a = int(tets.nodes, 4 * tet),
    b = int(tets.nodes, 4 * tet + 1),
    c = int(tets.nodes, 4 * tet + 2),
    d = int(tets.nodes, 4 * tet + 3);
  return angleQuality(
    placeOf(a == from ? to : a),
    placeOf(b == from ? to : b),
    placeOf(c == from ? to : c),
    placeOf(d == from ? to : d),
  );
}

export function qualityOf(tet: i32): f64 {
  if (!single(mesh.qualities, tet)) setSingle(mesh.qualities, tet, f32(qualityWith(tet, -1, -1)));
  return single(mesh.qualities, tet);
}

/** Follows each change of an element. */
export function forgetQuality(tet: i32): void {
  setSingle(mesh.qualities, tet, 0);
}

export function worstOf(cells: List): f64 {
  let worst = Infinity;
  for (let i = 0; i < cells.length; i++) worst = min(worst, qualityOf(cells.get(i)));
  return worst;
}
