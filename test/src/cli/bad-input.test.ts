import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratch } from '../../support/cli.js';
import { LONG, thinned } from '../../support/long.js';

const { run, write, path } = scratch();
const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=512' };

function expectRefusal(args, message) {
  const { status, stdout, stderr } = run(args, { env });
  expect(stderr).toMatch(message);
  expect([status, stdout, stderr.trimEnd().split('\n').length]).toEqual([2, '', 1]);
}

const constrained = (constraint) => `{"variables":{"a":[1,2]},\n"constraints":[${constraint}]}`;

it.each(
  thinned(
    [
      ['{"variables":\n{"a":1,}}', /in: line 2, column 8: broken JSON/],
      [
        constrained('{"type":"allDifferent","vars":["a","b"]}'),
        /line 2.*constraints\[0\]\.vars\[1\]: unknown variable "b"/,
      ],
      [constrained('{"type":"nvalue","vars":[],"cuont":1}'), /line 2.*unknown key "cuont"/],
      [constrained('{"type":"nvalue","vars":[],"count":1.5}'), /count: .*integer.*1\.5/],
      [constrained('{"type":"sum"}'), /type: expected a constraint.*"sum"/],
      [constrained('{"type":"table","vars":["a"],"supports":[[1,2]]}'), /supports\[0\]: the tuple has 2 values/],
      ['{"variables":{"a":[1,2.5]}}', /variables\.a: 2\.5 is not an integer/],
      ['{"variables":{"a":[]}}', /variables\.a: the domain is empty/],
      ['{"variables":{"a":"5..1"}}', /must run upwards/],
      ['{"variables":{"a":1,"a":2}}', /duplicate key "a"/],
      [`{"variables":${'['.repeat(300)}`, /nested deeper/],
      ['p ds 3 1\n1 4\n', /in: line 2: vertex 4 is out of the range 1\.\.3/],
      ['p ds 3 2\n1 2\n', /promises 2 edges, but the file has 1/],
      ['p ds 3 1\n1 2 3\n', /line 2: expected the end of the line/],
      ['p hs 3 1\n1 2.0\n', /line 2: expected a vertex number, found "2\.0"/],
      ['p ds 2000000000 0\n', /line 1: 2,000,000,000 vertices; at most/],
      ['', /empty/],
      ['hello', /cannot tell the format/],
    ],
    4,
  ),
)('refuses the file %#', (text, message) => expectRefusal(['solve', write('in', text)], message));

it.each(
  thinned(
    [
      ['solve missing.gr', /missing\.gr: cannot read: no such file/],
      ['solve .', /it is a directory/],
      ['solve queens:x', /expected queens:SIZE/],
      ['solve queens:50 --encoding pyramid-rc', /limit is 20,000,000.*--encoding \S+, which would fit/],
      ['solve queens:4 --timeout soon', /--timeout must be/],
      ['solve queens:4 --encoding best', /--encoding must be one of/],
      ['solve queens:4 --fast', /unknown option '--fast'/],
      ['solve', /missing required argument/],
    ],
    4,
  ),
)('refuses "%s"', (line, message) => expectRefusal(line.split(' '), message));

it.runIf(LONG)('writes nothing when an export is refused', () => {
  expectRefusal(['encode', 'queens:50', '--encoding', 'pyramid-rc', '-o', 'big.cnf'], /clauses/);
  expect(existsSync(path('big.cnf'))).toBe(false);
});

it('does not write an export over its input', () => {
  expectRefusal(['encode', write('g.gr', 'p ds 1 0'), '-o', 'g.gr'], /this is the input file/);
});
