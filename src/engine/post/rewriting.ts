/** Conditions in terms of fewer operators: `not`, `and`, `or`, and `iff` and the comparisons of two. */
import { type Call, call, constant, isCall, isTotal, type Term } from '../../model/term.js';

const not = (term: Term): Term => call('not', [term]);
const zero = constant(0);

/** Where the term is the larger of two others, a comparison with it splits, and needs no integer for it. */
function branchesOf(term: Term): Term[] | undefined {
  if (!isCall(term) || (term.op !== 'dist' && term.op !== 'abs')) return undefined;
  const [a, b = zero] = term.args;
  return [call('sub', [a, b]), call('sub', [b, a])];
}

/** The term itself, if its operator is one of those. */
export function simplified(term: Call): Term {
  const { op, args } = term;
  const [a, b] = args;
  switch (op) {
    case 'imp':
      return call('or', [not(a), b]);
    case 'xor':
      return args.reduce((p, q) => not(call('iff', [p, q])));
    case 'iff':
    case 'eq':
      return args.length === 2
        ? term
        : call(
            'and',
            args.slice(1).map((arg) => call(op, [a, arg])),
          );
    case 'ne':
      return args.length === 2
        ? term
        : call(
            'and',
            args.flatMap((p, i) => args.slice(0, i).map((q) => call(op, [p, q]))),
          );
    case 'in':
      return call(
        'or',
        args.slice(1).map((member) => call('eq', [a, member])),
      );
    case 'lex': {
      const half = args.length / 2;
      return args.slice(0, half).reduceRight((rest: Term, p, i) => {
        const q = args[half + i];
        return call('and', [call('le', [p, q]), call('or', [call('lt', [p, q]), rest])]);
      }, constant(1));
    }
    case 'le':
    case 'lt':
    case 'ge':
    case 'gt': {
      const [lefts, rights] = [branchesOf(a), branchesOf(b)];
      const isLess = op === 'le' || op === 'lt';
      if (lefts)
        return call(
          isLess ? 'and' : 'or',
          lefts.map((left) => call(op, [left, b])),
        );
      return rights
        ? call(
            isLess ? 'or' : 'and',
            rights.map((right) => call(op, [a, right])),
          )
        : term;
    }
    default:
      return term;
  }
}

/** A condition that the term has a value, whatever stands in for those of its parts that have none. Undefined if it always has. */
export function whereDefined(term: Term): Term | undefined {
  if (!isCall(term) || isTotal(term)) return undefined;
  const { op, args } = term;
  const [a, b] = args;
  const each = args.map((arg) => whereDefined(arg) ?? constant(1));
  const all = (...more: Term[]): Term => call('and', [...each, ...more]);
  const unless = (condition: Term, defined: Term): Term => call('or', [condition, defined]);
  if (op === 'div' || op === 'mod') return all(call('ne', [b, zero]));
  if (op === 'pow') return all(unless(call('ne', [a, zero]), call('ge', [b, zero])));
  if (op === 'if') return call('and', [each[0], unless(not(a), each[1]), unless(a, each[2])]);
  if (op === 'element') {
    const picks = args
      .slice(1)
      .flatMap((item, i) => (isTotal(item) ? [] : unless(call('ne', [a, constant(i)]), each[i + 1])));
    return call('and', [each[0], call('ge', [a, zero]), call('le', [a, constant(args.length - 2)]), ...picks]);
  }
  if (op !== 'and' && op !== 'or' && op !== 'imp') return all();
  // One defined operand settles an `and` by being false, an `or` by being true, and an `imp` either way.
  const settles = args.map((arg, i) =>
    call('and', [each[i], op === 'and' || (op === 'imp' && i === 0) ? not(arg) : arg]),
  );
  return call('or', [all(), ...settles]);
}
