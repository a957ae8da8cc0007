/** What a study looks like: the design space with its patches, glyphs and regions. */
import type { DesignSurface, Fault, Preview } from '../../src-shared/api.ts';
import type { Study } from '../../src-shared/study.ts';
import { add, boundsOf, cross, dot, normalize, scale, subtract } from '../../src-shared/vector.ts';
import type { Bounds, Vec3 } from '../../src-shared/vector.ts';
import { centerOf, diagonalOf } from '../viewer/camera.ts';
import { outline, outlineOnce, remember, shade, shadedOnce, subset } from '../viewer/geometry.ts';
import type { Triangles } from '../viewer/geometry.ts';
import { glyphGeometry, perpendicularTo } from '../viewer/glyphs.ts';
import { palette } from '../viewer/layer.ts';
import type { Label, Layer } from '../viewer/layer.ts';
import { glyphsOf } from './item-glyphs.ts';
import { actsIn, isBlamed, itemsOf } from './items.ts';
import { extentOf, isPrimitive, primitiveSurface } from './shapes.ts';

export interface SetupScene {
  study: Study;
  surface: DesignSurface;
  preview?: Preview;
  /** The load case whose loads are drawn; all of them if absent. */
  loadCase?: number;
  selected?: string;
  fault?: Fault;
}

/** The names of more regions than this would hide the part. */
const MOST_LABELLED = 4;

export const boundsOfSurface = remember(({ origin, positions }: Triangles): Bounds => {
  const { min, max } = boundsOf(positions);
  return { min: add(origin, min), max: add(origin, max) };
});

export const facesOf = (surface: DesignSurface, faces: number[]): Triangles =>
  subset(surface, (triangle) => faces.includes(surface.faceIds[triangle]));

export const partLayers = (surface: Triangles): Layer[] => [
  { key: 'part', geometry: shadedOnce(surface), color: palette.part, pickable: true },
  { key: 'outline', geometry: outlineOnce(surface), color: palette.edge, opacity: 0.75 },
];

/** Picked faces are drawn at once; other patches need the server's preview. */
export function patchSurface({ study, surface, preview }: SetupScene, name: string): Triangles | undefined {
  const selector = study.patches[name];
  if ('faces' in selector) return facesOf(surface, selector.faces);
  return preview?.patches.find((patch) => patch.name === name)?.surface;
}

function regionLayers(key: string, surface: Triangles, color: string, selected: boolean): Layer[] {
  const edges = outline(surface);
  return [
    { key: `${key} region`, geometry: shade(surface), color, opacity: selected ? 0.42 : 0.3, lift: 2 },
    { key: `${key} border`, geometry: edges, color },
    { key: `${key} hidden border`, geometry: edges, color, opacity: selected ? 0.7 : 0.3, xray: true },
  ];
}

/** A rectangle on the plane, about the point nearest to the middle of the design space. */
function mirrorSurface(point: Vec3, normal: Vec3, bounds: Bounds): Triangles {
  const unit = normalize(normal);
  const center = centerOf(bounds);
  const u = perpendicularTo(unit);
  const [a, b] = [u, cross(unit, u)].map((side) => {
    const extent = dot(side.map(Math.abs) as Vec3, subtract(bounds.max, bounds.min));
    return scale(side, extent / 2 + 0.05 * diagonalOf(bounds));
  });
  const corners = [add(a, b), subtract(b, a), scale(add(a, b), -1), subtract(a, b)];
  return {
    origin: add(center, scale(unit, dot(subtract(point, center), unit))),
    positions: Float32Array.from(corners.flat()),
    triangles: Uint32Array.of(0, 1, 2, 0, 2, 3),
  };
}

function mirrorLayers({ study }: SetupScene, bounds: Bounds): Layer[] {
  return (study.symmetry ?? []).flatMap((entry, i): Layer[] => {
    const color = palette.mirror;
    if ('axis' in entry) {
      const [direction, size] = [normalize(entry.axis), diagonalOf(bounds)];
      const from = add(
        entry.point,
        scale(direction, dot(subtract(centerOf(bounds), entry.point), direction) - size / 2),
      );
      return [
        {
          key: `axis ${i}`,
          geometry: glyphGeometry([{ kind: 'rod', from, direction, length: size, width: size / 300 }], from),
          color,
        },
      ];
    }
    const surface = mirrorSurface(entry.point, entry.normal, bounds);
    return [
      { key: `mirror ${i}`, geometry: shade(surface), color, opacity: 0.2, xray: true },
      { key: `mirror ${i} border`, geometry: outline(surface), color },
    ];
  });
}

/** The faces that are machined, which the patches always are, and the patches of the feeders. */
export function castingScene(scene: SetupScene, machined: number[]): { layers: Layer[]; labels: Label[] } {
  const { study, surface } = scene;
  const tinted = (key: string, part: Triangles | undefined, color: string): Layer[] =>
    part?.triangles.length
      ? [{ key, geometry: shade(part), color, opacity: 0.6, lift: color === palette.mould ? 2 : 1 }]
      : [];
  const isFed = (name: string): boolean => !!study.casting?.feeders?.includes(name);
  const patches = Object.keys(study.patches).map((name) => ({ name, part: patchSurface(scene, name) }));
  return {
    layers: [
      ...tinted('machined', facesOf(surface, machined), palette.machined),
      ...patches.flatMap(({ name, part }) =>
        tinted(`patch ${name}`, part, isFed(name) ? palette.mould : palette.machined),
      ),
    ],
    labels: patches.flatMap(({ name, part }) =>
      isFed(name) && part?.triangles.length
        ? [{ key: name, position: centerOf(boundsOfSurface(part)), text: name, color: palette.mould }]
        : [],
    ),
  };
}

/** What hides behind the part is drawn again, faintly, over it. */
export function itemScene(scene: SetupScene): { layers: Layer[]; labels: Label[] } {
  const bounds = boundsOfSurface(scene.surface);
  const layers: Layer[] = [];
  const labels: Label[] = [];
  const hasFewRegions = [scene.study.keep ?? [], scene.study.avoid ?? []].flat().length <= MOST_LABELLED;
  for (const item of itemsOf(scene.study)) {
    if (
      scene.loadCase !== undefined &&
      !actsIn(scene.study, item, scene.loadCase) &&
      item.key !== scene.selected
    )
      continue;
    const { key, kind } = item;
    const selected = key === scene.selected;
    const color = isBlamed(item, scene.fault) ? palette.fault : item.color;
    const primitive = item.shape && isPrimitive(item.shape.value) ? item.shape.value : undefined;
    if (kind === 'keep' || kind === 'avoid') {
      const region = primitive ? primitiveSurface(primitive) : scene.preview?.[kind][Number(item.path[1])];
      if (!region) continue;
      layers.push(...regionLayers(key, region, color, selected));
      const position = primitive ? extentOf(primitive).center : centerOf(boundsOfSurface(region));
      if (!selected && hasFewRegions) labels.push({ key, position, text: item.title, color });
      continue;
    }
    if (primitive && selected) layers.push(...regionLayers(key, primitiveSurface(primitive), color, false));
    const patch = item.patch === undefined ? undefined : patchSurface(scene, item.patch);
    if (item.patch !== undefined && !patch?.triangles.length) continue;
    const { glyphs, anchor } = glyphsOf(item, patch, bounds);
    const drawn = { ...(patch && { patch: shade(patch) }), glyphs: glyphGeometry(glyphs, anchor) };
    for (const [name, geometry] of Object.entries(drawn)) {
      const tint = name === 'patch' ? (selected ? 0.66 : 0.46) : undefined;
      layers.push({ key: `${key} ${name}`, geometry, color, opacity: tint, lift: selected ? 2 : 1 });
      const opacity = (name === 'glyphs' ? (item.load ? 0.4 : 0.16) : 0.07) + (selected ? 0.08 : 0);
      layers.push({ key: `${key} hidden ${name}`, geometry, color, opacity, xray: true });
    }
    if (!(primitive && selected)) labels.push({ key, position: anchor, text: item.summary, color });
  }
  if (scene.selected === 'symmetry') layers.push(...mirrorLayers(scene, bounds));
  return { layers, labels };
}
