import { Zip, ZipDeflate } from 'fflate';
import { boundaryOf, type Solid } from './boundary.ts';
import { type Chunks, lines, xmlText } from './chunks.ts';

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const MODEL_PATH = '3D/3dmodel.model';

const CONTENT_TYPES = `${XML}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
`;

const RELATIONSHIPS = `${XML}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rel0" Target="/${MODEL_PATH}" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
`;

function* model(mesh: Solid): Generator<string> {
  const { positions: p, triangles: t } = boundaryOf(mesh);
  yield `${XML}<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Fettle</metadata>
<resources>
<object id="1" type="model" name="${xmlText(mesh.name)}">
<mesh>
<vertices>
`;
  yield* lines(p.length / 3, (i) => `<vertex x="${p[3 * i]}" y="${p[3 * i + 1]}" z="${p[3 * i + 2]}"/>`);
  yield '</vertices>\n<triangles>\n';
  yield* lines(t.length / 3, (i) => `<triangle v1="${t[3 * i]}" v2="${t[3 * i + 1]}" v3="${t[3 * i + 2]}"/>`);
  yield '</triangles>\n</mesh>\n</object>\n</resources>\n<build><item objectid="1"/></build>\n</model>\n';
}

export function* write3mf(mesh: Solid): Chunks {
  const packed: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    packed.push(bytes);
  });
  const parts = {
    '[Content_Types].xml': [CONTENT_TYPES],
    '_rels/.rels': [RELATIONSHIPS],
    [MODEL_PATH]: model(mesh),
  };
  for (const [path, texts] of Object.entries(parts)) {
    const entry = new ZipDeflate(path, { level: 4 });
    zip.add(entry);
    for (const text of texts) {
      entry.push(Buffer.from(text));
      yield* packed.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* packed;
}
