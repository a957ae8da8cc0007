/** A mesh with the study's patches, loads and supports on it. */
import { InputError } from '../../src-shared/errors.ts';
import { Constraints, type PlacedSupport } from '../fem/constraints.ts';
import type { Footprint, LoadedMesh } from '../fem/loads/load.ts';
import { toWorld } from '../levelset/lattice.ts';
import { ON_CORNER } from '../mesh/kernels/constants.ts';
import type { TetMesh } from '../mesh/tet-mesh.ts';
import type { PartMesh } from '../records.ts';
import { findPatches, lumpPatch, type Skin } from './patches.ts';
import type { Problem } from './problem.ts';

/** A design that cannot carry its loads. For a start design that is bad input; for a step, a reason to take it back. */
export class BrokenDesignError extends InputError {
  /** Its mesh, if it has one. That lasts until the next is made. */
  tets?: TetMesh;
}

export interface MeshedPart extends LoadedMesh {
  skin: Skin;
  /** For each of the problem's mountings. */
  constraints: Constraints[];
}

export function withPatches(
  problem: Problem,
  skin: Skin,
  elements: Int32Array,
  found = findPatches(problem, skin),
): Omit<MeshedPart, 'volume'> {
  const { study, material } = problem.model;
  const footprints = new Map<string, Footprint>();
  const patches = problem.patches.map((patch, index) => {
    const { triangles, nodes, area } = found[index];
    if (problem.isLoaded(patch.name)) {
      const footprint = Math.abs(area / patch.area - 1) < 0.2 ? { triangles } : lumpPatch(patch, skin);
      if (!footprint)
        throw new BrokenDesignError(`The part has no material under the loaded patch "${patch.name}".`, [
          'patches',
          patch.name,
        ]);
      footprints.set(patch.name, footprint);
    }
    return { name: patch.name, triangles, nodes };
  });
  const positions = toWorld(problem.lattice, skin.positions);
  const order = skin.width === 3 ? 1 : 2;
  const mesh: PartMesh = {
    name: study.name,
    order,
    material,
    positions,
    elements,
    boundary: skin.boundary,
    patches,
    supports: study.supports.flatMap(({ patch, ...way }) =>
      'fix' in way && /^[xyz]+$/.test(`${way.fix}`) ? { patch, fix: `${way.fix}` } : [],
    ),
    loadCases: [],
  };
  const constraints = problem.mountings.map(({ supports }) => Constraints.on(mesh, supports, footprints));
  return { mesh, skin, footprints, constraints };
}

/** The linear mesh of a part, in which the vertices that stand for a patch too small to have triangles count as corners. */
export function withSmallPatchesPinned({ mesh, footprints, skin }: MeshedPart, tets: TetMesh): TetMesh {
  const flags = new Uint8Array(tets.flags);
  for (const { name, nodes, triangles } of mesh.patches) {
    const covered = new Set(
      Array.from(triangles).flatMap((t) => [...skin.boundary.subarray(skin.width * t, skin.width * t + 3)]),
    );
    const footprint = footprints.get(name);
    const lumps = footprint && 'nodes' in footprint ? footprint.nodes.keys() : [];
    for (const node of [...nodes.filter((one) => !covered.has(one)), ...lumps])
      if (node < flags.length) flags[node] |= ON_CORNER;
  }
  return { ...tets, flags };
}

/** Of all mountings. */
export const supportsOn = ({ constraints }: MeshedPart): PlacedSupport[] =>
  constraints.flatMap(({ supports }) => supports);
