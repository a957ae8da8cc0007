/**
 * The hot loops, in AssemblyScript. A kernel works on the items `from` to `to` and takes arrays as addresses
 * in the shared memory. None allocates, and the variables of a module belong to one thread. Whatever is summed is
 * summed for each chunk, and the chunks are fixed by the problem, so results do not depend on the number of threads.
 */
export { fillBytes, setThread } from '../runtime/kernels/memory';
export { queryClosest } from '../geometry/kernels/closest';
export { queryCast } from '../geometry/kernels/ray-cast';
export { elementQuality } from '../mesh/kernels/quality';
export * from '../linalg/kernels/pattern';
export * from '../fem/kernels/linear-element';
export * from '../fem/kernels/quadratic-element';
export * from '../fem/kernels/quadratic-forces';
export * from '../fem/kernels/quadratic-recovery';
export * from '../fem/kernels/sums';
export * from '../linalg/kernels/krylov';
export * from '../linalg/kernels/blocks';
export * from '../linalg/kernels/smoother';
export * from '../linalg/kernels/sweeps';
export * from '../linalg/kernels/aggregation';
export * from '../linalg/kernels/galerkin';
export * from '../linalg/kernels/dense';
export { findDoubtful } from '../mesh/kernels/jacobian';
export { measureElements } from '../mesh/kernels/angles';
export { findStuffed, headOf, listFan, markChanged } from '../mesh/kernels/features/editable-tet-mesh';
export { leastQuality, starPenalty } from '../mesh/kernels/features/star-quality';
export * from '../mesh/kernels/features/pass';
export * from '../mesh/kernels/features/surface-points';
export { addCells } from '../mesh/kernels/adapt/cells';
export * from '../mesh/kernels/adapt/passes';
export * from '../mesh/kernels/adapt/sizes';
export * from '../mesh/kernels/blocks';
export * from '../levelset/kernels/distances';
export { packBricks, redistanceBricks, smoothBricks, unpackBricks } from '../levelset/kernels/band';
export * from '../levelset/kernels/band-walls';
export * from '../levelset/kernels/band-motion';
export * from '../levelset/kernels/grid';
export * from '../casting/kernels/heat';
export * from '../responses/kernels/adjoint';
export { linkBlocks, placeBlocks, unlinkBlocks } from '../mesh/kernels/shared-vertices';
export * from '../mesh/kernels/joining';
export * from '../mesh/kernels/non-manifold';
export { countOpenFaces, listBoundary, numberPieces, packElements } from '../mesh/kernels/topology';
export * from '../optimize/kernels/deposit';
export * from '../problem/kernels/patches';
export * from '../optimize/kernels/warm-start';
