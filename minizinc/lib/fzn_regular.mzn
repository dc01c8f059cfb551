% FlatZinc's arrays have one dimension, so the states' rows are passed end to end. State 0 fails.
predicate nvalue_regular(array[int] of var int: x, int: S, array[int] of int: d, int: q0, set of int: F);

predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  nvalue_regular(x, S, array1d(d), q0, F);
