#!/bin/bash
# Runs a *_test.gtfl file with gtfl test at -O0 and -O2, each also with collections forced often. A line
# "// flags: ..." is for the compiler, and "// stepper: PATTERN" names the tests that gtfl trace must pass too.
#
# usage: run_std_tests.sh FILE SCRATCH
set -eu
file=$1 scratch=$2
rm -rf "$scratch" && mkdir -p "$scratch"
read -ra flags <<< "$(sed -n 's|^// flags:||p' "$file")"

export GTFL_CACHE=$scratch/cache # each level is then compiled once
for level in -O0 -O2; do
    gtfl test -j1 --timeout 300 -verify-rl "${flags[@]}" $level "$file"
    GTFL_COLLECT_EVERY=1 gtfl test -j1 --timeout 300 -verify-rl "${flags[@]}" $level "$file"
done

pattern=$(sed -n 's|^// stepper: ||p' "$file")
[ -n "$pattern" ] || exit 0
cp "$file" "$scratch/calls.gtfl"
sed -n 's/^export let \(test_[a-z0-9_]*\) .*/\1 ()/p' "$file" | grep -E "^test_($pattern) " >> "$scratch/calls.gtfl"
gtfl trace --quiet "$scratch/calls.gtfl"
