import { add, length, scale, type Vec3 } from '../../../src-shared/vector.ts';
import { sixVolumes } from '../../mesh/tet-mesh.ts';
import { nodesPerElement } from '../assembly.ts';
import type { Load, LoadedMesh } from './load.ts';

/** The part's own weight under the sum of some accelerations in m/s², at a density in kg/m³. */
export function accelerationLoad(accelerations: Vec3[], density: number): Load {
  /** N on each mm³. */
  const b = accelerations.reduce((sum, one) => add(sum, scale(one, 1e-9 * density)), [0, 0, 0]);
  return {
    isZero: length(b) === 0,
    addForces: (forces, part) => addBodyForce(forces, part, b),
    addSensitivity(work, _, v) {
      for (let n = 0; n < work.length; n++)
        work[n] += b[0] * v[3 * n] + b[1] * v[3 * n + 1] + b[2] * v[3 * n + 2];
    },
  };
}

function addBodyForce(forces: Float64Array, { mesh, volume }: LoadedMesh, force: Vec3): void {
  const { elements, positions } = mesh;
  const width = nodesPerElement(mesh);
  const shares = new Float64Array(positions.length / 3);
  let total = 0;
  for (let e = 0; e < elements.length; e += width) {
    const size = sixVolumes(positions, elements[e], elements[e + 1], elements[e + 2], elements[e + 3]);
    total += size;
    for (let n = 0; n < width; n++)
      shares[elements[e + n]] += size * (width === 4 ? 1 / 4 : n < 4 ? -1 / 20 : 1 / 5);
  }
  for (let i = 0; i < forces.length; i++)
    forces[i] += (force[i % 3] * shares[Math.floor(i / 3)] * volume) / total;
}
