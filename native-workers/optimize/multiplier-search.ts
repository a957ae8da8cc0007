/** Finding the multiplier at which a step reaches its volume. */

/** The logarithms between which it is sought, and the first stride away from the guess. Each further one is twice as long. */
const SEARCH = { least: -10, most: 5, stride: 0.5 };
/** It ends at this share of the volume, or after so many rounds. */
const [CLOSE, ROUNDS] = [5e-5, 12];

/** Where a falling function crosses zero. That is also the last multiplier that it was called with. */
export function findMultiplier(excess: (multiplier: number) => number, guess: number): number {
  let [low, high] = [-Infinity, Infinity];
  let [atLow, atHigh, lastSign] = [0, 0, 0];
  for (let round = 0, at = Math.log(guess), stride = SEARCH.stride; ; round++, stride *= 2) {
    const value = excess(Math.exp(at));
    const isAtEnd = value > 0 ? at >= SEARCH.most : at <= SEARCH.least;
    if (round === ROUNDS || Math.abs(value) < CLOSE || isAtEnd) return Math.exp(at);
    // The end that stays twice counts half (the Illinois rule).
    const kept = Math.sign(value) === lastSign ? 0.5 : 1;
    if (value > 0) [low, atLow, atHigh] = [at, value, kept * atHigh];
    else [high, atHigh, atLow] = [at, value, kept * atLow];
    lastSign = Math.sign(value);
    at = Number.isFinite(high - low)
      ? low + ((high - low) * atLow) / (atLow - atHigh)
      : Math.max(SEARCH.least, Math.min(SEARCH.most, at + lastSign * stride));
  }
}
