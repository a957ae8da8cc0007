import { expect, test } from 'vitest';
import { readLoadTable } from './load-table.ts';

const read = (content: string | Uint8Array) => readLoadTable('loads.csv', content, ['hub', 'Öse']);
const CLEAN =
  'case,patch,fx,fy,fz,my,weight\nbrake,hub,-4500,0,1250.5,0,2\nbrake,Öse,0,300,0,12000,\nkerb,hub,0,0,9000,0,\n';
const cases = [
  {
    name: 'brake',
    weight: 2,
    loads: [
      { patch: 'hub', force: [-4500, 0, 1250.5] },
      { patch: 'Öse', force: [0, 300, 0] },
      { patch: 'Öse', moment: [0, 12000, 0] },
    ],
  },
  { name: 'kerb', loads: [{ patch: 'hub', force: [0, 0, 9000] }] },
];
const german = CLEAN.replaceAll(',', ';').replaceAll('.', ',');

test.each<[string, string | Uint8Array]>([
  ['as it is', CLEAN],
  ['with semicolons and decimal commas', german],
  ['in Windows-1252 with CRLF', Buffer.from(german.replaceAll('\n', '\r\n'), 'latin1')],
  ['in Mac Roman with CR', Buffer.from(CLEAN.replaceAll('\n', '\r').replace('Ö', '\x85'), 'latin1')],
  ['as UTF-16 with tabs', Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['with a byte-order mark and a line that names the separator', Buffer.from(`\uFEFFsep=;\n${german}`)],
  ['with every cell in quotes', german.replace(/[^;\n]+/g, '"$&"').replaceAll(';', ',')],
  [
    'under a title, with blank rows',
    `Loads, rev. 3 (Fx to the front),,\n,,\n${CLEAN.replace('\nkerb', '\n,,,,,,\nkerb')}\n\n`,
  ],
  [
    'with thousands marked',
    german
      .replace('-4500', '-4.500')
      .replace('1250,5', '1.250,5')
      .replace('12000', '12\u00a0000')
      .replace('9000', "9'000"),
  ],
  ['with commas for thousands', CLEAN.replace('-4500', '"(4,500)"').replace('12000', '"12,000"')],
  ['with exponents and a true minus', CLEAN.replace('-4500', '−4.5E+03')],
  [
    'with units, other names, another order, merged cells and remarks',
    'No.|Patch|Load case|Fz [kN]|F_y (N)|Fx in kN|My/Nm|Weight|Remark\n1|hub|brake|1.2505|-|-4.5||2|worst\n2|Öse|||0.3 kN||12||\n3|hub|kerb|9|||||',
  ],
  [
    'with a row of units',
    'case;patch;Fx;Fy;Fz;My;weight\n;;[kN];N;kN;N·m;-\nbrake;hub;-4,5;0;1,2505;0;2\nbrake;Öse;0;300;0;12;\nkerb;hub;0;0;9;0;',
  ],
])('a table %s gives the same cases', (_, content) => expect(read(content)).toEqual(cases));

test.each([
  ['case;patch;fx;fy;fz\na;hub;1,500;0;0', 'row 2, column "fx": "1,500" could mean 1500 or 1.5'],
  ['case;patch;fx;fy;fz\na;hub;1.500;0;0', 'row 2, column "fx": "1.500" could mean 1500 or 1.5'],
  [
    'case;patch;fx;fy;fz\na;hub;1,5;2.5;0',
    'row 2, column "fy": "2.5" is not a number with the decimal comma',
  ],
  [
    'case,patch,fx,fy,fz\na,hub,1,5,0,0',
    'row 2, column 6: "0" has no heading. A number with a decimal comma needs quotes',
  ],
  ['Title\ncase,patch,fx,fy,fz\na,hub,1,#REF!,0', 'row 3, column "fy": "#REF!" is not a number'],
  ['case,patch,fx,fy,fz\na,hbu,1,0,0', 'row 2, column "patch": unknown patch "hbu". Did you mean "hub"?'],
  ['case,patch,fx,fy,fz\na,hub,1,0', 'row 2, column "fz": the row ends before this column'],
  ['case,patch,fx [MPa],fy,fz\na,hub,1,0,0', 'row 2, column "fx [MPa]": “MPa” is not a unit here'],
  ['case,patch,fx,fy,fz,mzz\na,hub,1,0,0,5', 'row 2, column "mzz": this column is not known'],
  [
    'case,patch,fx,fy,fz,weight\na,hub,1,0,0,1\na,Öse,1,0,0,2',
    'row 3, column "weight": load case "a" has the weight 1',
  ],
  ['case,patch,fx,fy,fz\nKerb,hub,1,0,0\nkerb.,Öse,1,0,0', 'row 3, column "case": "kerb." is nearly "Kerb"'],
  ['case,patch,fx,fy,fz\n# A remark\n#1,hub,1,0,0', 'row 3: "#1" could start a remark or a load'],
  ['case,patch,fx,fz\na,hub,1,0', 'row 1: there is no column "fy"'],
  ['case,patch,fx,fy,fz', 'there is no load below'],
  ['', 'no row names the columns'],
])('%j is refused', (content, cause) => expect(() => read(content)).toThrow(cause));
