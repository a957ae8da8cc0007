/** When a run goes on for the sake of a casting limit that its rules do not ensure by themselves. */
import { type Measured, shortfallsOf } from '../../casting/castability/castability.ts';
import { RESOLUTION } from '../../casting/solidification/solidification.ts';
import type { MeshedDesign, Problem } from '../../problem/problem.ts';
import type { Checkpoint } from '../checkpoint.ts';
import type { Controller } from '../control/controller.ts';
import { FEEDING, SETTLING_AGAIN, TIGHTENING } from '../control/tuning.ts';
import { cure, freezeDesign } from './feeding.ts';

/** Simulates the freezing if that is due. True if a hot spot is not fed, whose cure is then `saved` as pending. */
export function curesFeeding(
  problem: Problem,
  controller: Controller,
  saved: Checkpoint,
  design: MeshedDesign,
): boolean {
  const { end, iteration, merits } = controller.state;
  const feeding = (saved.feeding ??= { ways: [], masses: [], simulated: 0, pending: false, cures: 0 });
  const isDue = end || (merits.length && iteration >= feeding.simulated + FEEDING.period);
  const isOver = iteration >= controller.maxIterations - FEEDING.period;
  if (!isDue || isOver || feeding.cures >= FEEDING.cures + (end ? FEEDING.last : 0)) return false;
  feeding.simulated = iteration;
  const freezing = freezeDesign(problem, design, end ? RESOLUTION.fine : RESOLUTION.coarse);
  if (!cure(feeding, problem, design, freezing)) return false;
  feeding.cures++;
  feeding.pending = true;
  return true;
}

/** Whether the `measured` design has walls a little too thick, and there is time to aim at thinner ones. */
export function mayTighten(
  { model }: Problem,
  controller: Controller,
  { tightened = 0 }: Checkpoint,
  measured: Measured,
): boolean {
  const { thick } = shortfallsOf(measured, model.study.casting ?? {});
  const isLate = controller.state.iteration + SETTLING_AGAIN > controller.maxIterations;
  return thick >= 1 && thick <= TIGHTENING.excess && tightened < TIGHTENING.most && !isLate;
}
