import { builtinModules } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A folder of src/ imports only from the folders before it. The files at the top of auto/ come after its folders. */
const LAYERS = [
  'base',
  'graph',
  'model',
  'problems',
  'formats',
  'compile',
  'presolve',
  'engine',
  'solvers',
  'lab',
  'optimise',
  'search',
  'auto/schedule',
  'auto/simd',
  'auto/hitting-set',
  'auto/colouring',
  'auto/allocation',
  'auto/general',
  'auto/detect',
  'auto/relax',
  'auto',
  'jobs',
  'hosts',
  'api',
  'experiments',
  'cli',
];

const SOURCE = join(import.meta.dirname, 'src');

/** The name that a file's folder has in LAYERS. The entry points at the top of src/ have none. */
function layerOf(file) {
  const [top, inner] = relative(SOURCE, dirname(file)).split(sep);
  if (top === '' || top === '..') return undefined;
  return top === 'auto' && inner ? `auto/${inner}` : top;
}

/** It resolves each path, since one name, such as `search`, may be both a layer and a folder inside another. */
const layers = {
  create({ filename, report }) {
    const own = layerOf(filename);
    if (own === undefined) return {};
    if (!LAYERS.includes(own))
      return { Program: (node) => report({ node, message: `Give ${own} a place in LAYERS.` }) };
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration'({ source }) {
        if (!source?.value?.startsWith('.')) return;
        const other = layerOf(join(dirname(filename), source.value));
        if (LAYERS.indexOf(other) > LAYERS.indexOf(own))
          report({ node: source, message: `Imports point one way: ${own} comes before ${other}.` });
      },
    };
  },
};

/** These run in a page too, so they know neither Node nor the DOM. */
const PORTABLE = [
  ...LAYERS.slice(0, LAYERS.indexOf('hosts')).map((layer) => `src/${layer}/**`),
  'src/hosts/*.ts',
  'src/api/**',
];
const HOST_GLOBALS = ['Buffer', 'process', 'require', 'global', 'setImmediate', '__dirname', '__filename'].concat([
  'window',
  'self',
  'document',
  'navigator',
  'location',
  'fetch',
  'Worker',
  'postMessage',
]);
const HOST_MODULE = `^(node:|(${builtinModules.join('|')})$)|(^|/)(node|web)/`;
const ASK_THE_HOST = 'Only src/hosts/node and src/hosts/web know where they run.';

const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

function portable(files) {
  const { rules } = forbid(files, { regex: HOST_MODULE, message: ASK_THE_HOST });
  const selectors = [
    `ImportExpression[source.value=/${HOST_MODULE.replaceAll('/', '\\x2f')}/]`,
    'MetaProperty[meta.name="import"]',
  ];
  return {
    files,
    rules: {
      ...rules,
      'no-restricted-globals': ['error', ...HOST_GLOBALS.map((name) => ({ name, message: ASK_THE_HOST }))],
      'no-restricted-syntax': ['error', ...selectors.map((selector) => ({ selector, message: ASK_THE_HOST }))],
    },
  };
}

export default ts.config(
  { ignores: ['coverage', 'dist', 'playground/dist', '**/node_modules'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**', 'encodings/**', 'playground/src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-console': 'error',
    },
  },
  forbid(['encodings/**'], { regex: '^(?!\\./)', message: 'encodings/ imports nothing outside itself.' }),
  { files: ['src/**'], plugins: { project: { rules: { layers } } }, rules: { 'project/layers': 'error' } },
  portable(PORTABLE),
  forbid(['playground/src/**'], {
    regex: '^(\\.\\./)+(src|encodings|dist)/',
    message: "The playground uses only what 'nvalue-sat' exports.",
  }),
  {
    files: ['playground/src/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'Names are text, never markup.',
        })),
      ],
    },
  },
);
