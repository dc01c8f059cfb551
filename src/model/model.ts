/** The public model: the JSON file and the library's argument alike. */

export type Value = number | string;

/** An integer, a range such as `"2..4"`, any other string as a value, or a list of these. */
export type DomainSpec = Value | readonly Value[];

type Tuples = readonly (readonly Value[])[];

/** By value; an integer's key is its digits. Amounts may have up to six decimals, and are exact. */
type Amounts = Readonly<Record<string, number>>;

/** A task runs from its start up to, but not at, start + duration. Strings are variables' names. */
interface TasksSpec {
  starts: readonly string[];
  durations: readonly (string | number)[];
}

export type ConstraintSpec = (
  | {
      type: 'nvalue' | 'atMostNValue' | 'atLeastNValue';
      vars: readonly string[];
      count: string | number;
      except?: readonly Value[];
      /** What each used value counts for, instead of 1. */
      weights?: Amounts;
    }
  | { type: 'allDifferent' | 'notAllEqual'; vars: readonly string[] }
  | { type: 'table'; vars: readonly string[]; supports: Tuples }
  | { type: 'table'; vars: readonly string[]; conflicts: Tuples }
  | {
      type: 'linear';
      vars: readonly string[];
      coeffs?: readonly number[];
      op: '<=' | '<' | '=' | '!=' | '>' | '>=';
      rhs: string | number;
    }
  | { type: 'expression'; expr: string }
  | { type: 'binPacking'; vars: readonly string[]; sizes?: readonly number[]; capacity: number | Amounts }
  | {
      type: 'cardinality';
      vars: readonly string[];
      /** For each listed value, how many variables take it: an integer, a range such as `"0..2"`, or a variable. */
      counts: Readonly<Record<string, number | string>>;
    }
  | (TasksSpec & {
      type: 'noOverlap';
      /** A variable for each task, such as its machine. Only tasks whose values are equal are kept apart. */
      on?: readonly string[];
    })
  | (TasksSpec & { type: 'cumulative'; demands: readonly (string | number)[]; capacity: string | number })
) & {
  /** For messages and explanations. */
  name?: string;
};

interface ObjectiveParts {
  /** The number of values that these variables take. */
  nvalue?: readonly string[];
  except?: readonly Value[];
  /** What each used value counts for, instead of 1. */
  weights?: Amounts;
  /** By variable, the price of each of its values. */
  costs?: Readonly<Record<string, Amounts>>;
  expr?: string;
}

/** A variable's name, or the sum of the parts that are given. */
export type ObjectiveSpec =
  | string
  | (ObjectiveParts & { nvalue: readonly string[] })
  | (ObjectiveParts & Required<Pick<ObjectiveParts, 'costs'>>)
  | (ObjectiveParts & { expr: string });

export interface Model {
  $schema?: string;
  variables: Readonly<Record<string, DomainSpec>>;
  constraints?: readonly ConstraintSpec[];
  /** A list is in order of priority. */
  minimize?: ObjectiveSpec | readonly ObjectiveSpec[];
  maximize?: ObjectiveSpec | readonly ObjectiveSpec[];
}

/** A model that is being built up: variables can be added, and constraints pushed. */
export interface ModelDraft extends Model {
  variables: Record<string, DomainSpec>;
  constraints: ConstraintSpec[];
}

export type Assignment = Record<string, Value>;

type ValueIn<Spec> = Spec extends readonly (infer Item)[]
  ? ValueIn<Item>
  : Spec extends number | `${number}..${number}`
    ? number
    : string extends Spec
      ? Value
      : Spec;

/** The assignment of a model whose type is known: its own keys, each with a number or one of its strings. */
export type AssignmentOf<Given> = Given extends Model
  ? { -readonly [Name in keyof Given['variables']]: ValueIn<Given['variables'][Name]> }
  : Assignment;
