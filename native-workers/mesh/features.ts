/**
 * Stuffing rounds off sharp edges. This pass gives them back: a vertex goes to each corner, and wherever a
 * boundary edge cuts across a crease, a patch border or the seam between the free surface and the CAD surface,
 * one of its ends goes there or the edge is split there. When no edge crosses a curve, edges follow it.
 */
import type { LevelSet } from '../levelset/level-set.ts';
import { AT_SEAM, CRAMPED } from './block-mesh.ts';
import { CreaseQuery } from './crease-query.ts';
import type { Draft } from './draft.ts';
import { Field } from './field.ts';
import { Journal, type Trace } from './journal.ts';
import type { Scene } from './scene.ts';
import { type CornerSite, cornerSites, Snapper } from './snapper.ts';
import { ON_CORNER, ON_CREASE } from './tet-mesh.ts';

/** Each is done for all blocks before the next begins. */
const [MEND_CRAMPED, CORNERS, ON_CREASES, CREASES, SEAMS] = [0, 1, 2, 3, 4];

/** Follows the features in one draft after another. */
export class Features {
  private readonly scene: Scene;
  private readonly creases: CreaseQuery;
  private readonly sites: CornerSite[][];
  private readonly traces: (Trace | undefined)[];
  /** For each block, the first vertex that its creases added. */
  private readonly firstAdded: Int32Array;

  constructor(scene: Scene) {
    this.scene = scene;
    this.creases = new CreaseQuery(scene.creases);
    this.sites = cornerSites(scene);
    this.traces = Array.from({ length: (SEAMS + 1) * scene.blocks.length }, () => undefined);
    this.firstAdded = new Int32Array(scene.blocks.length + 1);
  }

  /** `changedBricks` has 1 for each brick whose samples or block differ from those of the last draft. */
  follow(draft: Draft, levelSet: LevelSet, changedBricks: Uint8Array): void {
    const { scene, firstAdded } = this;
    const journal = new Journal(draft, this.traces, scene.bricks, changedBricks);
    const snapper = new Snapper(draft, journal, scene, new Field(scene, levelSet, journal), this.creases);
    const count = scene.blocks.length;
    for (let stage = 0; stage <= SEAMS; stage++) {
      for (let block = 0; block < count; block++) {
        const step = stage * count + block;
        if (stage === CREASES) firstAdded[block] = draft.vertexCount;
        const anew =
          changedBricks[scene.blocks[block]] ||
          hasChanged(draft, draft.firstVertices, block) ||
          (stage === SEAMS && hasChanged(draft, firstAdded, block));
        if (!anew && journal.repeat(step)) continue;
        journal.begin(step);
        this.work(draft, snapper, stage, block);
        journal.end();
      }
      if (stage === CREASES) firstAdded[count] = draft.vertexCount;
    }
  }

  private work(draft: Draft, snapper: Snapper, stage: number, block: number): void {
    if (stage === CORNERS) {
      for (const site of this.sites[block]) snapper.snapSite(site);
      return;
    }
    const { firstVertices, marks, flags } = draft;
    const chosen: number[] = [];
    for (let v = firstVertices[block]; v < firstVertices[block + 1]; v++) {
      if (stage === MEND_CRAMPED) {
        if (marks[v] & CRAMPED) snapper.mend(v);
      } else if (stage === ON_CREASES) snapper.holdOnCrease(v);
      else if (
        stage === CREASES ? snapper.isNearCrease(v) : marks[v] & AT_SEAM || flags[v] & (ON_CREASE | ON_CORNER)
      )
        chosen.push(v);
    }
    for (let v = this.firstAdded[block]; stage === SEAMS && v < this.firstAdded[block + 1]; v++)
      chosen.push(v);
    if (chosen.length) snapper.snapEdges(chosen, stage === SEAMS);
  }
}

function hasChanged({ changed }: Draft, firsts: Int32Array, block: number): boolean {
  for (let v = firsts[block], end = firsts[block + 1]; v < end; v++) if (changed[v]) return true;
  return false;
}
