/** Fillets, by rolling a ball over both sides of the surface. That also takes out pinholes, knife edges and hairs. */
import type { Singles } from '../../runtime/heap.ts';
import type { ShapeRule, Workspace } from '../rules.ts';

/** In cells. Offsets are a little off on every curved surface, and that must not add up from step to step. */
const SLACK = 0.03;

/** In cells. At 0 such edges stay as they are. */
export interface Radii {
  outer: number;
  hollow: number;
}

/** The `rule` has the last word, since a fillet may bring an undercut. */
export function withFillets(rule: ShapeRule, radii: Radii): ShapeRule {
  if (!radii.outer && !radii.hollow) return rule;
  return {
    guideHoles: (space, field, gradient) => rule.guideHoles?.(space, field, gradient),
    enforce(space, field, first) {
      rule.enforce(space, field, first);
      round(space, field, radii);
      rule.enforce(space, field);
    },
  };
}

function round(space: Workspace, field: Singles, { outer, hollow }: Radii): void {
  const { band } = space;
  band.redistance(field);
  if (outer) band.roll(field, -outer, SLACK);
  if (hollow) band.roll(field, hollow, SLACK);
  band.run('clampBricks', { ...space, field });
}
