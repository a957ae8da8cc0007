import { z } from 'zod';
import { processNames } from './casting.ts';
import { MAX_COORDINATE } from './limits.ts';
import { materials } from './materials.ts';
import { suggest } from './suggest.ts';
import { lengthUnits, type LengthUnit } from './units.ts';
import type { Vec3 } from './vector.ts';
import { ACCURACIES, DEFAULT_ACCURACY } from './refinement.ts';

export { MAX_COORDINATE };

const unknownKey = (key: string, known: string[]): string => `unknown key "${key}". ${suggest(key, known)}`;

/** An object that refuses other keys. */
function object<Fields extends z.ZodRawShape>(fields: Fields): z.ZodObject<Fields, z.core.$strict> {
  return z.strictObject(fields, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? unknownKey(issue.keys[0], Object.keys(fields)) : undefined,
  });
}

/** A choice of objects, each told by one key of `tags`. */
function oneOf<const Options extends readonly z.ZodObject[]>(
  what: string,
  tags: string[],
  options: Options,
): z.ZodUnion<Options> {
  const known = [...new Set(options.flatMap((option) => Object.keys(option.shape)))];
  return z.union(options, {
    error: ({ input }) => {
      if (input === undefined) return undefined;
      const keys = typeof input === 'object' && input && !Array.isArray(input) ? Object.keys(input) : [];
      const stray = keys.find((key) => !known.includes(key));
      if (stray !== undefined) return unknownKey(stray, known);
      return `${what} takes exactly one of ${tags.map((tag) => `"${tag}"`).join(', ')}.`;
    },
  });
}

function triple(entry: z.ZodNumber): z.ZodType<Vec3> {
  return z.tuple([entry, entry, entry], {
    error: ({ input }) =>
      input === undefined ? undefined : 'must be three numbers, [x, y, z]. Write decimals with a point.',
  });
}

const vector = triple(z.number().min(-1e15).max(1e15));
const point = triple(z.number().min(-MAX_COORDINATE).max(MAX_COORDINATE));
const direction = vector.refine((v) => v.some((entry) => entry !== 0), 'a direction cannot be [0, 0, 0].');
const size = z.number().positive().max(MAX_COORDINATE);
const name = z.string().regex(/\S/, 'must not be empty.').max(200);
const file = z.string().min(1).describe('Path of a STEP, IGES, STL, OBJ or 3MF file, relative to the study.');
const units = z.enum(lengthUnits).optional().describe('Unit of an STL or OBJ file; mm by default.');

export type Shape =
  | { box: { min: Vec3; max: Vec3 } }
  | { cylinder: { from: Vec3; to: Vec3; radius: number } }
  | { sphere: { center: Vec3; radius: number } }
  | { file: string; units?: LengthUnit }
  | { union: Shape[] }
  | { intersection: Shape[] }
  | { difference: Shape[] };

const shapes = z.array(z.lazy((): z.ZodType<Shape> => shapeSchema));

export const shapeSchema: z.ZodType<Shape> = oneOf(
  'a shape',
  ['box', 'cylinder', 'sphere', 'file', 'union', 'intersection', 'difference'],
  [
    object({
      box: object({ min: point, max: point })
        .refine(
          ({ min, max }) => min.every((low, axis) => low < max[axis]),
          '"min" must be below "max" in x, y and z.',
        )
        .describe('`{min, max}`: two opposite corners of a box along the axes.'),
    }),
    object({
      cylinder: object({ from: point, to: point, radius: size })
        .refine(
          ({ from, to }) => from.some((start, axis) => start !== to[axis]),
          '"from" and "to" must differ.',
        )
        .describe('`{from, to, radius}`: the centres of the two ends, and the radius.'),
    }),
    object({ sphere: object({ center: point, radius: size }).describe('`{center, radius}`.') }),
    object({ file, units }),
    object({ union: shapes.min(1).describe('What lies in any of the listed shapes.') }),
    object({ intersection: shapes.min(1).describe('What lies in all of the listed shapes.') }),
    object({ difference: shapes.min(1).describe('The first listed shape without the others.') }),
  ],
).meta({ id: 'shape' });

const keep = z
  .number()
  .min(0)
  .max(MAX_COORDINATE)
  .optional()
  .describe(
    'Depth of material that stays under the patch, mm; about two cells by default, and for the lightest part no less on a finer mesh than the default. 0 on a support lets the part leave some of it.',
  );

export const patchSchema = oneOf(
  'a patch',
  ['within', 'facesWithin', 'faces', 'file'],
  [
    object({
      within: shapeSchema.describe('The surface inside or on this shape, cut at its border.'),
      facing: direction
        .optional()
        .describe('Narrows `within` to where the outward normal is within 30° of this direction.'),
      keep,
    }),
    object({ facesWithin: shapeSchema.describe('Whole faces that lie entirely inside this shape.'), keep }),
    object({
      faces: z
        .array(z.int().min(0))
        .min(1)
        .describe('Face ids, as picked in the window and listed by `inspect`.'),
      keep,
    }),
    object({
      file: file.describe('A separate triangulation of the patch, lying on the surface. It may be open.'),
      units,
      keep,
    }),
  ],
);

const patch = name.describe('Name of a patch.');

export const loadSchema = oneOf(
  'a load',
  ['force', 'pressure', 'moment', 'bearing', 'fluid', 'acceleration', 'rotation', 'temperatureChange'],
  [
    object({
      patch,
      force: vector.describe('Total force in N, spread evenly by area.'),
      at: point
        .optional()
        .describe(
          "The point at which a `force` acts, so that it brings its moment. By default the patch's centre.",
        ),
    }),
    object({
      patch,
      pressure: z.number().min(-1e15).max(1e15).describe('Pressure in MPa; positive pushes on the surface.'),
    }),
    object({ patch, moment: vector.describe("Moment in N·mm about the patch's centre.") }),
    object({ patch, bearing: vector.describe('Total force in N, pressing on the loaded half of a bore.') }),
    object({
      patch,
      fluid: object({
        density: z.number().positive().max(1e15).describe('Of the liquid, kg/m³.'),
        level: point.describe('A point of its surface.'),
        gravity: direction.optional().describe('In m/s²; `[0, 0, -9.81]` by default.'),
      }).describe('The pressure of a liquid at rest, on what is below its level.'),
    }),
    object({
      acceleration: vector.describe(
        'Body load per mass in m/s²; gravity is `[0, 0, -9.81]`. Takes no patch.',
      ),
    }),
    object({
      rotation: object({
        point: point.describe('A point on the axis.'),
        axis: direction.describe("The axis's direction."),
        rpm: z.number().min(-1e7).max(1e7).describe('Turns per minute.'),
      }).describe('The centrifugal load of steady turning. Takes no patch.'),
    }),
    object({
      temperatureChange: z
        .number()
        .min(-5000)
        .max(5000)
        .describe(
          "An even change of temperature in K, with the material's `thermal.expansion`. Takes no patch.",
        ),
    }),
  ],
);

const LETTERS = /^(?!.*(.).*\1)[xyz]{1,3}$/;
const HELD = 'must be one or more of the letters x, y and z, such as "xyz" or "z"';
const HELD_OR_GUIDED = `${HELD}; or "normal"; or a list of "radial", "axial" and "tangential".`;
const stiffness = z.number().min(0).max(1e15);

export const supportSchema = oneOf(
  'a support',
  ['fix', 'pivot', 'spring'],
  [
    object({
      patch,
      fix: z
        .union(
          [
            z.string().regex(new RegExp(`${LETTERS.source}|^normal$`), HELD_OR_GUIDED),
            z.array(z.enum(['radial', 'axial', 'tangential'])).min(1),
          ],
          { error: ({ input }) => (input === undefined ? undefined : HELD_OR_GUIDED) },
        )
        .describe(
          'The directions held at every point: any of the letters `xyz`; `"normal"` for a frictionless face; or on a bore or shaft a list of `"radial"`, `"axial"` and `"tangential"`. `["radial", "axial"]` is a hinge.',
        ),
    }),
    object({
      patch,
      pivot: z
        .string()
        .regex(LETTERS, `${HELD}.`)
        .describe(
          'Any of the letters `xyz`: holds the patch\'s mean displacement by area, and lets it turn and deform. `"xyz"` is a ball joint.',
        ),
    }),
    object({
      patch,
      spring: z
        .union(
          [
            stiffness.positive(),
            triple(stiffness).refine((k) => k.some(Boolean), 'needs a stiffness above 0.'),
          ],
          {
            error: 'must be a stiffness above 0 in N/mm, or three of them, [x, y, z].',
          },
        )
        .describe('Total stiffness in N/mm, spread by area: one number for all directions, or `[x, y, z]`.'),
    }),
  ],
).meta({ id: 'support' });

const loadCaseSchema = object({
  name: name.describe('A name that no other load case has.'),
  weight: z
    .number()
    .positive()
    .max(1e15)
    .optional()
    .describe('Factor on this case in the total compliance; 1 by default.'),
  loads: z.array(loadSchema).describe('The loads that act together.'),
  supports: z.array(supportSchema).optional().describe("Replace the study's supports in this case."),
  inertiaRelief: z
    .boolean()
    .optional()
    .describe(
      '`true`: the part accelerates in the motions that are free, and its inertia balances the loads.',
    ),
});

const temperature = z.number().gt(-273.15).max(5000);

const thermalSchema = object({
  conductivity: z.number().min(0.01).max(1e4).describe('Thermal conductivity, W/(m·K).'),
  specificHeat: z.number().min(10).max(1e5).describe('Specific heat, J/(kg·K).'),
  latentHeat: z.number().min(1).max(1e4).describe('Latent heat of freezing, kJ/kg.'),
  solidus: temperature.describe('Temperature at which freezing ends, °C.'),
  liquidus: temperature.describe('Temperature at which freezing starts, °C.'),
  expansion: z.number().min(0.01).max(1000).describe('Linear thermal expansion, 10⁻⁶/K.'),
});

const materialSchema = z.union(
  [
    z.string().meta({ examples: materials.map((material) => material.name) }),
    object({
      name: name.optional().describe('A label for reports and exports.'),
      youngsModulus: z.number().positive().max(1e15).describe("Young's modulus, MPa."),
      poissonsRatio: z.number().gt(-1).lt(0.5).describe("Poisson's ratio, below 0.5."),
      density: z.number().positive().max(1e15).describe('Density, kg/m³.'),
      yieldStrength: z
        .number()
        .positive()
        .optional()
        .describe('Yield strength, MPa. Gives the safety factor.'),
      brittle: z
        .boolean()
        .optional()
        .describe(
          '`true` judges the material by the modified Mohr rule, with three times the strength in compression.',
        ),
      thermal: thermalSchema.optional().describe('Needed to simulate solidification and residual stress.'),
    }),
  ],
  {
    error: ({ input }) =>
      input === undefined ? undefined : 'must be a library name or an object of properties.',
  },
);

const goalLimits = {
  safetyFactor: z
    .number()
    .min(0.01)
    .max(1e6)
    .optional()
    .describe('A limit, for any goal: the least ratio of yield strength to stress, in every load case.'),
  maxDisplacement: size
    .optional()
    .describe('A limit, for any goal: the most that any point may move in any load case, mm.'),
  displacements: z
    .array(
      object({
        patch,
        max: size.describe("The most that the patch's mean displacement may be, mm."),
        direction: direction.optional().describe('Limits only its part along this direction, either way.'),
        loadCase: name.optional().describe('Limits it only in the load case of this name.'),
      }),
    )
    .optional()
    .describe('Limits, for any goal, on how far patches move.'),
  minFrequency: z
    .number()
    .positive()
    .max(1e9)
    .optional()
    .describe('A limit, for any goal: the least first [natural frequency](dynamics.md), Hz.'),
  bucklingFactor: z
    .number()
    .min(0.01)
    .max(1e6)
    .optional()
    .describe(
      'A limit, for any goal: the least multiple of every load case at which the part may [buckle](dynamics.md).',
    ),
  exempt: z
    .array(z.string())
    .optional()
    .describe('Names of patches whose kept layer the safety factor leaves out. By default none.'),
};

const volumeFraction = z.number().gt(0).lt(1).describe('Target volume as a fraction of the design space.');

const goalSchema = z.union(
  [
    z.discriminatedUnion(
      'minimize',
      [
        object({
          minimize: z.literal('compliance').describe('`"compliance"`: the stiffest part of a given volume.'),
          volumeFraction,
          ...goalLimits,
        }),
        object({
          minimize: z
            .literal('mass')
            .describe('`"mass"`: the lightest part within its limits, of which it needs one.'),
          ...goalLimits,
        }),
      ],
      {
        error: ({ code }) =>
          code === 'invalid_union'
            ? 'must be "compliance" or "mass". For the highest frequency, write "maximize": "frequency".'
            : undefined,
      },
    ),
    object({
      maximize: z
        .literal('frequency')
        .describe('`"frequency"`: the highest first natural frequency at a given volume.'),
      volumeFraction,
      ...goalLimits,
    }),
  ],
  {
    error: ({ input }) =>
      input === undefined ? undefined : 'must be an object with "minimize" or "maximize".',
  },
);

const castingSchema = object({
  draw: object({
    direction: direction.describe('The direction in which the mould leaves the part.'),
    mould: z
      .enum(['single', 'split'])
      .describe(
        '`"split"`: two halves that leave in opposite directions. `"single"`: one, on the underside of the design space.',
      ),
    parting: z
      .union([point, z.literal('flat')], { error: 'must be a point, [x, y, z], or "flat".' })
      .optional()
      .describe(
        'A split mould parts on the plane through this point, square to the draw. `"flat"` lets Fettle place the plane. By default the parting follows the part.',
      ),
  })
    .optional()
    .describe('Rules out undercuts.'),
  draftAngle: z
    .number()
    .min(0)
    .max(30)
    .optional()
    .describe('The least angle between a wall and the draw, degrees.'),
  minWall: size.optional().describe('The least wall thickness, mm.'),
  maxWall: size.optional().describe('The greatest wall thickness, mm.'),
  fillet: size
    .optional()
    .describe('The least radius of the hollow and the outer edges of cast surfaces, mm.'),
  throughHoles: z
    .boolean()
    .optional()
    .describe('`false` leaves a web wherever a window would open along the draw.'),
  machined: z
    .array(z.int().min(0))
    .optional()
    .describe(
      'Ids of the faces that are machined, beside the patches. They stay exact and need no draft. By default the [proposed ones](casting.md#machined-faces).',
    ),
  stock: z
    .number()
    .min(0)
    .max(1000)
    .optional()
    .describe("Machining allowance on machined faces, mm. By default the process's."),
  shrinkage: z
    .number()
    .min(0)
    .max(0.05)
    .optional()
    .describe("Linear, as a fraction: the pattern is so much larger. By default the alloy's."),
  feeders: z
    .array(z.string())
    .optional()
    .describe('Names of the patches where feeders sit. The part must freeze towards them.'),
  process: z
    .enum(processNames)
    .optional()
    .describe(
      '`"sand"` (default) or `"die"`: the mould, the defaults of the next three keys, and the strength of some alloys.',
    ),
  pouringTemperature: temperature.optional().describe('Of the metal in the full mould, °C.'),
  mouldTemperature: temperature.optional().describe('Of the mould before pouring, °C.'),
  heatTransfer: z
    .number()
    .min(1)
    .max(1e9)
    .optional()
    .describe('Heat transfer coefficient from metal to mould, W/(m²·K).'),
  residualStress: z
    .boolean()
    .optional()
    .describe(
      '`true` simulates the casting in the loop, and counts its residual stress against `goal.safetyFactor`.',
    ),
});

const symmetryPoint = point.describe('A point on the plane or the axis.');

export const studySchema = object({
  $schema: z.string().optional().describe('Where an editor finds the JSON Schema. Fettle does not read it.'),
  version: z.literal(1).describe('The version of this format: `1`.'),
  name: name.describe('A title.'),
  designSpace: shapeSchema.describe('A shape: the most that the part may fill.'),
  start: shapeSchema.optional().describe('A shape to begin from; by default the design space.'),
  keep: z.array(shapeSchema).optional().describe('Shapes that stay solid.'),
  avoid: z.array(shapeSchema).optional().describe('Shapes that stay empty.'),
  material: materialSchema.describe('A library name, or an object of properties.'),
  patches: z.record(z.string(), patchSchema).describe("Parts of the design space's surface, by name."),
  supports: z
    .array(supportSchema)
    .describe('Where the part is held, in every load case that has no supports of its own.'),
  loadCases: z.array(loadCaseSchema).describe('Sets of loads, each solved on its own.'),
  loadTable: object({ file: z.string().min(1).describe('Path of a CSV file, relative to the study.') })
    .optional()
    .describe('More load cases, from a [table](#load-tables).'),
  masses: z
    .array(
      object({
        patch,
        mass: z.number().positive().max(1e15).describe('In kg.'),
        at: point.optional().describe("Its centre of mass. By default the patch's centre."),
      }),
    )
    .optional()
    .describe('Masses that the part carries. They add no stiffness.'),
  goal: goalSchema.optional().describe('What to optimize for. Not needed to analyse.'),
  casting: castingSchema
    .optional()
    .describe('How the part is cast; see [casting](casting.md). It also rules out enclosed voids.'),
  symmetry: z
    .array(
      oneOf(
        'a symmetry',
        ['normal', 'axis'],
        [
          object({ point: symmetryPoint, normal: direction.describe("A mirror plane's normal.") }),
          object({
            point: symmetryPoint,
            axis: direction.describe('The direction of an axis that the shape repeats round.'),
            repeats: z.int().min(2).max(64).describe('How many times it does.'),
          }),
        ],
      ),
    )
    .optional()
    .describe('Mirror planes and an axis for the shape. The loads need not be symmetric.'),
  optimizer: object({
    maxIterations: z.int().min(1).optional().describe('Stop after this many iterations.'),
    volumeStep: z
      .number()
      .gt(0)
      .max(0.5)
      .optional()
      .describe('Share of the current volume removed per iteration, up to 0.5. By default 6% to 12%.'),
    holes: z
      .boolean()
      .optional()
      .describe('`false` opens no new holes, so that only the surfaces of the start design move.'),
    method: z
      .enum(['levelset', 'removal'])
      .optional()
      .describe('`"levelset"` (default) moves the boundary and opens holes; `"removal"` only opens holes.'),
  })
    .optional()
    .describe('Settings of the optimizer.'),
  mesh: object({
    size: size
      .optional()
      .describe(
        'Edge of the finest lattice cube, mm. By default chosen from the part and its smallest hole. It is lowered where a wall, a gap or a casting limit needs that.',
      ),
    accuracy: z
      .number()
      .min(ACCURACIES.least)
      .max(ACCURACIES.most)
      .optional()
      .describe(
        `Wanted relative error of the peak stresses on quadratic elements, which are refined until it is met; ${DEFAULT_ACCURACY} by default.`,
      ),
  })
    .optional()
    .describe('Settings of the mesher.'),
}).meta({ title: 'Fettle study' });
