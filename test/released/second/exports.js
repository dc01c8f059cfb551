import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { encode } from 'nvalue-sat';

// Each key is an input and its options. The hash is the first 16 digits of the export's SHA-256.
const released = JSON.parse(readFileSync(new URL('exports.sha256.json', import.meta.url), 'utf8'));
const changed = [];
for (const [key, hash] of Object.entries(released)) {
  const [input, ...settings] = key.split(' ');
  const options = Object.fromEntries(
    settings.map((setting) => setting.split('=')).map(([name, value]) => [name, value ? Number(value) || value : true]),
  );
  const { text } = await encode(input, options);
  if (!createHash('sha256').update(text).digest('hex').startsWith(hash)) changed.push(key);
}
assert.ok(Object.keys(released).length > 0);
assert.deepEqual(changed, []);
