/** What is to be said of a valid solid that is not quite the design. */
import { checkSkin } from '../casting/castability/castability.ts';
import { castingSkin } from '../casting/castability/skin.ts';
import { enclosedVolume, type Triangles } from '../geometry/measure.ts';
import { genusOf } from '../mesh/audit/topology.ts';
import type { Model } from '../model/model.ts';
import { describePlace } from '../problem/describe.ts';
import type { Deviation } from './deviation.ts';
import type { Source } from './sources.ts';

/** Deviations in the run's cells, and a share of the volume. */
const NOTABLE = { usual: 0.1, greatest: 1, volume: 0.01 };

const length = (millimetres: number): string => `${+millimetres.toPrecision(2)} mm`;

export function shapeWarnings(
  { surface, cell }: Source,
  { deviation, volume }: { deviation: Deviation; volume: number },
  genus: number,
): string[] {
  const [own, excess] = [genusOf(Int32Array.from(surface.triangles)), volume / enclosedVolume(surface) - 1];
  const worst = `${length(deviation.greatest)}, at ${describePlace(deviation.position)}`;
  return [
    genus !== own &&
      `The solid has ${genus} openings and the design's mesh ${own}. They differ most, by ${worst}.`,
    Math.abs(excess) > NOTABLE.volume &&
      `The solid's volume is ${(100 * excess).toFixed(1)}% off that of the design.`,
    (deviation.usual > NOTABLE.usual * cell || deviation.greatest > NOTABLE.greatest * cell) &&
      `A hundredth of the solid is over ${length(deviation.usual)} from the design, and at most ${worst}.`,
  ].filter((warning) => typeof warning === 'string');
}

/** The limits that the solid misses, if the design meets them all. */
export function castingWarnings(model: Model, design: Triangles, solid: Triangles): string[] {
  const unmetOn = ({ positions, triangles }: Triangles): string[] =>
    checkSkin(
      castingSkin(model, {
        positions: Float64Array.from(positions),
        boundary: Int32Array.from(triangles),
        order: 1,
      }),
      model.study.casting,
    ).unmet;
  const unmet = model.study.casting ? unmetOn(solid) : [];
  return unmet.length && !unmetOn(design).length ? unmet.map((cause) => `On the CAD solid: ${cause}`) : [];
}
