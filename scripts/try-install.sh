#!/usr/bin/env bash
# Installs the committed package outside the checkout, from a tarball and from a git URL, and uses it both ways.
# First it runs the README's opening command in a fresh clone.
#
# package.json builds in `postprepare` and `prepack`. The first runs after `npm ci` in a clone, and in the clone that npm
# makes of a git URL. `prepare` would serve for both, but npm 11 warns of it on installing a tarball, where it never runs.
set -euo pipefail
root=$(git rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git clone --quiet "$root" "$work/clone"
cd "$work/clone"
npm ci --silent
npm start --silent | grep -x 'OPTIMUM 3'
rm -r dist # npm pack must build by itself.
tarball=$work/$(npm pack --silent --pack-destination "$work" | tail -n 1)

for source in "$tarball" "git+file://$root"; do
  cd "$(mktemp -d "$work/user.XXXX")"
  echo '{"type":"module"}' > package.json
  npm install --loglevel warn --no-audit --no-fund "$source" 2>&1 | tee install.log
  if grep -qi 'warn.*nvalue-sat@' install.log; then
    echo "npm warned about the package on installing $source" >&2
    exit 1
  fi
  npx nvalue solve queens:5 --encoding pyramid-bc | grep -x 'OPTIMUM 3'
  node --input-type=module -e "
    import { solve } from 'nvalue-sat';
    import { Cnf } from 'nvalue-sat/encodings';
    const { objective } = await solve({ variables: { a: '2..4' }, maximize: 'a' }, { solver: 'minisat' });
    console.log(objective, new Cnf().newVar());" | grep -x '4 1'
  echo "export * from 'nvalue-sat'; export * as clauses from 'nvalue-sat/encodings';" > types.ts
  "$root/node_modules/.bin/tsc" --noEmit --strict --module nodenext --target es2022 types.ts
done
