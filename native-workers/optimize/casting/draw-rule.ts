/**
 * Draw and draft as a condition on each line of samples along the draw: going away from the parting surface, the
 * level set rises by at least the sine of the draft angle. Then each line meets the part once, and every wall leans.
 */
import type { Blocks } from '../../levelset/band.ts';
import { combine, type LevelSet } from '../../levelset/level-set.ts';
import type { Singles } from '../../runtime/heap.ts';
import type { Pool } from '../../runtime/pool.ts';
import type { ShapeRule, Workspace } from '../rules.ts';
import { type HalfLineWork, halfLinesTask, type LatticeDraw, type Lines, linesOf } from './draw-lines.ts';
import { lateralDistance } from './lateral.ts';
import { flatParting, smoothParting, spansOf } from './parting.ts';
import { closeWindows } from './webs.ts';

export interface DrawOptions {
  /** Of a flat parting: its position along the draw, in cells. */
  plane?: number | 'flat';
  /** The thickness in cells of the web that takes the place of each window. */
  web?: number;
  /** The kept solids. The level set stays inside them, but must be as wide as they are on its way to the parting. */
  bodies?: LevelSet[];
}

/** In samples. */
const PARTING_BLUR = 4;
const CHUNK = 512;

/** The fields that it is given must be on the pool's heap. Its floor never changes. */
export class DrawRule implements ShapeRule {
  private readonly pool: Pool;
  private readonly layout: Blocks;
  private readonly lines: Lines;
  private readonly options: DrawOptions;
  private walls: Float32Array | undefined;
  private bodies: Float32Array | undefined;
  private kept: { of: object; distances: Float32Array } | undefined;

  constructor(pool: Pool, layout: Blocks, draw: LatticeDraw, options: DrawOptions = {}) {
    this.pool = pool;
    this.layout = layout;
    this.lines = pool.pin(linesOf(layout, draw));
    this.options = { ...options };
  }

  /** Places a flat parting by all that the part may fill. Returns its place. */
  placePlane(space: Workspace): number {
    const { pool, lines, options } = this;
    const { domain, floor, ceiling } = space;
    const work = { lines, field: floor, domain, floor, ceiling };
    return (options.plane = pool.heap.scope(() => flatParting(lines, spansOf(pool, work))) / 2);
  }

  guideHoles(space: Workspace, field: Singles, gradient: Singles): void {
    this.treatLines(space, field, { gradient, fits: false });
  }

  enforce(space: Workspace, field: Singles, first = false): void {
    if (this.kept?.of !== space.kept) this.kept = { of: space.kept, distances: this.lateral(space.ceiling) };
    const walls = first ? this.lateral(field) : (this.walls ??= this.lateral(space.floor));
    const { bodies } = this.options;
    if (bodies?.length)
      this.bodies ??= this.lateral(space.band.unpack(bodies.reduce((a, b) => combine(a, b, Math.min))));
    this.treatLines(space, field, { walls, kept: this.kept.distances, bodies: this.bodies, fits: !first });
  }

  /** Cuts from a field all that cannot be drawn, whatever is kept. What is kept still draws the parting to itself. */
  cut(space: Workspace, field: Singles): void {
    const ceiling = space.band.allocate().fill(Infinity);
    this.treatLines(space, field, { walls: this.lateral(field), ceiling, fits: false });
  }

  private lateral(field: Singles): Float32Array {
    return lateralDistance(this.pool, this.layout, this.lines.draw.axis, field);
  }

  private treatLines(
    { domain, floor, ceiling }: Workspace,
    field: Singles,
    how: Partial<HalfLineWork> & Pick<HalfLineWork, 'fits'>,
  ): void {
    const { pool, lines } = this;
    const { plane, web } = this.options;
    pool.heap.scope(() => {
      const work = { lines, field, domain, floor, ceiling };
      const spans = (web || (!lines.draw.sense && plane === undefined)) && spansOf(pool, work);
      const parting = lines.draw.sense
        ? undefined
        : spans && plane === undefined
          ? smoothParting(lines, spans, PARTING_BLUR)
          : pool.heap.doubles(lines.width * lines.height).fill(2 * Number(plane));
      if (spans && web && !how.gradient) closeWindows(work, spans.thickness, parting, web);
      pool.task(
        halfLinesTask,
        { ...work, parting, isFlat: plane !== undefined, ...how },
        lines.places.length,
        CHUNK,
      );
    });
  }
}
