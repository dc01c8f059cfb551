/** The shape of a model, and the source of model.schema.json. What names and values mean is checked in validate.ts. */
import * as z from 'zod/mini';

export const COMPARISONS = { '<=': 'le', '<': 'lt', '=': 'eq', '!=': 'ne', '>': 'gt', '>=': 'ge' } as const;

const name = z.string({ error: 'expected the name of a variable' });
const vars = z.array(name, { error: 'expected a list of variable names' });
const integer = z.int({ error: 'expected an integer' });
const nameOrInteger = z.union([name, integer], { error: 'expected the name of a variable or an integer' });
const value = z.union([integer, z.string()], { error: 'expected an integer or a string' });
const values = z.array(value, { error: 'expected a list of values' });
const tuples = z.array(values, { error: 'expected a list of tuples' });
const number = z.number({ error: 'expected a number' });
const amount = number.check(z.gte(0, { error: 'expected a number that is not negative' }));
const weights = z.record(z.string(), amount, { error: 'expected an object from values to weights' });
const expr = z.string({ error: 'expected an expression such as "gt(dist(a,b),2)"' });
const named = { name: z.optional(z.string({ error: 'expected a name in quotes' })) };
const measures = z.array(nameOrInteger, { error: 'expected a list of integers or variable names' });
const tasks = { starts: vars, durations: measures };
const signs = Object.keys(COMPARISONS) as (keyof typeof COMPARISONS)[];

export const domainSchema = z.union([value, values.check(z.minLength(1))]);

const constraint = z.discriminatedUnion(
  'type',
  [
    z.strictObject({
      type: z.enum(['nvalue', 'atMostNValue', 'atLeastNValue']),
      vars,
      count: z.union([name, number], { error: 'expected the name of a variable or an integer' }),
      except: z.optional(values),
      weights: z.optional(weights),
      ...named,
    }),
    z.strictObject({ type: z.enum(['allDifferent', 'notAllEqual']), vars, ...named }),
    z.strictObject({
      type: z.literal('table'),
      vars,
      supports: z.optional(tuples),
      conflicts: z.optional(tuples),
      ...named,
    }),
    z.strictObject({
      type: z.literal('linear'),
      vars,
      coeffs: z.optional(z.array(integer, { error: 'expected a list of integers' })),
      op: z.enum(signs, { error: `expected one of ${signs.join(' ')}` }),
      rhs: nameOrInteger,
      ...named,
    }),
    z.strictObject({ type: z.literal('expression'), expr, ...named }),
    z.strictObject({
      type: z.literal('binPacking'),
      vars,
      sizes: z.optional(z.array(amount, { error: 'expected a list of sizes' })),
      capacity: z.union([amount, z.record(z.string(), amount)], {
        error: 'expected a number, or an object from values to capacities',
      }),
      ...named,
    }),
    z.strictObject({
      type: z.literal('cardinality'),
      vars,
      counts: z.record(
        z.string(),
        z.union([integer, z.string()], {
          error: 'expected an integer, a range such as "0..2" or the name of a variable',
        }),
        { error: 'expected an object from values to counts' },
      ),
      ...named,
    }),
    z.strictObject({ type: z.literal('noOverlap'), ...tasks, on: z.optional(vars), ...named }),
    z.strictObject({ type: z.literal('cumulative'), ...tasks, demands: measures, capacity: nameOrInteger, ...named }),
  ],
  {
    error:
      'expected a constraint of type nvalue, atMostNValue, atLeastNValue, allDifferent, notAllEqual, table, linear, expression, binPacking, cardinality, noOverlap or cumulative',
  },
);

const prices = z.record(z.string(), number, { error: 'expected an object from values to costs' });
const parts = z.strictObject({
  nvalue: z.optional(vars),
  except: z.optional(values),
  weights: z.optional(weights),
  costs: z.optional(z.record(z.string(), prices, { error: 'expected an object from variables to their costs' })),
  expr: z.optional(expr),
});
const AN_OBJECTIVE = 'expected the name of a variable, or {"nvalue": [names]}, or an object with "costs" or "expr"';
const objective = z.union([name, parts], { error: AN_OBJECTIVE });
const objectives = z.union([name, parts, z.array(objective)], { error: AN_OBJECTIVE });

export const modelSchema = z.strictObject(
  {
    $schema: z.optional(z.string({ error: 'expected a path or a URL' })),
    variables: z.record(z.string(), z.unknown(), { error: 'expected an object from names to domains' }),
    constraints: z.optional(z.array(constraint, { error: 'expected a list of constraints' })),
    minimize: z.optional(objectives),
    maximize: z.optional(objectives),
  },
  { error: 'expected a model: an object with "variables" and "constraints"' },
);

export type ShapedModel = z.infer<typeof modelSchema>;
export type ShapedObjective = z.infer<typeof objective>;
export type ShapedConstraint = z.infer<typeof constraint>;
