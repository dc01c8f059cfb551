/** How a table states a problem with at most one resource. Columns are named by their headers, in any case. */
export interface SimpleLayout {
  /** The column of things that each take one value. */
  item?: string;
  /** The column of what an item may take, one row an offer. */
  option?: string;
  /** The column of an offer's price. */
  cost?: string;
  /** The column of what an option counts for if it is used. */
  weight?: string;
  /** The column of an item's size. */
  size?: string;
  /** The column of an option's capacity, or one number for all. */
  capacity?: string | number;
  /** At most so many options are used. */
  maxOptions?: number;
  /** Every other column is an option, and a cell is a price, a mark or empty. */
  wide?: boolean;
  /** The column of keys: items that share one take different values. */
  apart?: string;
  /** Settles whether `1,234` has decimals, where nothing in the table does. */
  decimalMark?: 'point' | 'comma';
}

/** With several resources, `size` and `capacity` are lists in the same order. */
export interface Layout extends Omit<SimpleLayout, 'size' | 'capacity'> {
  size?: string | readonly string[];
  capacity?: string | number | readonly (string | number)[];
}
