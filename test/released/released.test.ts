import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { LONG } from '../support/long.js';

const here = (name) => join(import.meta.dirname, name);
const { path } = scratch();

async function succeeds(args, cwd?) {
  const failure = await new Promise((done) =>
    execFile(process.execPath, args, { cwd }, (error, stdout) => done(error && error.message + stdout)),
  );
  expect(failure).toBeNull();
}

const STORED = [
  ['files that the first release wrote still open', 'stored-data.js'],
  ['files that the second release wrote still open', 'second/stored-data.js'],
];
const PROGRAMS = [
  ['a program for the first library still runs', 'library.js'],
  ['a program for the first clause layer still runs', 'clause-layer.js'],
  ['a script for the first command still runs', 'command-line.js'],
  ['exports have the bytes that the first release gave them', 'exports.js'],
  ['a program for the second library still runs', 'second/library.js'],
  ['tables are read as the second release read them', 'second/tables.js'],
  ['a script for the second command still runs', 'second/command-line.js'],
  ['exports have the bytes that the second release gave them', 'second/exports.js'],
];

test.concurrent.each([...STORED, ...(LONG ? PROGRAMS : [])])('%s', (_, program) => {
  cpSync(here(join(dirname(program), 'files')), path(program), { recursive: true });
  return succeeds([here(program)], path(program));
});

test.concurrent.runIf(LONG).each(['tsconfig.json', 'second/tsconfig.json'])('released types compile: %s', (project) => {
  return succeeds([createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--project', here(project)]);
});
