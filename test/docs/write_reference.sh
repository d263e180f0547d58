#!/bin/sh
# Writes the standard library's reference, one page for each module, with the gtfl that is on PATH.
#
# usage: write_reference.sh [FOLDER]        (default: docs/library)
set -eu
root=$(dirname "$0")/../..
folder=${1:-$root/docs/library}
mkdir -p "$folder"
for file in "$root"/runtime/std/*.gtfl; do
    name=$(basename "$file" .gtfl)
    gtfl doc "std/$name" > "$folder/$name.md"
done
