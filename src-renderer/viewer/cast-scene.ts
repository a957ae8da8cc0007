/** What a casting check looks like. */
import type { CastCheck } from '../../src-shared/api.ts';
import type { CastSurface } from '../../src-shared/casting-results.ts';
import {
  add,
  boundsOf,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
} from '../../src-shared/vector.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { centerOf, diagonalOf } from './camera.ts';
import { extremes } from './fields.ts';
import type { CastField } from './fields.ts';
import { outlineOnce, remember, shade, shadedOnce, subset } from './geometry.ts';
import { glyphGeometry, lathe } from './glyphs.ts';
import { palette } from './layer.ts';
import type { Label, Layer, Range } from './layer.ts';
import type { Liquid } from './liquid.ts';

export interface CastColoring {
  field: CastField;
  values: Float32Array;
  range: Range;
}

export interface CastScene {
  cast: CastCheck;
  coloring?: CastColoring;
  /** The parting line and the draw. */
  parting?: boolean;
  hotSpots?: boolean;
  /** The study's, and the suggested ones. */
  feeders?: boolean;
  /** Is drawn inside a ghost of the part. */
  liquid?: Liquid;
}

/** The draft's scale ends at twice the required angle, and no lower than this. */
const DRAFT_SPAN = 5;
const median = remember((values: Float32Array) => values.toSorted()[values.length >> 1]);

export function castValues(surface: CastSurface, field: CastField, loadCase = 0): Float32Array | undefined {
  if (field === 'undercut' || field === 'draft' || field === 'wall') return surface[field];
  return field === 'combinedStress' ? surface.thermal?.[field].at(loadCase) : surface.thermal?.[field];
}

/** Nothing if the check has no such map. */
export function castColoring(
  { surface, report }: CastCheck,
  field: CastField,
  { loadCase = 0, draftAngle = 0 } = {},
): CastColoring | undefined {
  const values = castValues(surface, field, loadCase);
  if (!values) return undefined;
  const tops: Partial<Record<CastField, () => number>> = {
    draft: () => Math.max(DRAFT_SPAN, 2 * draftAngle),
    niyama: () => Number((2 * median(values)).toPrecision(2)),
    freezeTime: () => report.freezeTime ?? 0,
  };
  const [least, most] = extremes(values);
  const top = (tops[field]?.() ?? most) || 1;
  return { field, values, range: [least < -0.5 && field === 'draft' ? -top : 0, top] };
}

/** A vertex is exempt if all its triangles are. */
const exemptPart = remember((surface: CastSurface) =>
  subset(surface, (t) =>
    surface.triangles.subarray(3 * t, 3 * t + 3).some((vertex) => surface.exempt[vertex]),
  ),
);

const sizeOf = remember((surface: CastSurface) => diagonalOf(boundsOf(surface.positions)));

/**
 * A thin tube, as WebGL draws no line wider than a pixel. It is left out within exempt surfaces, where it would
 * run round every facet of a bore.
 */
const partingTube = remember((surface: CastSurface) => {
  const radius = sizeOf(surface) / 450;
  const exempt = new Set(
    [...surface.exempt].flatMap((is, v) => (is ? pointAt(surface.positions, v).join() : [])),
  );
  const segments = Array.from({ length: surface.partingLine.length / 6 }, (_, i) =>
    [2 * i, 2 * i + 1].map((end) => pointAt(surface.partingLine, end)),
  ).filter((ends) => !ends.some((end) => exempt.has(end.join())));
  const pieces = segments.map(([from, to]) => {
    const profile = [-radius / 2, radius, distance(from, to) + radius / 2, radius];
    return { from, direction: normalize(subtract(to, from)), profile };
  });
  return shade({ ...lathe(pieces, [0, 0, 0], 5), origin: surface.origin });
});

/** One arrow for each half of the mould, standing on the part's extent along the draw. */
const drawArrows = remember(({ surface, report }: CastCheck) => {
  const { direction: draw, mould } = report.castability.draw;
  const center = centerOf(boundsOf(surface.positions));
  const size = sizeOf(surface) / 8;
  const arrows = (mould === 'split' ? [draw, scale(draw, -1)] : [draw]).map((direction) => {
    let reach = 0;
    for (let v = 0; 3 * v < surface.positions.length; v++)
      reach = Math.max(reach, dot(subtract(pointAt(surface.positions, v), center), direction));
    const from = add(add(surface.origin, center), scale(direction, reach + size / 8));
    return { kind: 'arrow' as const, from, direction, length: size };
  });
  return glyphGeometry(arrows, surface.origin);
});

const hotSpotMarks = remember(({ surface, report }: CastCheck) => {
  const size = sizeOf(surface) / 40;
  const direction: Vec3 = [0, 0, 1];
  const balls = (report.hotSpots ?? []).map(({ position }) => ({
    kind: 'ball' as const,
    from: add(position, scale(direction, -size / 2)),
    direction,
    length: size,
  }));
  return glyphGeometry(balls, surface.origin);
});

const feederBodies = remember(({ surface, report }: CastCheck) => {
  const pieces = [...report.feeders, ...report.suggestedFeeders].map(
    ({ position, axis, diameter, height }) => ({
      from: position,
      direction: axis,
      profile: [0, 0, 0, diameter / 4, diameter / 8, diameter / 2, height, diameter / 2, height, 0],
    }),
  );
  return shade({ ...lathe(pieces, surface.origin, 32), origin: surface.origin });
});

function bodyLayers({ cast: { surface }, coloring, liquid }: CastScene): Layer[] {
  const [skin, edges] = [shadedOnce(surface), outlineOnce(surface)];
  const body = { key: 'part', color: palette.part, pickable: true };
  if (liquid && coloring) {
    return [
      { ...body, geometry: shadedOnce(liquid), field: { values: liquid.freezeTime, range: coloring.range } },
      { key: 'ghost', geometry: skin, color: palette.ghost, opacity: 0.22, lift: -4, farSide: true },
      { key: 'ghost edges', geometry: edges, color: palette.ghost, opacity: 0.6 },
    ];
  }
  const layers: Layer[] = [
    { ...body, geometry: skin, field: coloring },
    { key: 'edges', geometry: edges, color: palette.edge, opacity: 0.3 },
  ];
  if (coloring?.field !== 'undercut' && coloring?.field !== 'draft') return layers;
  // It comes first, so that the probe finds it and reads no value there.
  return [{ ...body, key: 'exempt', geometry: shadedOnce(exemptPart(surface)), lift: 1 }, ...layers];
}

export function castScene(scene: CastScene): { layers: Layer[]; labels: Label[] } {
  const { cast, parting, hotSpots } = scene;
  const layers = bodyLayers(scene);
  if (parting) {
    layers.push(
      { key: 'parting line', geometry: partingTube(cast.surface), color: palette.mould },
      { key: 'draw', geometry: drawArrows(cast), color: palette.mould },
    );
  }
  if (scene.feeders)
    layers.push({ key: 'feeders', geometry: feederBodies(cast), color: palette.mould, opacity: 0.4 });
  if (!hotSpots) return { layers, labels: [] };
  layers.push({
    key: 'hot spots',
    geometry: hotSpotMarks(cast),
    color: palette.hotSpot,
    opacity: 0.85,
    xray: true,
  });
  const labels = (cast.report.hotSpots ?? []).map(({ position }, i) => ({
    key: `hot spot ${i}`,
    position: add(position, [0, 0, sizeOf(cast.surface) / 26]),
    text: i ? `${i + 1}` : 'Hot spot 1',
    color: palette.hotSpot,
  }));
  return { layers, labels };
}
