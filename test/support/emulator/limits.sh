# Read by every shell of a test that runs under qemu. qemu takes address space of its own, so `ulimit -v` adds that much,
# and has the guest told of the limit that was asked for.
ulimit() {
    local - qemu_kibibytes=300000
    set +x
    if [[ $1 == -v && $2 != unlimited ]]; then
        export QEMU_SET_ENV=LD_PRELOAD=$GTFL_BIN/../guest_limit.so,GUEST_LIMIT=$2
        builtin ulimit -v $(($2 + qemu_kibibytes))
    else
        builtin ulimit "$@"
    fi
}
