// The current MiniZinc, with its Gecode and Chuffed, from npm's WebAssembly build. Needs `npm ci` in this folder.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';

const require = createRequire(import.meta.url);
const SCRIPT = require.resolve('minizinc/minizinc-worker.js');
const URLS = { wasmURL: require.resolve('minizinc/minizinc.wasm'), dataURL: require.resolve('minizinc/minizinc.data') };

// The script is a Web Worker's, though the module inside it knows Node.
const SCOPE = ['addEventListener', 'postMessage', 'require', '__dirname'];
const startWorker = compileFunction(fs.readFileSync(SCRIPT, 'utf8'), SCOPE, { filename: SCRIPT });

/** Node's modules, but with this text in place of the process's standard input. */
function requireWith(input) {
  let unread = Buffer.from(input);
  const readSync = (_, buffer) => {
    const count = unread.copy(buffer);
    unread = unread.subarray(count);
    return count;
  };
  return (name) => (name === 'node:fs' ? { ...fs, readSync } : require(name));
}

/** Resolves to a function that sends the worker a command and resolves to its reply. */
async function instance(input) {
  let receive, exit;
  const listen = (_, listener) => (receive = listener);
  const post = (reply) => reply.type === 'exit' && (exit = reply);
  startWorker(listen, post, requireWith(input), dirname(SCRIPT));
  await receive({ data: URLS });
  return async (data) => {
    // MiniZinc's status must not become this process's.
    const { exitCode } = process;
    exit = undefined;
    await receive({ data });
    process.exitCode = exitCode;
    if (!exit) throw new Error('MiniZinc did not run');
    return exit;
  };
}

// While one instance lives, V8 keeps the compiled code for the others.
let shared;

/**
 * Runs MiniZinc's command line in a folder that holds `files`, texts by path, and reads `outputFiles` back from it.
 * It blocks the thread; await one run before starting the next.
 */
export async function minizinc(args, { files = {}, outputFiles = [], input } = {}) {
  shared ??= await instance('');
  // An instance can read its standard input only once.
  const send = input === undefined ? shared : await instance(input);
  const exit = await send({ args, files, outputFiles });
  const { code, stdout = '', message = '', stderr = message } = exit;
  return { status: code, stdout, stderr, outputFiles: exit.outputFiles };
}
