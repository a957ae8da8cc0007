/** Fillets, by rolling a ball over both sides of the surface. That also takes out pinholes, knife edges and hairs. */
import type { Singles } from '../../runtime/heap.ts';
import type { ShapeRule, Workspace } from '../rules.ts';

/** In cells. Offsets are a little off on every curved surface, and that must not add up from step to step. */
const SLACK = 0.03;

/** The `rule` has the last word, since a fillet may bring an undercut. `radius` is in cells. */
export function withFillets(rule: ShapeRule, radius: number): ShapeRule {
  return {
    guideHoles: (space, field, gradient) => rule.guideHoles?.(space, field, gradient),
    enforce(space, field, first) {
      rule.enforce(space, field, first);
      round(space, field, radius);
      rule.enforce(space, field);
    },
  };
}

function round(space: Workspace, field: Singles, radius: number): void {
  const { band } = space;
  band.redistance(field);
  band.roll(field, -radius, SLACK);
  band.roll(field, radius, SLACK);
  band.run('clampBricks', { ...space, field });
}
