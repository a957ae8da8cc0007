/**
 * The hot loops, in AssemblyScript. A kernel works on the items `from` to `to` and takes arrays as addresses
 * in the shared memory. None allocates, and the variables of a module belong to one thread. Whatever is summed is
 * summed for each chunk, and the chunks are fixed by the problem, so results do not depend on the number of threads.
 */
export { fillBytes, setThread } from './memory';
export { setWorkspace } from './mesh/workspace';
export * from './pattern';
export * from './linear-element';
export * from './quadratic-element';
export * from './krylov';
export * from './smoother';
export * from './aggregation';
export * from './galerkin';
export * from './dense';
export { measureElements } from './mesh/angles';
export { findStuffed, headOf, listFan, markChanged } from './features/draft';
export { leastQuality, starPenalty } from './features/star-quality';
export * from './features/pass';
export * from './features/surface-points';
export * from './mesh/blocks';
export * from './mesh/distances';
export { packBricks, redistanceBricks, smoothBricks, unpackBricks } from './band';
export * from './band-walls';
export * from './band-motion';
export * from './heat';
export * from './adjoint';
export { linkBlocks, placeBlocks, unlinkBlocks } from './mesh/holders';
export * from './mesh/joining';
export * from './mesh/irregular';
export { countOpenFaces, listBoundary, numberPieces, packElements } from './mesh/topology';
export * from './deposit';
export * from './patches';
export * from './warm-start';
