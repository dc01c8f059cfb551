/** A FlatZinc model while it is read. */
import { LIMITS, within } from '../../base/limits.js';
import { type Domain, intersection, intervalOf } from '../../model/domain.js';
import { type Constraint, holding, type Output } from '../../model/problem.js';
import { type Constant, constant, type Term } from '../../model/term.js';

export const INTEGERS = intervalOf(-Infinity, Infinity);
export const BOOLEANS = intervalOf(0, 1);

export class Flat {
  readonly names: string[] = [];
  readonly domains: Domain[] = [];
  readonly lines: number[] = [];
  readonly isBool: boolean[] = [];
  readonly constraints: Constraint[] = [];
  readonly outputs: Output[] = [];
  /** Of the item that is being read. */
  origin: Pick<Constraint, 'kind' | 'name' | 'defines'> & { line: number } = { line: 1 };
  #items: number = 0;
  readonly #fixed: Map<number, number> = new Map();

  declare(name: string, domain: Domain, isBool: boolean): number {
    within(this.names.length + 1, LIMITS.variables, 'variables');
    if (domain.size === 0) this.add(holding(constant(0)));
    this.domains.push(domain.size === 0 ? BOOLEANS : domain);
    this.lines.push(this.origin.line);
    this.isBool.push(isBool);
    return this.names.push(name) - 1;
  }

  add(constraint: Constraint): void {
    const { line, kind, name, defines } = this.origin;
    this.constraints.push(Object.assign(constraint, { place: `line ${line}`, kind, name, defines }));
  }

  /** Of a variable or a constant. */
  domainOf(atom: Term): Domain {
    return typeof atom === 'number'
      ? this.domains[atom]
      : intervalOf((atom as Constant).value, (atom as Constant).value);
  }

  /** A domain is never empty, so a constraint that is false says that it would be. */
  restrict(atom: Term, set: Domain): void {
    const left = intersection(this.domainOf(atom), set);
    if (left.size === 0) this.add(holding(constant(0)));
    else if (typeof atom === 'number') this.domains[atom] = left;
  }

  /** A variable with one value as that constant. */
  settled(atom: Term): Term {
    return typeof atom === 'number' && this.domains[atom].size === 1 ? constant(this.domains[atom].min) : atom;
  }

  /** A constant as a variable with one value, since the plans know global constraints over variables alone. */
  variableFor(atom: Term): number {
    if (typeof atom === 'number') return atom;
    const { value } = atom as Constant;
    if (!this.#fixed.has(value)) this.#fixed.set(value, this.declare(`constant ${value}`, this.domainOf(atom), false));
    return this.#fixed.get(value)!;
  }

  /** A short line can name a long array, so the work that all of them make has a limit. */
  spend(items: number): void {
    this.#items += items;
    within(this.#items, LIMITS.listItems, 'items in all arrays');
  }
}
