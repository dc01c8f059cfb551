% In MiniZinc 2.10, set_le_reif of nosets.mzn leaves its Boolean free where the first set can only be empty, and in 2.6
% it fails where both can. It cannot be redefined, so overloads lead every comparison of sets to set_lt instead.
predicate nvalue_set_lt(var set of int: s, var set of int: t) =
  if ub(t) = {} then false else set_lt(s, t) endif;

function var bool: '<'(var set of $$E: s, var set of $$E: t) = nvalue_set_lt(s, t);
function var bool: '>'(var set of $$E: s, var set of $$E: t) = nvalue_set_lt(t, s);
function var bool: '<='(var set of $$E: s, var set of $$E: t) = not nvalue_set_lt(t, s);
function var bool: '>='(var set of $$E: s, var set of $$E: t) = not nvalue_set_lt(s, t);

% The compiler passes over those operators where one side is fixed.
predicate set_le_reif(set of int: s, var set of int: t, var bool: b) = b <-> not nvalue_set_lt(t, s);
predicate set_le_reif(var set of int: s, set of int: t, var bool: b) = b <-> not nvalue_set_lt(t, s);
predicate set_le_reif(set of int: s, set of int: t, var bool: b) = b <-> s <= t;
