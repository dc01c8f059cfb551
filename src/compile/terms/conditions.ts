/** Posts conditions that must hold. One over two variables is tabulated; any other is built from its parts. */
import type { Cnf } from '../../../encodings/cnf.js';
import { constant, type IntVar } from '../../../encodings/int-var.js';
import { isCall, type Term, variablesOf } from '../../model/term.js';
import type { TermEncoder } from './encoder.js';
import { isOverVariables, linearForm } from '../../model/linear-form.js';
import { functionOf } from './operators.js';
import { postRelation, type Relation, relationOf } from './relation.js';

/** Pairs of values. A condition on two variables is tabulated up to here; beyond, its operators are encoded. */
const MOST_PAIRS = 100_000;

/** The same for two terms that differ only in their variables. */
function shapeOf(term: Term, first: number): string {
  if (!isCall(term)) return typeof term === 'number' ? (term === first ? 'x' : 'y') : String(term.value);
  return `${term.op}(${term.args.map((arg) => shapeOf(arg, first)).join()})`;
}

/** A sum propagates bounds, which a table does not. */
function isInequality(term: Term): boolean {
  return (
    isCall(term) &&
    ['lt', 'le', 'ge', 'gt'].includes(term.op) &&
    isOverVariables(linearForm(term.args[0], term.args[1]))
  );
}

export class Conditions {
  /** Models repeat a few relations over a few domains many times. */
  readonly #relations: Map<string, Relation> = new Map();
  readonly #ids: Map<object, number> = new Map();

  constructor(
    private readonly cnf: Cnf,
    private readonly terms: TermEncoder,
  ) {}

  require(term: Term): void {
    const { cnf, terms } = this;
    if (isCall(term) && term.op === 'and') return term.args.forEach((arg) => this.require(arg));
    if (this.#tabulated(term)) return;
    cnf.add(terms.defined(term));
    cnf.addClause((isCall(term) && term.op === 'or' ? term.args : [term]).map((arg) => terms.holds(arg)));
  }

  #tabulated(term: Term): boolean {
    const scope = [...variablesOf(term)];
    if (scope.length > 2 || isInequality(term)) return false;
    const [x = constant(0), y = constant(0)] = scope.map((variable) => this.terms.value(variable));
    const truth = x.values.length * y.values.length <= MOST_PAIRS ? functionOf(term, scope[0]) : undefined;
    if (!truth) return false;
    this.#post(shapeOf(term, scope[0]), x, y, (allowed) => {
      let cell = 0;
      for (const a of x.values) {
        for (const b of y.values) {
          allowed[cell] = Number(truth(a, b) === 1);
          cell++;
        }
      }
    });
    return true;
  }

  #post(shape: string, x: IntVar, y: IntVar, fill: (allowed: Uint8Array) => void): void {
    const key = `${shape} ${this.#idOf(x.values)} ${this.#idOf(y.values)}`;
    if (!this.#relations.has(key)) {
      const allowed = new Uint8Array(x.values.length * y.values.length);
      fill(allowed);
      this.#relations.set(key, relationOf(allowed, x.values.length, y.values.length));
    }
    postRelation(this.cnf, x, y, this.#relations.get(key)!);
  }

  #idOf(item: object): number {
    if (!this.#ids.has(item)) this.#ids.set(item, this.#ids.size);
    return this.#ids.get(item)!;
  }
}
