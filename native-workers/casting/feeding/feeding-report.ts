/** Which hot spots the feeders reach, where more are needed, and what they cost. */
import type { CastReport } from '../../../src-shared/casting-results.ts';
import { distance, pointAt } from '../../../src-shared/vector.ts';
import { describePlace } from '../../problem/describe.ts';
import type { PartMesh } from '../../records.ts';
import { feederVolume, type Freezing, sizeFeeders } from './feeders.ts';

export type FeedingFigures = Pick<CastReport, 'hotSpots' | 'feeders' | 'suggestedFeeders' | 'yield'>;

/** With feeders, a pool above this share of the part's volume must be fed. */
const ALLOWED = 0.001;

/** `unmet` has a sentence if the study has feeders, and they leave a hot spot. */
export function reportFeeding(
  mesh: PartMesh,
  { bare, fed, feeders, necks }: Freezing,
): { figures: FeedingFigures; unmet: string[] } {
  const volume = bare.volumes.reduce((sum, one) => sum + one);
  const hotSpots = fed.hotSpots().map(({ node, ...spot }) => ({ ...spot, fed: necks.has(node) }));
  const unfed = hotSpots.filter((spot, n) => !spot.fed && (!n || spot.volume > ALLOWED * volume));
  const surface = [...new Set(mesh.boundary)];
  const seats = [...unfed, ...feeders].map(({ position }) => {
    const ways = surface.map((node) => distance(pointAt(mesh.positions, node), position));
    return surface[ways.reduce((best, way, n) => (way < ways[best] ? n : best), 0)];
  });
  const figures = {
    hotSpots,
    feeders,
    suggestedFeeders: sizeFeeders(mesh, bare, seats).slice(0, unfed.length),
    yield: feeders.length ? volume / feeders.reduce((sum, one) => sum + feederVolume(one), volume) : null,
  };
  if (!feeders.length || !unfed.length) return { figures, unmet: [] };
  const largest = unfed.reduce((a, b) => (b.volume > a.volume ? b : a));
  const count = unfed.length === 1 ? 'A hot spot' : `${unfed.length} hot spots, the largest`;
  const sentence =
    `${count} of ${+largest.volume.toPrecision(3)} mm³ at ${describePlace(largest.position)}${unfed.length === 1 ? ' is' : ', are'} cut off from the feeders. ` +
    'Add a feeder on a patch there, keep less there, or leave more room and volume for the way to a feeder.';
  return { figures, unmet: [sentence] };
}
