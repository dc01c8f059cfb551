import { describe, expect, it } from 'vitest';
import { readProblem } from '../../../src/formats/read.js';
import { membersOf } from '../../../src/model/domain.js';

const read = (text: string, format?: 'scp') =>
  readProblem({ name: 'f.txt', bytes: new TextEncoder().encode(text) }, format, () => {});

describe('a set cover', () => {
  it('is told by content, wherever its lines end', async () => {
    for (const text of ['2 3\n5 0 7\n2 1 2\n3 3 2 3\n', ' 2\r\n3 5 0\r\n\r\n7 2 1 2 3 3\t2 3']) {
      const { domains, objective } = await read(text);
      expect(domains.map(membersOf).map(String)).toEqual(['1,2', '2,3']);
      const table = new Map([5, 0, 7].map((cost, i) => [i + 1, cost]));
      expect(objective).toEqual({ sense: 'minimize', term: { op: 'nvalues', args: [0, 1], table } });
    }
  });

  it('has weights unless every cost is 1', async () => {
    expect((await read('1 2 1 1 2 1 2')).objective!.term).not.toHaveProperty('table');
    expect((await read('1 2 0 2 2 1 2')).objective!.term).toHaveProperty('table');
  });

  it.each([
    ['2 2\n1 1\n1 1\n', 'the file ends after 1 of 2 rows'],
    ['1 2\n1 1\n2 1', 'line 3: expected a column number, but the file ends'],
    ['1 2\n1 1\n1 3\n', 'line 3: column 3 is out of the range 1..2'],
    ['1 2\n1 1\n0\n', 'line 3: no column covers row 1'],
    ['1 2\n1 -1\n1 1\n', "line 2: expected a column's cost, found -1"],
    ['1 1\n1\n1 1\n9\n', 'line 4: found "9" after the last'],
    ['9000000 1\n', 'at most 5,000,000'],
  ])('refuses %j', (text, message) => expect(read(text, 'scp')).rejects.toThrow(message));
});
