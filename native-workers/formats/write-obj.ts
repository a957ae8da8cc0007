import { boundaryOf, type Solid } from './boundary.ts';
import { type Chunks, lines, nodeList, oneLine, pointText } from './chunks.ts';

export function* writeObj(mesh: Solid): Chunks {
  const { positions, triangles } = boundaryOf(mesh);
  // A backslash would join the next line to the name, and a hash would start a comment.
  yield `# Fettle, mm\no ${oneLine(mesh.name).replace(/[\s\\#]/g, '_')}\n`;
  yield* lines(positions.length / 3, (v) => `v ${pointText(positions, v)}`);
  yield* lines(triangles.length / 3, (t) => `f ${nodeList(triangles, 3, t, ' ')}`);
}
