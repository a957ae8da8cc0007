/** Freezing and cooling of a part in its mould, from a full mould at the pouring temperature. */
import { MISSING_THERMAL_DATA, type Process } from '../../../src-shared/casting.ts';
import { studyError } from '../../../src-shared/errors.ts';
import type { Material, Thermal } from '../../../src-shared/materials.ts';
import { forEachGaussPoint, type SolidMesh } from '../../fem/element-gradients.ts';
import { ConvergenceError } from '../../linalg/conjugate-gradients.ts';
import type { PartMesh } from '../../records.ts';
import type { Pool } from '../../runtime/pool.ts';
import { Conduction } from './conduction.ts';
import { Cooling } from './cooling.ts';
import { findHotSpots, type IsolatedPool } from './hot-spots.ts';
import { contactAreas } from './mould.ts';

/** A linear mesh. The triangles of `boundary` touch the mould, and any others are insulated. */
export type ThermalMesh = SolidMesh & Pick<PartMesh, 'boundary' | 'material'>;

/** Metal that is not meshed, such as a feeder. It is shared among the `nodes` that it covers, and is at their temperature. */
export interface Lump {
  nodes: number[];
  volume: number;
  /** Of all its surface, with that on the nodes. */
  area: number;
}

/** The arrays run over the nodes. */
export interface Solidification {
  /** When each node passes the solidus. */
  freezeTimes: Float64Array;
  /** °C, at the moment when the hottest node passes the lock temperature. */
  lockedTemperatures: Float64Array;
  /** Without the lumps. */
  volumes: Float64Array;
  /** Each node's neighbours and itself. */
  graph: { starts: Int32Array; columns: Int32Array };
  /** G/√Ṫ in √(K·s)/mm, a tenth of the freezing range above the solidus. */
  niyama(): Float64Array;
  hotSpots(lasting?: number): IsolatedPool[];
  steps: number;
  energyError: number;
}

/** The share of the heat of freezing that the liquid gives up in one step. */
export const RESOLUTION = { fine: 0.025, coarse: 0.12 };
const MAX_STEPS = 20_000;

export function thermalOf({ name, thermal }: Material): Thermal {
  if (!thermal) throw studyError(['material'], `"${name}" ${MISSING_THERMAL_DATA}`);
  return thermal;
}

/** Above about 0.65 of its absolute solidus a metal creeps too fast to hold stress. A hot mould raises that. */
export function lockTemperature({ solidus }: Thermal, { mouldTemperature }: Process): number {
  return Math.max(0.65 * (solidus + 273.15) - 273.15, mouldTemperature + (solidus - mouldTemperature) / 4);
}

export function solidify(
  pool: Pool,
  mesh: ThermalMesh,
  process: Process,
  resolution: number,
  lumps: Lump[] = [],
): Solidification {
  const thermal = thermalOf(mesh.material);
  return pool.heap.scope(() => {
    const conduction = new Conduction(pool, mesh, 1e-3 * thermal.conductivity);
    const { volumes } = conduction;
    const [meshed, areas] = [volumes.slice(), contactAreas(mesh)];
    for (const lump of lumps) addLump(lump, volumes, areas);
    const cooling = new Cooling(conduction, areas, thermal, mesh.material.density, process);
    const { solidus, liquid, mushySlope } = cooling;
    const lock = Math.min(lockTemperature(thermal, process) - process.mouldTemperature, solidus);
    const [freezeTimes, pastyTimes, coolingRates] = [0, 1, 2].map(() => new Float64Array(volumes.length));
    const pasty = solidus + (liquid - solidus) / 10;
    // Errors add up over the steps, so more steps must each be solved more closely.
    const tolerance = 0.008 * resolution ** 2 * (liquid - solidus);
    let [steps, hottest, wasHottest] = [0, Infinity, Infinity];
    for (let seconds = (resolution * cooling.timeScale) / 30; hottest > lock;) {
      if (++steps > MAX_STEPS)
        throw new ConvergenceError(`The part had not cooled after ${MAX_STEPS} time steps.`);
      if (!cooling.step(seconds, tolerance)) {
        seconds /= 2;
        continue;
      }
      const { enthalpy, previous, time } = cooling;
      let [molten, squares] = [0, 0];
      [hottest, wasHottest] = [-Infinity, -Infinity];
      for (let node = 0; node < volumes.length; node++) {
        const [before, after] = [previous[node], enthalpy[node]];
        hottest = Math.max(hottest, after);
        wasHottest = Math.max(wasHottest, before);
        if (before <= solidus) continue;
        molten += volumes[node];
        squares += volumes[node] * (before - after) ** 2;
        const rate = (before - after) / seconds;
        if (after <= solidus) freezeTimes[node] = time - (solidus - after) / rate;
        if (before <= pasty || after > pasty) continue;
        pastyTimes[node] = time - (pasty - after) / rate;
        coolingRates[node] = rate / mushySlope;
      }
      const used = molten
        ? Math.sqrt(squares / molten) / (liquid - solidus)
        : (wasHottest - hottest) / (solidus - lock);
      // The last drops of liquid would otherwise ask for ever shorter steps.
      seconds = Math.min(
        2 * seconds,
        Math.max((seconds * resolution) / Math.abs(used), (resolution * time) / 2),
      );
    }
    const share = (wasHottest - lock) / (wasHottest - hottest);
    const graph = {
      ...conduction.graph,
      starts: conduction.graph.starts.slice(),
      columns: conduction.graph.columns.slice(),
    };
    return {
      freezeTimes,
      lockedTemperatures: cooling.previous.map(
        (before, node) => process.mouldTemperature + before + share * (cooling.enthalpy[node] - before),
      ),
      volumes: meshed,
      graph,
      // An isotherm passes each point at its time t, so G = Ṫ·|∇t|.
      niyama: () =>
        slopesOf(mesh, pastyTimes, meshed).map((slope, node) => slope * Math.sqrt(coolingRates[node])),
      hotSpots: (lasting) => findHotSpots(graph, mesh.positions, meshed, freezeTimes, lasting),
      steps,
      energyError: cooling.energyError,
    };
  });
}

function addLump({ nodes, volume, area }: Lump, volumes: Float64Array, areas: Float64Array): void {
  const covered = nodes.reduce((sum, node) => sum + areas[node], 0);
  for (const node of nodes) {
    const share = areas[node] / covered;
    volumes[node] += share * volume;
    areas[node] = share * (area - covered);
  }
}

/** The length of a field's gradient, as the mean over the elements round each node. */
function slopesOf(mesh: SolidMesh, field: Float64Array, volumes: Float64Array): Float64Array {
  const slopes = new Float64Array(field.length);
  forEachGaussPoint(mesh, (first, gradients, volume) => {
    const nodes = mesh.elements.subarray(first, first + 4);
    const slope = Math.hypot(
      ...[0, 1, 2].map((k) => nodes.reduce((sum, node, n) => sum + field[node] * gradients[3 * n + k], 0)),
    );
    for (const node of nodes) slopes[node] += (slope * volume) / (4 * volumes[node]);
  });
  return slopes;
}
