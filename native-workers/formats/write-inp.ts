import { pointAt } from '../../src-shared/vector.ts';
import type { NodalResults, PartMesh } from '../records.ts';
import { type Chunks, distinct, lines, nodeList } from './chunks.ts';
import { carriedMasses, modalSteps } from './inp-modes.ts';
import { DeckSupports } from './inp-supports.ts';
import { comment, label, nodeSet, real } from './inp-text.ts';

/** Without OP=NEW, the loads of the step before would stay. */
function* nodalLoads({ forces }: NodalResults, supports?: DeckSupports, factor = 1): Generator<string> {
  const rows: string[] = [];
  for (let node = 0; node < forces.length / 3; node++) {
    const force = pointAt(forces, node);
    (supports?.local(node, force) ?? force).forEach(
      (x, k) => x && rows.push(`${node + 1}, ${k + 1}, ${real(factor * x)}`),
    );
  }
  yield '*CLOAD, OP=NEW\n';
  yield* lines(rows.length, (i) => rows[i]);
}

/** Whether `supports` has all that holds a mesh, the same in every load case. */
const isPlain = ({ supports, mountings = [] }: PartMesh): boolean =>
  mountings.length < 2 &&
  mountings.every((one) => !one.free.length && !one.isOwn && one.supports.length === supports.length);

/** An Abaqus or CalculiX deck in mm, N, MPa and tonnes. Every load but a change of temperature is written as its nodal forces. */
export function* writeInp(mesh: PartMesh): Chunks {
  const { order, positions, elements, patches, supports, material } = mesh;
  const width = order === 1 ? 4 : 10;
  yield `${comment(`Study: ${mesh.name}`)}*HEADING\nFettle part in mm N MPa tonne\n*NODE, NSET=NALL\n`;
  yield* lines(
    positions.length / 3,
    (n) =>
      `${n + 1}, ${real(positions[3 * n])}, ${real(positions[3 * n + 1])}, ${real(positions[3 * n + 2])}`,
  );
  yield `*ELEMENT, TYPE=C3D${width}, ELSET=EALL\n`;
  yield* lines(elements.length / width, (e) => `${e + 1}, ${nodeList(elements, width, e, ', ')}`);

  const sets = distinct(patches.map(({ name }) => label('PATCH', name)));
  const setOf = (patch: string): string => sets[patches.findIndex(({ name }) => name === patch)];
  for (const { name, nodes } of patches) {
    if (!nodes.length) continue;
    yield comment(`Patch: ${name}`);
    yield* nodeSet(setOf(name), nodes);
  }
  const general = isPlain(mesh) ? undefined : new DeckSupports(mesh, mesh.mountings ?? []);
  yield* general?.model() ?? [];
  yield* carriedMasses(mesh, general);

  const isHeated = mesh.loadCases.some(({ temperatureChange }) => temperatureChange);
  const materialName = label('MATERIAL', material.name);
  yield `${comment(`Material: ${material.name}`)}*MATERIAL, NAME=${materialName}
*ELASTIC
${real(material.youngsModulus)}, ${real(material.poissonsRatio)}
*DENSITY
${real(material.density / 1e12)}
${isHeated ? `*EXPANSION\n${real((material.thermal?.expansion ?? 0) / 1e6)}\n` : ''}*SOLID SECTION, ELSET=EALL, MATERIAL=${materialName}
`;
  if (isHeated) yield '*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 0\n';
  // The design may have left a support altogether.
  const held = general
    ? []
    : supports.filter(({ patch }) => patches.some(({ name, nodes }) => name === patch && nodes.length));
  if (!general) yield '*BOUNDARY\n';
  for (const { patch, fix } of held) {
    for (const [axis, letter] of [...'xyz'].entries()) {
      if (fix.includes(letter)) yield `${setOf(patch)}, ${axis + 1}, ${axis + 1}\n`;
    }
  }
  for (const [c, loadCase] of mesh.loadCases.entries()) {
    yield `${comment(`Load case: ${loadCase.name}`)}*STEP\n*STATIC\n`;
    yield* general?.boundary(c) ?? [];
    yield* nodalLoads(loadCase, general);
    if (isHeated) yield `*TEMPERATURE\nNALL, ${real(loadCase.temperatureChange ?? 0)}\n`;
    for (const set of general?.reactionSets(c, setOf) ?? new Set(held.map(({ patch }) => setOf(patch))))
      yield `*NODE PRINT, NSET=${set}, TOTALS=YES${general ? ', GLOBAL=YES' : ''}\nRF\n`;
    yield '*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n';
  }
  yield* modalSteps(mesh, (c, factor) => nodalLoads(mesh.loadCases[c], general, factor), general);
}
