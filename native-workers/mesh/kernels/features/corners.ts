/** The step of the feature pass that takes a vertex to each corner of the part. */
import { COINCIDENT, ON_CORNER, ON_DOMAIN, ON_SEAM } from '../constants';
import { nodeKey } from '../scene';
import { startOf } from './crease-query';
import { ON_CURVE } from './crossings';
import { cornerAfter, facesAt, firstCorner, flagsOf, positionOf } from './editable-tet-mesh';
import { move } from './editor';
import { freeDistance, shows } from './field';
import { find, readSpace, readVertex } from './step-cache';
import { NO_LIST, takeBytes, takeList } from '../list';
import { Target } from './target';

/** How many of the nearest vertices are tried. */
const TRIES = 4;

let corner = changetype<Target>(0);
let near = NO_LIST;

export function startCorners(): void {
  corner = changetype<Target>(takeBytes(offsetof<Target>()));
  near = takeList(8 * 5 * 5 * 8);
}

/** A site is a corner of the CAD model, or the start of a `segment` of a crease that the free surface may cut. */
export function snapSite(site: Target): void {
  corner.take(site).segment = -1;
  if (site.segment >= 0) {
    const next = startOf(site.segment + 1);
    const start = freeDistance(site) - COINCIDENT,
      end = freeDistance(next) - COINCIDENT;
    if (start * end >= 0) return;
    corner.between(site, next, start / (start - end));
  } else if (!shows(site, (site.flags & ON_DOMAIN) != 0)) return;

  listSurfaceNear();
  for (let i = 0; i < near.length; i++)
    if (flagsOf(near.get(i)) & ON_CORNER && distanceOf(near.get(i)) < 5 * ON_CURVE) return;
  near.sortBy(distanceOf);
  for (let i = 0, tries = 0; i < near.length && tries < TRIES; i++) {
    if (flagsOf(near.get(i)) & ON_CORNER || !hasOpenFace(near.get(i))) continue;
    if (move(near.get(i), corner, true)) return;
    tries++;
  }
}

function distanceOf(vertex: i32): f64 {
  return positionOf(vertex).distance(corner);
}

function hasOpenFace(vertex: i32): bool {
  for (let c = firstCorner(vertex); c >= 0; c = cornerAfter(c)) if (facesAt(c)) return true;
  return false;
}

function listSurfaceNear(): void {
  const i0 = i32(2 * corner.x + 0.5),
    j0 = i32(2 * corner.y + 0.5),
    k0 = i32(2 * corner.z + 0.5);
  near.clear();
  // A block's surface vertices have their nodes up to a cell outside it.
  readSpace(corner, 3.5);
  for (let k = k0 - 4; k <= k0 + 3; k++) {
    for (let j = j0 - 4 + ((j0 ^ k) & 1); j <= j0 + 4; j += 2) {
      for (let i = i0 - 4 + ((i0 ^ k) & 1); i <= i0 + 4; i += 2) {
        for (let slot = 0, key = nodeKey(i, j, k); key >= 0 && slot < 8; slot++) {
          const vertex = find(key + slot);
          if (vertex < 0 || !(flagsOf(vertex) & ON_SEAM)) continue;
          readVertex(vertex);
          if (distanceOf(vertex) < 1.6) near.push(vertex);
        }
      }
    }
  }
}
