# Sourced by the tests of the cache of gtfl run. Builds are counted by a C driver that notes each link.
export GTFL_CACHE=$PWD/cache LINKS=$PWD/links
printf '#!/bin/bash\necho >> "$LINKS"\neval "$WHILE_LINKING"\nexec %s "$@"\n' "${CC:-cc}" > driver
chmod +x driver
export CC=$PWD/driver

# runs_with LINKS OUTPUT ARGUMENT...: gtfl run links that many times, and prints only that output.
runs_with() {
    local links=$1 output=$2 printed
    shift 2
    : > "$LINKS"
    printed=$(gtfl run "$@" 2>&1) || { echo "failed: $printed" >&2; exit 1; }
    [ "$printed" = "$output" ] || { echo "wanted '$output', got '$printed'" >&2; exit 1; }
    [ "$(wc -l < "$LINKS")" = "$links" ] || { echo "wanted $links links" >&2; exit 1; }
}

builds() { runs_with 1 "$@"; }
reuses() { runs_with 0 "$@"; }
