import type { LoadCase } from '../fem/loads/load.ts';
import type { Mounting } from '../fem/mountings.ts';
import { freeMotions } from '../fem/rigid-motion.ts';
import type { Constraints } from '../fem/constraints.ts';
import { BrokenDesignError, type MeshedPart } from './meshed-part.ts';

/**
 * The pieces that a load acts on. Each must be held as the design space is, in every mounting; a piece that only its own
 * weight would load may be loose. A part that is free to move is one piece.
 */
export function carryingPieces(
  { loadCases, mountings }: { loadCases: LoadCase[]; mountings: Mounting[] },
  { mesh, footprints, constraints }: Omit<MeshedPart, 'volume'>,
  count: number,
  pieceOf: Int32Array,
): Set<number> {
  const faultOf = (piece: number): string | undefined =>
    mountings
      .map((mounting, m) =>
        looseness(mounting, constraints[m], mesh.positions, (node) => pieceOf[node] === piece),
      )
      .find(Boolean);
  const carrying = new Set<number>();
  const isFree = mountings.some(({ free }) => free.length);
  for (const [patch, footprint] of footprints) {
    const nodes =
      'nodes' in footprint
        ? [...footprint.nodes.keys()]
        : Array.from(footprint.triangles, (t) => mesh.boundary[3 * t]);
    for (const piece of new Set(nodes.map((node) => pieceOf[node]))) {
      if (carrying.has(piece)) continue;
      const cause =
        faultOf(piece) ??
        (isFree && carrying.size ? 'it is not joined to the rest of a part that is free to move' : undefined);
      if (cause)
        throw new BrokenDesignError(
          `The material under patch "${patch}" cannot carry its load, as ${cause}.`,
          ['supports'],
        );
      carrying.add(piece);
    }
  }
  if (loadCases.some(({ loads, thermalStrain }) => thermalStrain || loads.some((load) => load.field))) {
    const sizes = new Int32Array(count);
    for (const piece of pieceOf) sizes[piece]++;
    for (const piece of [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]))
      if (!(isFree && carrying.size) && !carrying.has(piece) && !faultOf(piece)) carrying.add(piece);
  }
  if (!carrying.size)
    throw new BrokenDesignError('No piece of the part is held by its supports on this mesh.', ['supports']);
  return carrying;
}

/** Why a piece is held less than the design space is, if it is. */
function looseness(
  { free }: Mounting,
  { supports }: Constraints,
  positions: Float64Array,
  isOwn: (node: number) => boolean,
): string | undefined {
  const own = supports.map((one) => ({
    ...one,
    restraints: one.restraints.filter(({ node }) => isOwn(node)),
  }));
  if (own.every(({ restraints }) => !restraints.length))
    return free.length < 6 ? 'it is not joined to any support' : undefined;
  const motions = freeMotions(positions, own);
  return motions.length > free.length
    ? `its supports leave a rigid motion free: ${motions.map(({ name }) => name).join('; ')}`
    : undefined;
}
