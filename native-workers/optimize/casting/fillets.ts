/** Fillets, by rolling a ball over both sides of the surface. That also takes out pinholes, knife edges and hairs. */
import type { Singles } from '../../runtime/heap.ts';
import type { ShapeRule, Workspace } from '../rules.ts';

/** In cells. Offsets are a little off on every curved surface, and that must not add up from step to step. */
const SLACK = 0.03;

/** In walls, as the check has them. The middle of a strut may be `sampling` cells from the nearest sample. */
const TRIM = { radius: 0.45, reach: 0.7, sampling: 0.2 };

/** In cells. At 0 such edges stay as they are. */
export interface Radii {
  outer: number;
  hollow: number;
  /** Not a radius but a least wall: what is far thinner is taken off, as it would not be thickened in time. */
  wall: number;
}

/** The `rule` has the last word, since a fillet may bring an undercut. */
export function withFillets(rule: ShapeRule, radii: Radii): ShapeRule {
  if (!radii.outer && !radii.hollow && !radii.wall) return rule;
  return {
    trims: !!(radii.outer || radii.wall),
    guideHoles: (space, field, gradient) => rule.guideHoles?.(space, field, gradient),
    enforce(space, field, first) {
      rule.enforce(space, field, first);
      round(space, field, radii);
      rule.enforce(space, field);
    },
  };
}

function round(space: Workspace, field: Singles, { outer, hollow, wall }: Radii): void {
  const { band } = space;
  band.redistance(field);
  if (wall && !space.isGentle)
    band.trim(field, space.domain, TRIM.radius * wall - TRIM.sampling, TRIM.reach * wall);
  if (outer && !space.isGentle) band.roll(field, -outer, SLACK);
  if (hollow) band.roll(field, hollow, SLACK);
  band.run('clampBricks', { ...space, field });
}
