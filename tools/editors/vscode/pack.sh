#!/bin/sh
# Copies the extension to a working folder, installs its npm packages there, and packs it if an output is named.
#
# usage: pack.sh FOLDER [OUTPUT.vsix]
set -eu
source=$(dirname "$(readlink -f "$0")")
output=${2:+$(realpath -m -- "$2")}
mkdir -p "$1"
cd "$1"
cp "$source"/*.json "$source/extension.js" "$source/README.md" "$source/.vscodeignore" .

if ! cmp -s package-lock.json installed-lock.json; then
    rm -f installed-lock.json
    npm ci --ignore-scripts --omit=optional --no-audit --no-fund --no-update-notifier --loglevel=error
    cp package-lock.json installed-lock.json
fi

[ -n "$output" ] || exit 0
trap 'rm -f "$output.part"' EXIT
node_modules/.bin/vsce package --no-yarn --allow-missing-repository --skip-license --out "$output.part"
mv "$output.part" "$output"
