/** What a design with results looks like. */
import type { DesignSurface, VolumeMesh } from '../../src-shared/api.ts';
import type { PartSurface } from '../../src-shared/results.ts';
import { drawnValues } from './fields.ts';
import type { ResultField } from './fields.ts';
import { meshEdgesOnce, outlineOnce, remember, shade, shadedOnce, subset } from './geometry.ts';
import type { Triangles } from './geometry.ts';
import { palette } from './layer.ts';
import type { Layer, Plane, Range } from './layer.ts';

export interface ResultScene {
  surface: PartSurface;
  loadCase: number;
  coloring?: { field: ResultField; range: Range };
  /** Displacements are drawn so many times their size. */
  deformScale?: number;
  ghost?: DesignSurface;
  edges?: boolean;
  remeshed?: boolean;
  cut?: Plane;
  /** The tetrahedra on the cutting plane, and the mesh whose nodes they use. */
  section?: { mesh: VolumeMesh; faces: Triangles };
}

const REMESHED_COLOR = '#f2802e';

const remeshedPart = remember((surface: PartSurface) =>
  subset(surface, (t) =>
    surface.triangles.subarray(3 * t, 3 * t + 3).every((vertex) => surface.remeshed[vertex]),
  ),
);

/** Each triangle as a face of its own, so that every tetrahedron looks flat. */
const faceted = remember((faces: Triangles) =>
  shade(faces, Uint32Array.from(new Array(faces.triangles.length / 3).keys())),
);

export function resultLayers(scene: ResultScene): Layer[] {
  const { surface, coloring, deformScale, ghost, cut, section } = scene;
  const dress = ({ loadCases }: PartSurface | VolumeMesh): Pick<Layer, 'field' | 'deformation'> => {
    const results = loadCases[scene.loadCase];
    if (!results) return {};
    const values = coloring && drawnValues(results, coloring.field);
    return {
      field: values && { values, range: coloring.range },
      deformation: deformScale ? { displacement: results.displacement, scale: deformScale } : undefined,
    };
  };
  const { field, deformation } = dress(surface);
  const lines = scene.edges ? meshEdgesOnce(surface) : outlineOnce(surface);
  const layers: Layer[] = [
    {
      key: 'part',
      geometry: shadedOnce(surface),
      color: palette.part,
      field,
      deformation,
      cut,
      pickable: true,
    },
    {
      key: 'edges',
      geometry: lines,
      color: palette.edge,
      opacity: scene.edges ? 0.45 : 0.3,
      deformation,
      cut,
    },
  ];
  if (scene.remeshed) {
    const geometry = shadedOnce(remeshedPart(surface));
    layers.push({ key: 'remeshed', geometry, color: REMESHED_COLOR, deformation, cut, lift: 1 });
  }
  if (section) {
    const inside = dress(section.mesh);
    layers.push(
      {
        key: 'section',
        geometry: faceted(section.faces),
        color: palette.part,
        ...inside,
        lift: 1,
        pickable: true,
      },
      {
        key: 'section edges',
        geometry: meshEdgesOnce(section.faces),
        color: palette.edge,
        opacity: 0.6,
        deformation: inside.deformation,
      },
    );
  }
  if (ghost) {
    layers.push(
      {
        key: 'ghost',
        geometry: shadedOnce(ghost),
        color: palette.ghost,
        opacity: 0.14,
        lift: -4,
        farSide: true,
      },
      { key: 'ghost edges', geometry: outlineOnce(ghost), color: palette.ghost, opacity: 0.6 },
    );
  }
  return layers;
}
