/** JSON with messages that name the line, and with no key silently lost to a later one of the same name. */
import {
  findNodeAtLocation,
  type Node,
  type ParseErrorCode,
  parseTree,
  printParseErrorCode,
  visit,
} from 'jsonc-parser';
import { type ErrorCode, NValueError, quote } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { Problem } from '../model/problem.js';
import { type Locate, type Path, pathName } from '../model/shape.js';
import { validate } from '../model/validate.js';

function placeOf(name: string, text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `${name}: line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** For slips that the parser's own words do not name. */
function hintAt(text: string, offset: number): string {
  if (/^(\/[/*]|#)/.test(text.slice(offset, offset + 2))) return '; JSON has no comments';
  return /^\s*"\w+"\s*$/.test(text.slice(0, offset)) ? '; the opening { is missing' : '';
}

export function parseJson(name: string, text: string): unknown {
  const fail = (offset: number, cause: string, code: ErrorCode = 'input'): never => {
    throw new NValueError(code, `${placeOf(name, text, offset)}: ${cause}`);
  };
  const undecoded = text.indexOf('\ufffd');
  if (undecoded >= 0) fail(undecoded, 'this character is not valid UTF-8; save the file as UTF-8');
  const open: (Set<string> | undefined)[] = [];
  const enter = (offset: number, keys?: Set<string>): void => {
    if (open.push(keys) > LIMITS.nesting) fail(offset, `nested deeper than the limit of ${LIMITS.nesting}`, 'limit');
  };
  visit(
    text,
    {
      onObjectBegin: (offset: number): void => enter(offset, new Set()),
      onArrayBegin: (offset: number): void => enter(offset),
      onObjectEnd: (): void => void open.pop(),
      onArrayEnd: (): void => void open.pop(),
      onObjectProperty(key: string, offset: number): void {
        const keys = open[open.length - 1]!;
        if (keys.has(key)) fail(offset, `duplicate key ${quote(key)}: it appears twice in one object`);
        keys.add(key);
      },
      onError(error: ParseErrorCode, offset: number, length: number): void {
        const cause = printParseErrorCode(error)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        const found = length > 0 ? quote(text.slice(offset, offset + length)) : 'the end of the file';
        fail(offset, `broken JSON: ${cause} at ${found}${hintAt(text, offset)}`);
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}

/** Finds a field in the text, or failing that the nearest thing around it. */
export function locatorFor(name: string, text: string): Locate {
  let root: Node | undefined;
  return (path: Path): string => {
    root ??= parseTree(text)!;
    let node: Node | undefined;
    for (let length = path.length; !node; length--) node = findNodeAtLocation(root, path.slice(0, length));
    return `${placeOf(name, text, node.offset)}: ${pathName(path)}`;
  };
}

export function readJsonModel(name: string, text: string, warn?: (message: string) => void): Problem {
  return validate(parseJson(name, text), locatorFor(name, text), warn);
}
