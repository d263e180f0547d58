#!/bin/bash
# Stands in for gtflc: compiles for AArch64, and links with driver.sh.
CC=${0%/*}/cc exec "${0%/*}/../../../bin/gtflc" --target=aarch64-linux-gnu ${QEMU_LD_PREFIX:+"--sysroot=$QEMU_LD_PREFIX"} "$@"
