/** Draft angles and the parting line. */
import type { Draw, DraftFigures } from '../../../src-shared/casting-results.ts';
import { dot, pointAt, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { centroidOf, cornersOf } from '../../geometry/measure.ts';
import { nextEdge, triangleOf, twinsOf } from '../../geometry/topology.ts';
import { type CastingSkin, riseOf } from './skin.ts';

/** Degrees by which a face may fall short of the draft. */
export const DRAFT_TOLERANCE = 0.5;
/** A face that rises or falls by less than this is upright. */
const UPRIGHT = 1e-3;

/** 1 for each triangle that needs no draft: the machined ones, and those on a single mould's parting face. */
export function exemptFromDraft(skin: CastingSkin, { direction, mould }: Draw): Uint8Array {
  return skin.machined.map((machined, t) => {
    if (machined || mould === 'split' || skin.under[t] < 0) return machined;
    return +(dot(skin.domainQuery.normal(skin.under[t]), direction) < -UPRIGHT);
  });
}

function draftOf(skin: CastingSkin, t: number, { direction, mould }: Draw): number {
  const angle = (Math.asin(Math.max(-1, Math.min(1, riseOf(skin, t, direction)))) * 180) / Math.PI;
  return mould === 'split' ? Math.abs(angle) : angle;
}

export function measureDraft(
  skin: CastingSkin,
  draw: Draw,
  exempt: Uint8Array,
  required?: number,
): DraftFigures {
  if (required === undefined) return { shortShare: 0 };
  let [total, short] = [0, 0];
  let worst = { triangle: -1, lack: 0 };
  skin.areas.forEach((area, triangle) => {
    if (exempt[triangle]) return;
    total += area;
    const missing = required - draftOf(skin, triangle, draw);
    if (missing <= DRAFT_TOLERANCE + 1e-9) return;
    short += area;
    if (area * missing > worst.lack) worst = { triangle, lack: area * missing };
  });
  if (!short) return { shortShare: 0 };
  const position = centroidOf(cornersOf(skin, worst.triangle));
  return { shortShare: short / total, worst: { position, angle: draftOf(skin, worst.triangle, draw) } };
}

/** At each vertex the least draft of its triangles, leaving out the exempt ones. */
export function draftMap(skin: CastingSkin, draw: Draw, exempt: Uint8Array): Float32Array {
  const map = new Float32Array(skin.nodes.length).fill(90);
  skin.triangles.forEach((vertex, corner) => {
    const t = triangleOf(corner);
    if (!exempt[t]) map[vertex] = Math.min(map[vertex], draftOf(skin, t, draw));
  });
  return map;
}

/** The edges where the surface turns from looking along the draw to against it. Upright walls go with the former. */
export function partingLine(skin: CastingSkin, { direction }: Draw, origin: Vec3): Float32Array {
  const { triangles, positions, machined } = skin;
  const lower = (t: number): boolean => riseOf(skin, t, direction) < -UPRIGHT;
  const ends: number[] = [];
  twinsOf(triangles).forEach((twin, edge) => {
    const [s, t] = [triangleOf(edge), triangleOf(twin)];
    if (twin < edge || lower(s) === lower(t)) return;
    const across = pointAt(positions, triangles[nextEdge(nextEdge(twin))]);
    const [a, b] = [edge, nextEdge(edge)].map((corner) => pointAt(positions, triangles[corner]));
    // A hollow between machined faces is the side of a cored hole, which the mould halves do not form.
    if (machined[s] && machined[t] && dot(subtract(across, a), pointAt(skin.normals, s)) > 0) return;
    ends.push(...subtract(a, origin), ...subtract(b, origin));
  });
  return Float32Array.from(ends);
}
