/** Whether a foundry can mould a part, measured on its triangle surface. */
import type { CastabilityMaps, CastabilityReport, Draw } from '../../../src-shared/casting-results.ts';
import type { Casting, Study } from '../../../src-shared/study.ts';
import { add, boundsOf, normalize, scale } from '../../../src-shared/vector.ts';
import { enclosedVolume } from '../../geometry/measure.ts';
import { membersOf, regionsOf, triangleOf, twinsOf } from '../../geometry/topology.ts';
import type { Model } from '../../model/model.ts';
import { describePlace } from '../../problem/describe.ts';
import type { PartMesh } from '../../records.ts';
import { DRAFT_TOLERANCE, draftMap, exemptFromDraft, measureDraft } from './draft.ts';
import { type CastingSkin, castingSkin, vertexNormals } from './skin.ts';
import { flattestParting, measureUndercut, suggestDraw, undercutMap } from './undercut.ts';
import { measureWalls, wallMap } from './walls.ts';
import { findWindows } from './windows.ts';

/** A constraint is met if the share that breaks it is below this. */
const ALLOWED = { undercut: 0.002, draft: 0.05, thin: 0.005, thick: 0.005 };

const ANY_DRAW: Draw = { direction: [0, 0, 1], mould: 'split' };

export type Measured = Omit<CastabilityReport, 'suggestedDraw'>;

export function checkCastability(model: Model, mesh: PartMesh): CastabilityReport {
  return checkSkin(castingSkin(model, mesh), model.study.casting);
}

export function checkSkin(skin: CastingSkin, casting: Study['casting']): CastabilityReport {
  const given = casting?.draw && drawOf(skin, casting.draw);
  const suggestedDraw = suggestDraw(skin, given);
  const draw: Draw = given ?? { direction: suggestedDraw.direction, mould: 'split' };
  return { ...measure(skin, casting, draw), suggestedDraw };
}

/** Against the study's limits alone, which saves the search for the best draw. */
export function checkLimits(skin: CastingSkin, casting: Casting): Measured {
  return measure(skin, casting, casting.draw ? drawOf(skin, casting.draw) : ANY_DRAW);
}

function measure(skin: CastingSkin, casting: Study['casting'], draw: Draw): Measured {
  const exempt = exemptFromDraft(skin, draw);
  const area = skin.areas.reduce((sum, one, t) => sum + one * (exempt[t] - skin.machined[t]), 0);
  const report: Measured = {
    draw,
    undercut: measureUndercut(skin, draw),
    draft: measureDraft(skin, draw, exempt, casting?.draftAngle),
    walls: measureWalls(skin, casting?.minWall, casting?.maxWall),
    ...findShells(skin),
    ...(casting?.throughHoles === false && { throughHoles: findWindows(skin, draw.direction) }),
    exempt: [
      ...skin.exempt,
      ...(area ? [{ kind: 'parting face' as const, name: 'underside of the design space', area }] : []),
    ],
    unmet: [],
  };
  return casting ? { ...report, unmet: unmetConstraints(report, casting) } : report;
}

export function drawOf(skin: CastingSkin, { mould, parting, ...given }: NonNullable<Casting['draw']>): Draw {
  const direction = normalize(given.direction);
  if (!parting) return { direction, mould };
  return { direction, mould, parting: parting === 'flat' ? flattestParting(skin, direction) : parting };
}

export function castabilityMaps(skin: CastingSkin, { draw, walls }: CastabilityReport): CastabilityMaps {
  const normals = vertexNormals(skin);
  const triangles = exemptFromDraft(skin, draw);
  const exempt = new Uint8Array(skin.nodes.length).fill(1);
  skin.triangles.forEach((vertex, corner) => (exempt[vertex] &= triangles[triangleOf(corner)]));
  return {
    undercut: undercutMap(skin, draw, normals, exempt),
    draft: draftMap(skin, draw, triangles),
    wall: wallMap(skin, normals, walls.greatest.thickness),
    exempt,
  };
}

/** A shell that looks inward bounds a void. */
function findShells({ positions, triangles }: CastingSkin): Pick<CastabilityReport, 'pieces' | 'voids'> {
  const shells = membersOf(regionsOf(twinsOf(triangles))).map((members) => {
    const corners = members.flatMap((t) => [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]]);
    return { corners, volume: enclosedVolume({ positions, triangles: corners }) };
  });
  const voids = shells
    .filter(({ volume }) => volume < 0)
    .sort((a, b) => a.volume - b.volume)
    .map(({ corners, volume }) => {
      const { min, max } = boundsOf(corners.flatMap((v) => [...positions.subarray(3 * v, 3 * v + 3)]));
      return { position: scale(add(min, max), 0.5), volume: -volume };
    });
  return { pieces: shells.length - voids.length, voids };
}

/** What breaks each limit, as a multiple of what is allowed. From 1 on it is not met. */
export const shortfallsOf = (
  { undercut, draft, walls, throughHoles = [] }: Measured,
  casting: Casting,
): Record<keyof typeof ALLOWED | 'throughHoles', number> => ({
  undercut: casting.draw ? undercut.share / ALLOWED.undercut : 0,
  draft: draft.shortShare / ALLOWED.draft,
  thin: (walls.thin?.share ?? 0) / ALLOWED.thin,
  thick: (walls.thickShare ?? 0) / ALLOWED.thick,
  throughHoles: throughHoles.length,
});

function unmetConstraints(measured: Measured, casting: Casting): string[] {
  const { undercut, draft, walls, voids, throughHoles: [window] = [] } = measured;
  const shortfalls = shortfallsOf(measured, casting);
  const round = (value: number): number => +value.toPrecision(3);
  const over = (share: number, allowed: number, whole: string): string =>
    `${round(100 * share)}% of the ${whole} (it must be under ${100 * allowed}%)`;
  const { least, greatest, thin, thickShare = 0 } = walls;
  const unmet: string[] = [];
  if (voids.length) {
    const count = voids.length === 1 ? 'a void' : `${voids.length} voids, the largest`;
    unmet.push(
      `The part encloses ${count} of ${round(voids[0].volume)} mm³ at ${describePlace(voids[0].position)}.`,
    );
  }
  if (undercut.worst && shortfalls.undercut >= 1) {
    unmet.push(
      `Undercuts come to ${over(undercut.share, ALLOWED.undercut, 'volume')}; ` +
        `the deepest is ${round(undercut.worst.depth)} mm, at ${describePlace(undercut.worst.position)}. ` +
        'Change the draw, or name the faces there in casting.machined.',
    );
  }
  if (window) {
    unmet.push(
      `A hole of ${round(window.area)} mm² passes through the part at ${describePlace(window.position)}. ` +
        'Choose a smaller mesh size or a flat parting, or allow casting.throughHoles.',
    );
  }
  if (draft.worst && shortfalls.draft >= 1) {
    unmet.push(
      `${over(draft.shortShare, ALLOWED.draft, 'cast area')} is more than ${DRAFT_TOLERANCE}° short of the draft of ${casting.draftAngle}°; ` +
        `at ${describePlace(draft.worst.position)} the draft is ${+draft.worst.angle.toFixed(1)}°. ` +
        'Name an upright face in casting.machined, keep less beside it, or choose a smaller mesh size.',
    );
  }
  if (thin && shortfalls.thin >= 1) {
    unmet.push(
      `${over(thin.share, ALLOWED.thin, 'volume')} is thinner than ${+(casting.minWall ?? 0).toPrecision(6)} mm, most of all near ${describePlace(thin.position ?? least.position)}; ` +
        `the least wall is ${round(least.thickness)} mm, at ${describePlace(least.position)}. ` +
        'Thicken the design space or the kept layer there, or lower casting.minWall.',
    );
  }
  if (shortfalls.thick >= 1) {
    unmet.push(
      `${over(thickShare, ALLOWED.thick, 'volume')} is the core of walls thicker than ${+(casting.maxWall ?? 0).toPrecision(6)} mm; ` +
        `the greatest is ${round(greatest.thickness)} mm, at ${describePlace(greatest.position)}. ` +
        'Ask for less volume, keep less there, or raise casting.maxWall.',
    );
  }
  return unmet;
}
