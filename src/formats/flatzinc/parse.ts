/** FlatZinc's items. Of the annotations, only those on output, definitions, search and constraints' names are kept. */
import { sortedSet } from '../../../encodings/sorted.js';
import { at, quote } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { type Domain, domainFrom, intervalOf, isInterval, type Span } from '../../model/domain.js';
import type { FlatProblem, Objective, SearchPhase } from '../../model/problem.js';
import { constant, type Term } from '../../model/term.js';
import { Argument, type Basic, FALSE, FLOAT, TRUE, type Type, typeOf, type Value } from './argument.js';
import { readConstraint } from './builtins.js';
import { type Declared, itemsOf, type Notes, sizeOf } from './declaration.js';
import { BOOLEANS, Flat, INTEGERS } from './flat.js';
import { refusal, Tokens } from './tokens.js';

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** A choice that is not here is the nearest that is, or else the first. */
const CHOICES: Record<string, SearchPhase['choice']> = {
  input_order: 'input_order',
  first_fail: 'first_fail',
  most_constrained: 'first_fail',
  anti_first_fail: 'anti_first_fail',
  smallest: 'smallest',
  largest: 'largest',
  dom_w_deg: 'dom_w_deg',
};
const VALUES: Record<string, SearchPhase['value']> = {
  indomain_min: 'min',
  indomain_max: 'max',
  indomain_median: 'median',
  indomain_middle: 'median',
  indomain_random: 'random',
  indomain_split: 'split',
  indomain_interval: 'split',
  indomain_split_random: 'split',
  indomain_reverse_split: 'reverse_split',
  outdomain_min: 'max',
};

export function readFlatZinc(name: string, text: string): FlatProblem {
  return at(name, () => new Parser(new Tokens(text)).model());
}

class Parser {
  readonly #flat: Flat = new Flat();
  readonly #symbols: Map<string, Value> = new Map();

  constructor(private readonly tokens: Tokens) {}

  model(): FlatProblem {
    const { tokens } = this;
    for (let { line } = tokens; !tokens.accept('solve'); line = tokens.line) {
      if (tokens.accept('constraint')) this.#constraint(line);
      else if (tokens.accept('predicate')) this.#skipCall(tokens.name("a predicate's name"));
      else this.#declaration(line);
      tokens.expect(';');
    }
    const { search } = this.#annotations();
    const objective = this.#goal();
    tokens.expect(';');
    if (tokens.kind !== 'end') tokens.unexpected('nothing after the solve item');
    const { names, domains, lines, constraints, outputs } = this.#flat;
    return { names, domains, lines, constraints, outputs, objective, ...(search.length > 0 && { search }) };
  }

  #constraint(line: number): void {
    const { tokens } = this;
    const kind = tokens.name("a predicate's name");
    tokens.expect('(');
    const args = tokens.list(')', () => this.#value()).map((value, i) => new Argument(value, i + 1, this.#flat));
    const { name, defines } = this.#annotations();
    this.#flat.origin = { line, kind, name, defines };
    const said = at(
      () => `line ${line}: ${quote(kind)}`,
      () => readConstraint(this.#flat, kind, args),
    );
    for (const constraint of said) this.#flat.add(constraint);
  }

  #goal(): Objective | undefined {
    const { tokens } = this;
    if (tokens.accept('satisfy')) return undefined;
    const { word: sense, line } = tokens;
    if (sense !== 'minimize' && sense !== 'maximize') return tokens.unexpected('satisfy, minimize or maximize');
    tokens.take();
    const goal = this.#basic();
    const type = typeOf(goal, this.#flat);
    if (type === 'float') throw refusal(line, 'the objective is a float, and floats are not supported', 'unsupported');
    if (type === 'set') throw refusal(line, 'the objective must be an integer');
    return { sense, term: goal as Term };
  }

  #declaration(line: number): void {
    const { tokens } = this;
    const declared = this.#type();
    const { isVar, type, length } = declared;
    tokens.expect(':');
    const name = tokens.name('a name');
    if (this.#symbols.has(name) || name === 'true' || name === 'false')
      throw refusal(line, `${quote(name)} is already declared`);
    // The compiler leaves an empty array as it was declared, whatever the solver's library does with its type.
    const hasVariables = isVar && length !== 0;
    if (hasVariables && type === 'float')
      throw refusal(line, `${quote(name)} is a float variable, and floats are not supported`, 'unsupported');
    if (hasVariables && type === 'set') {
      const cause = `${quote(name)} is a set variable; compile with minizinc/nvalue.msc, which turns sets into Booleans`;
      throw refusal(line, cause, 'unsupported');
    }
    const notes = this.#annotations();
    if (!isVar && tokens.word !== '=') tokens.unexpected(`"=" and the value of ${quote(name)}`);
    const given = tokens.accept('=') ? this.#value() : undefined;
    this.#flat.origin = { line, kind: 'domain' };
    const items = at(
      () => `line ${line}: ${quote(name)}`,
      () => itemsOf(this.#flat, { ...declared, name }, given, notes),
    );
    this.#symbols.set(name, length === undefined ? items[0] : items);
  }

  #type(): Omit<Declared, 'name'> {
    const { tokens } = this;
    let length: number | undefined;
    if (tokens.accept('array')) {
      tokens.expect('[');
      if (tokens.word !== '1') tokens.unexpected('an index set that starts at 1');
      length = sizeOf(this.#set());
      tokens.expect(']');
      tokens.expect('of');
    }
    const isVar = tokens.accept('var');
    const isSet = tokens.accept('set');
    if (isSet) tokens.expect('of');
    const as = (type: Type, domain: Domain = INTEGERS): Omit<Declared, 'name'> =>
      isSet ? { isVar, type: 'set', domain: INTEGERS, length } : { isVar, type, domain, length };
    if (tokens.accept('int')) return as('int');
    if (tokens.accept('bool')) return as('bool', BOOLEANS);
    if (tokens.accept('float')) return as('float');
    if (tokens.kind !== 'integer' && tokens.kind !== 'float' && tokens.word !== '{')
      tokens.unexpected(isVar || isSet || length !== undefined ? 'a type' : 'a declaration, a constraint or "solve"');
    const values = this.#basic();
    if (values === FLOAT) return as('float');
    return typeof values === 'object' && values.op === 'set' ? as('int', values.set) : tokens.unexpected('".."');
  }

  #value(): Value {
    const { tokens } = this;
    if (tokens.accept('[')) return tokens.list(']', () => this.#basic());
    return tokens.kind === 'name' ? this.#named() : this.#basic();
  }

  #basic(): Basic {
    const { tokens } = this;
    if (tokens.kind === 'name') {
      const { word, line } = tokens;
      const value = this.#named();
      if (Array.isArray(value)) throw refusal(line, `expected one value, found the array ${quote(word)}`);
      return value;
    }
    if (tokens.kind === 'float') {
      tokens.take();
      if (tokens.accept('..')) this.#member();
      return FLOAT;
    }
    if (tokens.accept('{')) {
      const members = tokens.list('}', () => this.#member());
      return members.includes(NaN) ? FLOAT : { op: 'set', set: domainFrom(sortedSet(members)) };
    }
    if (tokens.kind !== 'integer') tokens.unexpected('a value');
    const low = tokens.integer();
    if (!tokens.accept('..')) return constant(low);
    const range = [low, tokens.integer()] as const;
    return { op: 'set', set: intervalOf(...range), range };
  }

  /** NaN for a float. */
  #member(): number {
    if (this.tokens.kind !== 'float') return this.tokens.integer();
    this.tokens.take();
    return NaN;
  }

  #set(): Span {
    const { line } = this.tokens;
    const value = this.#basic();
    if (typeof value === 'object' && value.op === 'set' && (isInterval(value.set) || value.set.size === 0))
      return value.range ?? (value.set.size > 0 ? [value.set.min, value.set.max] : [1, 0]);
    throw refusal(line, 'expected an index set, such as 1..3');
  }

  /** `x[2]` is from before FlatZinc 1.6, and still in the specification's examples. */
  #named(): Value {
    const { tokens } = this;
    const { word } = tokens;
    const value = word === 'true' ? TRUE : word === 'false' ? FALSE : this.#symbols.get(word);
    if (value === undefined) return tokens.fail(`${quote(word)} is not declared`);
    tokens.take();
    if (!Array.isArray(value) || !tokens.accept('[')) return value;
    const index = tokens.integer();
    if (index < 1 || index > value.length) tokens.fail(`${quote(word)} has no item ${index}`);
    tokens.expect(']');
    return value[index - 1];
  }

  #annotations(): Notes {
    const { tokens } = this;
    const notes: Notes = { search: [] };
    while (tokens.accept('::')) {
      if (tokens.kind === 'string') {
        notes.name = tokens.string();
        continue;
      }
      const name = tokens.name('an annotation');
      if (name === 'output_var') notes.isOutput = true;
      else if (name === 'output_array') {
        tokens.expect('(');
        tokens.expect('[');
        notes.isOutput = true;
        notes.indexSets = tokens.list(']', () => this.#set());
        tokens.expect(')');
      } else this.#annotation(name, notes, 0);
    }
    return notes;
  }

  /** The arguments of an annotation that may hold a search. */
  #annotation(name: string, notes: Notes, depth: number): void {
    const { tokens } = this;
    if (tokens.word !== '(') return;
    if (!['seq_search', 'warm_start_array', 'int_search', 'bool_search'].includes(name))
      return this.#skipCall(name, notes);
    if (depth > LIMITS.nesting) tokens.fail(`nested more than ${LIMITS.nesting} levels deep`, 'limit');
    const inner = (): string => {
      const word = tokens.name('an annotation');
      this.#annotation(word, notes, depth + 1);
      return word;
    };
    tokens.take();
    if (name === 'int_search' || name === 'bool_search') {
      const vars = [this.#value()].flat().filter((item) => typeof item === 'number');
      this.#flat.spend(vars.length);
      tokens.expect(',');
      const [choice, value] = tokens.list(')', inner);
      const known = <T>(table: Record<string, T>, key: string): T =>
        Object.hasOwn(table, key) ? table[key] : Object.values(table)[0];
      notes.search.push({ vars, choice: known(CHOICES, choice), value: known(VALUES, value) });
    } else {
      tokens.expect('[');
      tokens.list(']', inner);
      tokens.expect(')');
    }
  }

  /** Passes the arguments of an annotation or of a predicate's declaration, and notes a first one that matters. */
  #skipCall(name: string, notes: Partial<Notes> = {}): void {
    const { tokens } = this;
    tokens.expect('(');
    const first = name === 'defines_var' ? this.#symbols.get(tokens.word) : undefined;
    if (typeof first === 'number') notes.defines = first;
    if (name === 'mzn_constraint_name' && tokens.kind === 'string') notes.name = tokens.string();
    for (const open = [')']; open.length > 0; tokens.take()) {
      const { word, kind } = tokens;
      if (word === open.at(-1)) open.pop();
      else if (kind === 'end' || (kind === 'sign' && ')]};'.includes(word))) tokens.unexpected(quote(open.at(-1)));
      else if (kind === 'sign' && word in CLOSERS) open.push(CLOSERS[word]);
      if (open.length > LIMITS.nesting) tokens.fail(`nested more than ${LIMITS.nesting} levels deep`, 'limit');
    }
  }
}
