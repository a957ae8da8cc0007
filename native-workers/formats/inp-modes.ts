/** What a deck needs for frequencies and buckling: the carried masses, and a step for each. */
import { add, pointAt, scale, type Vec3 } from '../../src-shared/vector.ts';
import { areaOf, cornersOf } from '../geometry/measure.ts';
import type { PartMesh } from '../records.ts';
import { lines } from './chunks.ts';
import type { DeckSupports } from './inp-supports.ts';
import { comment, real } from './inp-text.ts';

/** CalculiX misses factors far below 1, so the loads of its step are scaled until the first is above this. */
const LEAST_FACTOR = 2;

/** No card of CalculiX holds a mass off its patch without stiffening that. */
const hasOffsetMass = ({ vibration }: PartMesh): boolean =>
  !!vibration?.masses.some(({ isOffset }) => isOffset);

export const deckWarnings = (mesh: PartMesh): string[] =>
  hasOffsetMass(mesh) ? ['The deck has no frequency step, as it cannot hold a mass that has an "at".'] : [];

/** The area that each node of a patch stands for. The corners of a six-node triangle have none. */
function areasOn({ boundary, positions, order, patches }: PartMesh, patch: string): Map<number, number> {
  const { triangles, nodes } = patches.filter(({ name }) => name === patch)[0];
  const areas = new Map<number, number>(triangles.length ? [] : Array.from(nodes, (node) => [node, 1]));
  for (const t of triangles) {
    const area = areaOf(cornersOf({ positions, triangles: boundary }, order * t));
    for (const node of pointAt(boundary, order * t + order - 1))
      areas.set(node, (areas.get(node) ?? 0) + area / 3);
  }
  return areas;
}

/** They go before the steps. Each is on a node of its own, which follows the mean motion of its patch. */
export function* carriedMasses(mesh: PartMesh, supports?: DeckSupports): Generator<string> {
  const nodes = supports?.nodeCount ?? mesh.positions.length / 3;
  const elements = supports?.elementCount ?? mesh.elements.length / (mesh.order === 1 ? 4 : 10);
  for (const [n, { patch, mass }] of (hasOffsetMass(mesh) ? [] : (mesh.vibration?.masses ?? [])).entries()) {
    const areas = [...areasOn(mesh, patch)];
    const total = areas.reduce((sum, [, area]) => sum + area, 0);
    const centre = areas.reduce(
      (sum: Vec3, [node, area]) => add(sum, scale(pointAt(mesh.positions, node), area / total)),
      [0, 0, 0],
    );
    const [node, element] = [nodes + n + 1, elements + 2 * n + 1];
    yield `${comment(`Mass on: ${patch}`)}*NODE\n${node}, ${centre.map(real).join(', ')}
*ELEMENT, TYPE=MASS, ELSET=MASS_${n + 1}\n${element}, ${node}\n*MASS, ELSET=MASS_${n + 1}\n${real(mass / 1000)}
*ELEMENT, TYPE=DCOUP3D, ELSET=CARRIER_${n + 1}\n${element + 1}, ${node}\n*DISTRIBUTING COUPLING, ELSET=CARRIER_${n + 1}\n`;
    yield* lines(areas.length, (i) => `${areas[i][0] + 1}, ${real(areas[i][1] / total)}`);
  }
}

/** `loads` writes those of a load case, times a factor. */
export function* modalSteps(
  mesh: PartMesh,
  loads: (loadCase: number, factor: number) => Iterable<string>,
  supports?: DeckSupports,
): Generator<string> {
  const { modes = [], vibration, mountings = [], loadCases } = mesh;
  for (const { name, buckling } of modes) {
    if (!buckling || loadCases[buckling.loadCase].temperatureChange) continue;
    const factor = 10 ** Math.min(0, Math.floor(Math.log10(buckling.factor / LEAST_FACTOR)));
    yield `${comment(`${name}, with its loads times ${factor}`)}*STEP\n*BUCKLE\n4, 1e-6\n`;
    yield* supports?.boundary(buckling.loadCase) ?? [];
    yield* loads(buckling.loadCase, factor);
    yield '*NODE FILE\nU\n*END STEP\n';
  }
  if (!vibration || hasOffsetMass(mesh)) return;
  const rigid = mountings.find(({ cases }) => cases.includes(vibration.loadCase))?.free.length ?? 0;
  const count = rigid + modes.filter(({ frequency }) => frequency).length;
  yield `${comment(`Natural frequencies, after ${rigid} rigid motions`)}*STEP\n*FREQUENCY\n${count}\n`;
  yield* supports?.boundary(vibration.loadCase, true) ?? [];
  yield '*NODE FILE\nU\n*END STEP\n';
}
