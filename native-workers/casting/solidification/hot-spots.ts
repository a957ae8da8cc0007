import type { HotSpot } from '../../../src-shared/casting-results.ts';
import { pointAt } from '../../../src-shared/vector.ts';

/** A pool counts if it is on its own for this share of its freezing time. Shorter ones are ripples of the mesh. */
export const LASTING = 0.05;
/** A pool below this share of the part's volume is left out, unless it is the last. */
const NEGLIGIBLE = 5e-4;
/** A pool that no other parts from is measured at this share of its freezing time. */
const LATE = 0.9;

/** `node` is where it freezes last. */
export type IsolatedPool = Omit<HotSpot, 'fed'> & { node: number };

interface LiquidPool {
  last: number;
  volume: number;
  lateVolume: number;
  reported: boolean;
}

/** Melts the part again in reverse order. Each pool starts where it froze last, and is measured as it meets another. */
export function findHotSpots(
  graph: { starts: Int32Array; columns: Int32Array },
  positions: Float64Array,
  volumes: Float64Array,
  freezeTimes: Float64Array,
  lasting = LASTING,
): IsolatedPool[] {
  const order = Int32Array.from(freezeTimes.keys()).sort((a, b) => freezeTimes[b] - freezeTimes[a] || a - b);
  // A molten node points towards the last node of its pool.
  const parents = new Int32Array(order.length).fill(-1);
  const pools = new Map<number, LiquidPool>();
  const poolOf = (node: number): LiquidPool => {
    for (; parents[node] !== node; node = parents[node]) parents[node] = parents[parents[node]];
    return pools.get(node) as LiquidPool;
  };
  const spots: IsolatedPool[] = [];
  const report = (pool: LiquidPool, volume: number, isolatedAt: number): void => {
    if (!pool.reported)
      spots.push({
        position: pointAt(positions, pool.last),
        freezeTime: freezeTimes[pool.last],
        volume,
        isolatedAt,
        node: pool.last,
      });
    pool.reported = true;
  };
  for (const node of order) {
    const time = freezeTimes[node];
    let own: LiquidPool | undefined;
    for (let i = graph.starts[node]; i < graph.starts[node + 1]; i++) {
      if (parents[graph.columns[i]] < 0) continue;
      let other = poolOf(graph.columns[i]);
      own ??= other;
      if (other === own) continue;
      if (freezeTimes[other.last] > freezeTimes[own.last]) [own, other] = [other, own];
      if (time < (1 - lasting) * freezeTimes[other.last]) {
        report(other, other.volume, time);
        report(own, own.volume, time);
      }
      parents[other.last] = own.last;
      own.volume += other.volume;
      pools.delete(other.last);
    }
    if (!own) pools.set(node, (own = { last: node, volume: 0, lateVolume: 0, reported: false }));
    parents[node] = own.last;
    own.volume += volumes[node];
    if (time >= LATE * freezeTimes[own.last]) own.lateVolume = own.volume;
  }
  for (const pool of pools.values()) report(pool, pool.lateVolume, LATE * freezeTimes[pool.last]);
  const least = NEGLIGIBLE * volumes.reduce((sum, one) => sum + one);
  return spots.sort((a, b) => b.freezeTime - a.freezeTime).filter(({ volume }, n) => !n || volume >= least);
}
