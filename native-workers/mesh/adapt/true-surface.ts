/** The surface that the vertices of an edited mesh are put on. Lengths are in cells. */
import { pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { CurvedTriangles } from '../../geometry/curved-triangles.ts';
import { buildTriangleTree, TreeQuery } from '../../geometry/triangle-tree.ts';
import type { CurvedMesh } from '../curving.ts';
import { ON_DOMAIN, ON_SEAM } from '../kernels/constants.ts';
import type { Scene } from '../scene.ts';

/** The most by which a CAD file's facets are rounded. A node is still found on its patch from twice as far. */
export const MOST_BULGE = 0.012;

export interface SurfaceInput {
  /** For each triangle of the domain a number that changes at patch borders. */
  labels: Int32Array;
  /** The domain's `smoothBulges`. Fine elements on its facets would have a false peak at each of their edges. */
  bulges?: Float64Array;
  /** The mesh whose boundary stands for all that is not the domain's: the level set, and kept and start shapes. */
  first?: CurvedMesh;
}

export class TrueSurface {
  readonly creases: TreeQuery;
  private readonly model: CurvedTriangles;
  private readonly free: CurvedTriangles | undefined;
  private readonly labels: Int32Array;

  constructor(scene: Scene, { labels, bulges, first }: SurfaceInput) {
    this.creases = new TreeQuery(scene.creases.tree);
    this.model = new CurvedTriangles(scene.domain.tree, bulges);
    this.free = first && boundaryOf(first);
    this.labels = labels;
  }

  /** The surface under vertices that have these flags in common. */
  under(flags: number): CurvedTriangles | undefined {
    return (flags & ON_SEAM) === ON_DOMAIN ? this.model : this.free;
  }

  /** The point of a crease that the last query of `creases` found, on the smooth surface if that is the domain's. */
  onCrease(flags: number): Vec3 {
    const point = pointAt(this.creases.point, 0);
    return flags & ON_DOMAIN && this.model.closest(...point, MOST_BULGE) < MOST_BULGE
      ? this.model.lifted()
      : point;
  }

  /** A number that is the same for points in the same patches. */
  labelAt(point: Vec3, flags: number): number {
    if (!(flags & ON_DOMAIN)) return 0;
    this.model.closest(...point);
    return this.labels[this.model.triangle];
  }
}

function boundaryOf({ positions, boundary }: CurvedMesh): CurvedTriangles {
  const corners = boundary.filter((_, place) => place % 6 < 3);
  const bulges = new Float64Array(3 * corners.length).map((_, i) => {
    const [first, k] = [6 * Math.floor(i / 9), Math.floor(i / 3) % 3];
    const at = (place: number): number => positions[3 * boundary[first + place] + (i % 3)];
    return at(3 + k) - (at(k) + at((k + 1) % 3)) / 2;
  });
  return new CurvedTriangles(buildTriangleTree(positions, corners), bulges);
}
