/** The symbols that stand for a support, a load or a mass on the model. */
import { STANDARD_GRAVITY } from '../../src-shared/loads.ts';
import { add, distance, dot, length, normalize, scale, subtract } from '../../src-shared/vector.ts';
import type { Bounds, Vec3 } from '../../src-shared/vector.ts';
import { centerOf, diagonalOf } from '../viewer/camera.ts';
import type { Triangles } from '../viewer/geometry.ts';
import type { Glyph } from '../viewer/glyphs.ts';
import { areaOf, facetsOf, meanOver, middleOf, spread } from './faces.ts';
import type { Facet } from './faces.ts';
import { valueOf } from './items.ts';
import type { Item } from './items.ts';

const SYMBOLS: Partial<Record<Item['kind'], Glyph['kind']>> = {
  pin: 'stud',
  slide: 'roller',
  spring: 'coil',
};

/** With the point at which their label stands. */
export interface ItemGlyphs {
  glyphs: Glyph[];
  anchor: Vec3;
}

/** Where an item is: on its patch, or else on top of the design space. */
interface Site {
  facets: Facet[];
  center: Vec3;
  /** The mean normal, which is zero on a bore. */
  outward: Vec3;
  diagonal: number;
}

export function glyphsOf(item: Item, patch: Triangles | undefined, bounds: Bounds): ItemGlyphs {
  const facets = patch ? facetsOf(patch) : [];
  const site: Site = {
    facets,
    center: patch ? meanOver(facets, middleOf) : (centerOf(bounds).with(2, bounds.max[2]) as Vec3),
    outward: patch ? meanOver(facets, (facet) => facet.normal) : [0, 0, 1],
    diagonal: diagonalOf(bounds),
  };
  const { load, mass, kind } = item;
  const value = load && valueOf(load);
  if (load && 'rotation' in load) return spinning(load.rotation, bounds);
  if (load && 'at' in load && load.at)
    return tiedTo(
      site,
      load.at,
      arrow({ ...site, center: load.at, outward: [0, 0, 0] }, load.force, 'arrow'),
    );
  if (Array.isArray(value)) return arrow(site, value, kind === 'moment' ? 'moment' : 'arrow');
  if (mass) return tiedTo(site, mass.at ?? site.center, ball(mass.at ?? site.center, site.diagonal / 16));
  return kind === 'ball' ? joint(site) : scattered(site, item);
}

function arrow({ center, outward, diagonal }: Site, value: Vec3, kind: Glyph['kind']): ItemGlyphs {
  const size = diagonal / 7;
  const direction = normalize(value);
  const pushes = dot(direction, outward) < -0.3;
  const clear = add(center, scale(outward, pushes ? 0 : 0.04 * size));
  const far = add(clear, scale(direction, pushes ? -size : size));
  return {
    glyphs: length(value) ? [{ kind, from: pushes ? far : clear, direction, length: size }] : [],
    anchor: add(far, scale(direction, (pushes ? -0.2 : 0.26) * size)),
  };
}

const ball = (center: Vec3, size: number): ItemGlyphs => ({
  glyphs: [{ kind: 'ball', from: add(center, [0, 0, -size / 2]), direction: [0, 0, 1], length: size }],
  anchor: add(center, [0, 0, size]),
});

/** Adds a rod from the patch to a point off it. */
function tiedTo({ center, diagonal }: Site, point: Vec3, { glyphs, anchor }: ItemGlyphs): ItemGlyphs {
  const rod: Glyph = {
    kind: 'rod',
    from: center,
    direction: normalize(subtract(point, center)),
    length: distance(point, center),
    width: diagonal / 300,
  };
  return { glyphs: rod.length > 0 ? [...glyphs, rod] : glyphs, anchor };
}

function spinning({ point, axis }: { point: Vec3; axis: Vec3 }, bounds: Bounds): ItemGlyphs {
  const direction = normalize(axis);
  const size = diagonalOf(bounds) / 7;
  const half = dot(direction.map(Math.abs) as Vec3, subtract(bounds.max, bounds.min)) / 2 + size / 3;
  const level = dot(subtract(centerOf(bounds), point), direction);
  const at = (along: number): Vec3 => add(point, scale(direction, level + along));
  return {
    glyphs: [
      { kind: 'rod', from: at(-half), direction, length: 2 * half, width: 0.02 * size },
      { kind: 'moment', from: at(half), direction, length: size },
    ],
    anchor: at(half + 1.25 * size),
  };
}

/** One ball at the centre of the patch, on a foot. */
function joint(site: Site): ItemGlyphs {
  const size = Math.min(site.diagonal / 18, Math.sqrt(areaOf(site.facets)) / 3);
  const { glyphs, anchor } = ball(site.center, size);
  const way = length(site.outward) > 0.5 ? normalize(site.outward) : ([0, 0, -1] as Vec3);
  return {
    glyphs: [...glyphs, { kind: 'cone', from: site.center, direction: way, length: 1.3 * size }],
    anchor,
  };
}

function scattered({ facets, center, outward, diagonal }: Site, { kind, load }: Item): ItemGlyphs {
  const width = Math.sqrt(areaOf(facets));
  const count = Math.round(Math.min(12, Math.max(4, (30 * width) / diagonal)));
  const size = Math.min(diagonal / 32, width / 6);
  const spots = spread(facets, count);
  const pressures = spots.map(({ point }) =>
    load && 'fluid' in load
      ? Math.max(0, dot(load.fluid.gravity ?? STANDARD_GRAVITY, subtract(point, load.fluid.level)))
      : Number(load && valueOf(load)),
  );
  const most = Math.max(...pressures.map(Math.abs));
  const glyphs = spots.flatMap(({ point, normal }, n): Glyph[] => {
    const symbol = SYMBOLS[kind] ?? 'cone';
    if (!load)
      return [{ kind: symbol, from: point, direction: normal, length: (symbol === 'coil' ? 1.6 : 1) * size }];
    const long = 2.5 * size * (most ? Math.abs(pressures[n]) / most : 1);
    if (pressures[n] < 0) return [{ kind: 'arrow', from: point, direction: normal, length: long }];
    return long
      ? [{ kind: 'arrow', from: add(point, scale(normal, long)), direction: scale(normal, -1), length: long }]
      : [];
  });
  return {
    glyphs,
    anchor:
      length(outward) > 0.9 || !glyphs.length ? add(center, scale(outward, 2.5 * size)) : glyphs[0].from,
  };
}
