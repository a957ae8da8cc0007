/** What the export asks of Open CASCADE. Its objects are never freed, as the process ends with its job. */
import type { OpenCascadeInstance, TopoDS_Shape } from 'replicad-opencascadejs';
import type { Symmetry } from '../../src-shared/study.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import type { Operation } from '../geometry/boolean.ts';
import type { Surface } from '../geometry/surface.ts';
import { DEGREE } from './bezier.ts';

export type Brep = TopoDS_Shape;
type Kind = 'SOLID' | 'SHELL' | 'FACE' | 'WIRE' | 'EDGE' | 'VERTEX';

const FILE = '/solid.step';
/** In radians: the most that a tessellation turns from one triangle to the next. */
const ANGLE = 0.35;

export class OpenCascade {
  private readonly oc: OpenCascadeInstance;

  private constructor(oc: OpenCascadeInstance) {
    this.oc = oc;
  }

  static async load(): Promise<OpenCascade> {
    const { default: start } = await import('replicad-opencascadejs');
    const silence = (): void => undefined;
    return new OpenCascade(await start({ print: silence, printErr: silence }));
  }

  /** See `brepText`. */
  fromText(text: string): Brep {
    return this.oc.BRepToolsWrapper.Read(text);
  }

  box(min: Vec3, max: Vec3): Brep {
    const { oc } = this;
    return new oc.BRepPrimAPI_MakeBox(new oc.gp_Pnt(...min), new oc.gp_Pnt(...max)).Shape();
  }

  cylinder(from: Vec3, way: Vec3, radius: number): Brep {
    const { oc } = this;
    const frame = new oc.gp_Ax2(new oc.gp_Pnt(...from), new oc.gp_Dir(...way));
    return new oc.BRepPrimAPI_MakeCylinder(frame, radius, Math.hypot(...way)).Shape();
  }

  sphere(centre: Vec3, radius: number): Brep {
    return new this.oc.BRepPrimAPI_MakeSphere(new this.oc.gp_Pnt(...centre), radius).Shape();
  }

  /** Its mirror image, or the shape turned by so many of the repeats. */
  imageOf(shape: Brep, symmetry: Symmetry, steps: number): Brep {
    const { oc } = this;
    const [motion, point] = [new oc.gp_Trsf(), new oc.gp_Pnt(...symmetry.point)];
    if ('axis' in symmetry)
      motion.SetRotation(
        new oc.gp_Ax1(point, new oc.gp_Dir(...symmetry.axis)),
        (2 * Math.PI * steps) / symmetry.repeats,
      );
    else motion.SetMirror(new oc.gp_Ax2(point, new oc.gp_Dir(...symmetry.normal)));
    return new oc.BRepBuilderAPI_Transform(shape, motion, true, false).Shape();
  }

  /** The solids of a STEP file, in mm. */
  readStep(bytes: Uint8Array): Brep[] {
    const { oc } = this;
    oc.FS.writeFile(FILE, bytes);
    const reader = new oc.STEPControl_Reader();
    if (reader.ReadFile(FILE) !== 'IFSelect_RetDone') return [];
    return reader.TransferRoots(new oc.Message_ProgressRange())
      ? this.partsOf(reader.OneShape(), 'SOLID')
      : [];
  }

  /** The faces are written in the order of `partsOf`. */
  writeStep(shape: Brep): string {
    const { oc } = this;
    const writer = new oc.STEPControl_Writer();
    const isDone =
      writer.Transfer(shape, 'STEPControl_AsIs', true, new oc.Message_ProgressRange()) ===
        'IFSelect_RetDone' && writer.Write(FILE) === 'IFSelect_RetDone';
    if (!isDone) throw new Error('Open CASCADE could not write the solid.');
    return new TextDecoder().decode(oc.FS.readFile(FILE));
  }

  /** The first shape with all the others. Undefined if that fails. */
  combine(operation: Operation, [first, ...others]: Brep[]): Brep | undefined {
    const { oc } = this;
    if (!others.length) return first;
    if (operation === 'intersection' && others.length > 1) {
      const common = this.combine(operation, others);
      return common && this.combine(operation, [first, common]);
    }
    const kinds = {
      union: oc.BRepAlgoAPI_Fuse,
      intersection: oc.BRepAlgoAPI_Common,
      difference: oc.BRepAlgoAPI_Cut,
    };
    const [boolean, own, tools] = [
      new kinds[operation](),
      new oc.NCollection_List_TopoDS_Shape(),
      new oc.NCollection_List_TopoDS_Shape(),
    ];
    own.Append(first);
    for (const other of others) tools.Append(other);
    boolean.SetArguments(own);
    boolean.SetTools(tools);
    boolean.SetNonDestructive(true);
    boolean.SetToFillHistory(false);
    boolean.SetCheckInverted(false);
    try {
      boolean.Build();
      return boolean.HasErrors() ? undefined : boolean.Shape();
    } finally {
      boolean.delete();
    }
  }

  /** Joins the faces that lie on one surface. */
  unified(shape: Brep): Brep {
    const unifier = new this.oc.ShapeUpgrade_UnifySameDomain(shape, true, true, false);
    unifier.Build();
    return unifier.Shape();
  }

  compoundOf(members: Brep[]): Brep {
    const [builder, compound] = [new this.oc.TopoDS_Builder(), new this.oc.TopoDS_Compound()];
    builder.MakeCompound(compound);
    for (const member of members) builder.Add(compound, member);
    return compound;
  }

  /** Each once. */
  partsOf(shape: Brep, kind: Kind): Brep[] {
    const { oc } = this;
    const [parts, byHash] = [[] as Brep[], new Map<number, Brep[]>()];
    for (const all = new oc.TopExp_Explorer(shape, `TopAbs_${kind}`); all.More(); all.Next()) {
      const part = all.Current();
      const hash = oc.ReplicadShapeHasher.HashCode(part, 2 ** 31 - 1);
      const alike = byHash.get(hash) ?? [];
      if (alike.some((other) => other.IsSame(part))) continue;
      byHash.set(hash, [...alike, part]);
      parts.push(part);
    }
    return parts;
  }

  /** The openings over all shells, by Euler's formula. */
  genusOf(shape: Brep): number {
    const { oc } = this;
    const count = (kind: Kind): number => this.partsOf(shape, kind).length;
    const edges = this.partsOf(shape, 'EDGE').filter(
      (edge) => !oc.BRep_Tool.Degenerated(oc.TopoDS.Edge(edge)),
    );
    return count('SHELL') - (count('VERTEX') - edges.length + 2 * count('FACE') - count('WIRE')) / 2;
  }

  volumeOf(shape: Brep): number {
    const properties = new this.oc.GProp_GProps();
    this.oc.BRepGProp.VolumeProperties(shape, properties, false, false, false);
    return properties.Mass();
  }

  /** Whether a face is one of Fettle's patches, and not the CAD model's. */
  isFitted(face: Brep): boolean {
    const surface = new this.oc.BRepAdaptor_Surface(this.oc.TopoDS.Face(face), false);
    return (
      surface.GetType() === 'GeomAbs_BSplineSurface' &&
      surface.UDegree() === DEGREE &&
      surface.VDegree() === DEGREE
    );
  }

  isValid(shape: Brep): boolean {
    const analyzer = new this.oc.BRepCheck_Analyzer(shape, true, false, false);
    const isValid = analyzer.IsValid();
    analyzer.delete();
    return isValid;
  }

  /** A vertex of a shape. */
  pointOn(shape: Brep): Vec3 {
    const point = this.oc.BRep_Tool.Pnt(this.oc.TopoDS.Vertex(this.partsOf(shape, 'VERTEX')[0]));
    return [point.X(), point.Y(), point.Z()];
  }

  /** Triangles within `sag` mm, in single precision and not welded. The face ids count the faces that have any. */
  tessellate(shape: Brep, sag: number): Surface {
    const mesh = this.oc.ReplicadMeshExtractor.extract(shape, sag, ANGLE, true);
    const { buffer } = this.oc.wasmMemory;
    const triangles = new Uint32Array(buffer, mesh.getTrianglesPtr() >>> 0, mesh.getTrianglesSize()).slice();
    const groups = new Int32Array(buffer, mesh.getFaceGroupsPtr() >>> 0, mesh.getFaceGroupsSize());
    const faceIds = new Uint32Array(triangles.length / 3);
    for (let at = 0; at < groups.length; at += 3)
      faceIds.fill(at / 3, groups[at] / 3, (groups[at] + groups[at + 1]) / 3);
    const positions = Float64Array.from(
      new Float32Array(buffer, mesh.getVerticesPtr() >>> 0, mesh.getVerticesSize()),
    );
    return { positions, triangles, faceIds };
  }
}
