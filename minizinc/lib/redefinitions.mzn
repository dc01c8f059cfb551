% Set variables become arrays of Booleans.
include "nosets.mzn";
include "nvalue_set_order.mzn";

% The standard library has no reified form, and refuses xorall and iffall inside a condition.
predicate array_bool_xor_reif(array[int] of var bool: as, var bool: b);
