#!/bin/bash
# Stands in for cc and clang: compiles for AArch64, and puts the launcher in front of an executable.
set -e
tree=${0%/*}/..
command=(aarch64-linux-gnu-gcc)
[[ ${0##*/} != clang && " $* " != *" -flto "* && " $* " != *" -fuse-ld=lld "* ]] || command=(clang-19 --target=aarch64-linux-gnu)
"${command[@]}" "$@"

output=a.out previous=
for word; do
    case $word in -c | -S | -E | -r | -shared | -fsyntax-only | -dumpmachine | --version) exit ;; esac
    [[ $previous != -o ]] || output=$word
    previous=$word
done
cat "$tree/padded_launcher" "$output" > "$output.whole"
chmod +x "$output.whole"
mv "$output.whole" "$output"
