/**
 * Stuffing rounds off sharp edges. This pass gives them back: a vertex goes to each corner, and wherever a
 * boundary edge cuts across a crease, a patch border or the seam between the free surface and the CAD surface,
 * one of its ends goes there or the edge is split there. When no edge crosses a curve, edges follow it.
 */
import type { LevelSet } from '../levelset/level-set.ts';
import { CreaseQuery } from './crease-query.ts';
import type { Draft } from './draft.ts';
import { Field } from './field.ts';
import { Journal, type Trace } from './journal.ts';
import type { Scene } from './scene.ts';
import { type CornerSite, cornerSites, Snapper } from './snapper.ts';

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

  /** `changedBricks` is not 0 for each brick whose samples or block differ from those of the last draft. */
  follow(draft: Draft, levelSet: LevelSet, changedBricks: Int32Array): void {
    const { scene, firstAdded } = this;
    const journal = new Journal(draft, this.traces, scene.bricks, changedBricks);
    const snapper = new Snapper(draft, journal, scene, new Field(scene, levelSet, journal), this.creases);
    for (let stage = 0; stage <= SEAMS; stage++) {
      this.runStage(stage, draft, journal, snapper, changedBricks);
      if (stage === CREASES) firstAdded[scene.blocks.length] = draft.vertexCount;
    }
  }

  private runStage(
    stage: number,
    draft: Draft,
    journal: Journal,
    snapper: Snapper,
    changedBricks: Int32Array,
  ): void {
    const { blocks } = this.scene;
    const { firstAdded } = this;
    const { firstVertices } = draft;
    // A Buffer is searched far more quickly than a typed array.
    const changed = Buffer.from(draft.changed.buffer, draft.changed.byteOffset, draft.vertexCount);
    let nextChanged = -1;
    for (let block = 0; block < blocks.length; block++) {
      const step = stage * blocks.length + block;
      if (stage === CREASES) firstAdded[block] = draft.vertexCount;
      const from = firstVertices[block],
        to = firstVertices[block + 1];
      if (nextChanged < from) nextChanged = firstChanged(changed, from);
      const anew =
        (stage === CORNERS ? changedBricks[blocks[block]] : nextChanged < to) ||
        (stage === SEAMS && hasAny(changed, firstAdded[block], firstAdded[block + 1]));
      if (!anew && journal.repeat(step)) continue;
      journal.begin(step);
      if (stage === MEND_CRAMPED) snapper.mendCramped(from, to);
      else if (stage === CORNERS) snapper.snapSites(this.sites[block]);
      else if (stage === ON_CREASES) snapper.holdOnCreases(from, to);
      else if (stage === CREASES) snapper.followCreases(from, to);
      else snapper.followSeams(from, to, firstAdded[block], firstAdded[block + 1]);
      if (journal.end()) nextChanged = -1;
    }
  }
}

function firstChanged(changed: Buffer, from: number): number {
  const found = changed.indexOf(1, from);
  return found < 0 ? changed.length : found;
}

function hasAny(marks: Uint8Array, from: number, to: number): boolean {
  for (let v = from; v < to; v++) if (marks[v]) return true;
  return false;
}
