/**
 * Stuffing rounds off sharp edges. This pass gives them back: a vertex goes to each corner, and wherever a
 * boundary edge cuts across a crease, a patch border or the seam between the free surface and the CAD surface,
 * one of its ends goes there or the edge is split there. When no edge crosses a curve, edges follow it.
 */
import { at, Bytes, int, Ints, MaybeInts } from '../../../runtime/kernels/memory';
import { FEATURE_STAGES } from '../constants';
import { LevelSet, Scene, scene, useScene } from '../scene';
import { snapSite, startCorners } from './corners';
import { EditableTetMesh, tets, useTets } from './editable-tet-mesh';
import { edited, startEditor } from './editor';
import { useField } from './field';
import { startFolds } from './folds';
import { closeStepCache, endStep, firstNewOf, openStepCache, reachStep, repeatOrBegin } from './step-cache';
import { useScratch } from '../list';
import { followCreases, followSeams, holdOnCreases, mendCramped, startSnapper } from './snapper';
import { startSplitter } from './splitter';
import { Target, useSegments } from './target';

/** The FEATURE_STAGES. Each is done for all blocks before the next begins. */
const MEND_CRAMPED = 0,
  CORNERS = 1,
  ON_CREASES = 2,
  CREASES = 3,
  SEAMS = 4;

/**
 * For one thread. `zeros` has three integers for each vertex that the mesh has room for, `starts` one for each stage
 * of each block, and `scratch` FEATURE_BYTES. `changedBricks` is not 0 for each brick whose samples or block differ
 * from those of the mesh that left the `last` traces, if any. Returns the number of words in `traces`, or -1 if they
 * did not fit in `room`.
 */
export function followFeatures(
  blocks: i32,
  scene: Scene,
  levelSet: LevelSet,
  tets: EditableTetMesh,
  changedBricks: Ints,
  last: MaybeInts,
  lastWords: i32,
  traces: Ints,
  room: i32,
  zeros: Ints,
  starts: Ints,
  scratch: Bytes,
): i32 {
  useScene(scene);
  useField(levelSet);
  useTets(tets);
  useScratch(scratch);
  useSegments(at(zeros, tets.vertexRoom, 4), at(zeros, tets.vertexRoom, 8));
  openStepCache(last, lastWords, traces, room, changedBricks, zeros, starts);
  startSplitter();
  startFolds();
  startEditor();
  startCorners();
  startSnapper();
  for (let stage = 0; stage < FEATURE_STAGES; stage++)
    for (let block = 0; block < blocks; block++) runStep(stage, block, blocks, changedBricks);
  const end = closeStepCache();
  return end ? i32((end - traces) >> 2) : -1;
}

function runStep(stage: i32, block: i32, blocks: i32, changedBricks: usize): void {
  const step = stage * blocks + block;
  reachStep(step);
  const from = int(tets.firstVertices, block),
    to = int(tets.firstVertices, block + 1);
  // What the block's creases added ends where the next step began.
  const addedFrom = stage == SEAMS ? firstNewOf(step - blocks) : 0,
    addedTo = stage == SEAMS ? firstNewOf(step - blocks + 1) : 0;
  const anew =
    stage == CORNERS
      ? int(changedBricks, int(scene.blocks, block)) != 0
      : hasChanged(from, to) || hasChanged(addedFrom, addedTo);
  if (repeatOrBegin(step, !anew)) return;
  edited.clear();
  if (stage == MEND_CRAMPED) mendCramped(from, to);
  else if (stage == CORNERS) snapSites(block);
  else if (stage == ON_CREASES) holdOnCreases(from, to);
  else if (stage == CREASES) followCreases(from, to);
  else followSeams(from, to, addedFrom, addedTo);
  endStep();
}

function snapSites(block: i32): void {
  const creases = scene.creases;
  for (let site = int(creases.firstSites, block); site < int(creases.firstSites, block + 1); site++)
    snapSite(changetype<Target>(at(creases.sites, site, offsetof<Target>())));
}

function hasChanged(from: i32, to: i32): bool {
  for (let v = from; v < to; v += 16) {
    const changed = i8x16.bitmask(i8x16.ne(v128.load(tets.changed + v), i8x16.splat(0)));
    if (changed) return v + ctz(changed) < to;
  }
  return false;
}
