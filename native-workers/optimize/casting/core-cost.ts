/** What it costs to do without a core where the design space has undercuts. */
import { solvePart } from '../../analysis/solve.ts';
import { drawOf } from '../../casting/castability/castability.ts';
import { castingSkin } from '../../casting/castability/skin.ts';
import { measureUndercut } from '../../casting/castability/undercut.ts';
import { describePlace } from '../../problem/describe.ts';
import { overhangingFloor } from '../rules.ts';
import type { RunSetup } from '../start.ts';

/** Worth a word: trapped air above this share of the design space, and compliance that has risen by that share. */
const NOTABLE = { air: 0.005, softening: 0.1 };
const TOLERANCE = { energy: 1e-4 };

/** Compares the start design with the whole design space. That ends the run's own designs. */
export function coreWarnings({ problem, studyStart }: RunSetup): string[] {
  const { model, scene } = problem;
  const draw = model.study.casting?.draw;
  if (!draw || model.start) return [];
  const { positions, triangles } = model.domain;
  const skin = castingSkin(model, { positions, boundary: Int32Array.from(triangles), order: 1 });
  const { share, worst } = measureUndercut(skin, drawOf(skin, draw));
  if (!worst || share < NOTABLE.air) return [];
  const [whole, drawn] = [overhangingFloor(scene.domain.distance), studyStart()].map((levelSet) => {
    const design = problem.mesh(levelSet);
    return { volume: design.volume, compliance: solvePart(problem, design, TOLERANCE).compliance };
  });
  const softening = drawn.compliance / whole.compliance - 1;
  if (softening < NOTABLE.softening) return [];
  const percent = (part: number): string => `${+(100 * part).toPrecision(2)}%`;
  return [
    `The design space has undercuts along the draw, the deepest at ${describePlace(worst.position)}. ` +
      `To draw without a core it gives up ${percent(1 - drawn.volume / whole.volume)} of its volume, and its compliance rises by ${percent(softening)}. ` +
      `Keeping that metal takes ${+(share * skin.volume).toPrecision(2)} mm³ of core or of machining: name the faces there in casting.machined, or change the draw.`,
  ];
}
