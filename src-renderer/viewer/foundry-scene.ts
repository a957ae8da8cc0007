/** What a casting, a pattern and an open mould look like. */
import type { FoundryView } from '../../src-shared/api.ts';
import type { BodyKind } from '../../src-shared/foundry.ts';
import { add, boundsOf, scale } from '../../src-shared/vector.ts';
import type { Bounds, Vec3 } from '../../src-shared/vector.ts';
import { diagonalOf } from './camera.ts';
import { remember, shadedOnce } from './geometry.ts';
import { palette } from './layer.ts';
import type { Layer } from './layer.ts';

/** `way` is along the draw. */
const LOOKS: Record<BodyKind, { color: string; way: number }> = {
  casting: { color: palette.part, way: 0 },
  pattern: { color: palette.part, way: 0 },
  core: { color: palette.core, way: 0 },
  upper: { color: palette.sand, way: 1 },
  lower: { color: palette.sand, way: -1 },
};

/** In diagonals of the pattern: how far each half moves. */
const OPEN = 0.6;

const boundsOnce = remember(({ positions }: FoundryView['bodies'][number]) => boundsOf(positions));

function originsOf({ bodies, draw = [0, 0, 1] }: FoundryView, apart: number): Vec3[] {
  const reach = apart * OPEN * diagonalOf(boundsOnce(bodies[bodies.length - 1]));
  return bodies.map(({ kind, origin }) => add(origin, scale(draw, LOOKS[kind].way * reach)));
}

/** `apart` runs from 0 for a closed mould to 1. */
export const foundryLayers = (view: FoundryView, apart: number): Layer[] =>
  originsOf(view, apart).map((origin, n) => {
    const body = view.bodies[n];
    return { key: body.name, geometry: { ...shadedOnce(body), origin }, color: LOOKS[body.kind].color };
  });

/** With the mould open. */
export const foundryBounds = (view: FoundryView): Bounds =>
  boundsOf(
    originsOf(view, 1).flatMap((origin, n) => {
      const { min, max } = boundsOnce(view.bodies[n]);
      return [...add(origin, min), ...add(origin, max)];
    }),
  );
