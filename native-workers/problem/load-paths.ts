import type { LoadCase } from '../fem/loads/load.ts';
import { freeMotions } from '../fem/rigid-motion.ts';
import type { Restraint } from '../fem/supports/support.ts';
import { BrokenDesignError, type MeshedPart } from './meshed-part.ts';

/** The pieces that a load acts on. Each must be held; a piece that only its own weight would load may be loose. */
export function carryingPieces(
  loadCases: LoadCase[],
  { mesh, footprints, constraints }: Omit<MeshedPart, 'volume'>,
  count: number,
  pieceOf: Int32Array,
): Set<number> {
  const held = Array.from({ length: count }, (): Restraint[] => []);
  for (const { restraints } of constraints.supports)
    for (const one of restraints) held[pieceOf[one.node]].push(one);
  const free = (piece: number): string[] => freeMotions(mesh.positions, held[piece]);
  const carrying = new Set<number>();
  for (const [patch, footprint] of footprints) {
    const nodes =
      'nodes' in footprint
        ? [...footprint.nodes.keys()]
        : Array.from(footprint.triangles, (t) => mesh.boundary[3 * t]);
    for (const piece of new Set(nodes.map((node) => pieceOf[node]))) {
      const motions = carrying.has(piece) ? [] : free(piece);
      if (motions.length) {
        const cause = held[piece].length
          ? `its supports leave a rigid motion free: ${motions.join('; ')}`
          : 'it is not joined to any support';
        throw new BrokenDesignError(
          `The material under patch "${patch}" cannot carry its load, as ${cause}.`,
          ['supports'],
        );
      }
      carrying.add(piece);
    }
  }
  if (loadCases.some(({ loads }) => loads.some((load) => load.patch === undefined))) {
    held.forEach((own, piece) => own.length && !free(piece).length && carrying.add(piece));
  }
  if (!carrying.size)
    throw new BrokenDesignError('No piece of the part is held by its supports on this mesh.', ['supports']);
  return carrying;
}
