// Finds the runtime and the C driver for the target.
#include "gtflc.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char CROSS_GCC[] = CROSS_TRIPLE "-gcc";
// Where Debian's cross packages put the C library. Drivers look there by themselves, and it cannot serve as a system
// root, since its linker scripts hold paths that start with it.
static const char CROSS_PACKAGES[] = "/usr/" CROSS_TRIPLE;

const char *runtime_library(const Options *options) {
    if (!options->target.is_cross)
        return installed_path(options->arena, "lib/libgtfl.a");
    const char *path = installed_path(options->arena, "lib/" CROSS_TRIPLE "/libgtfl.a");
    if (access(path, F_OK) != 0)
        die("the runtime for " CROSS_TRIPLE " is not installed: there is no %s\n"
            "note: to build it, run './dev cross' in GTFL's source folder, and then install again if this is an "
            "installation; -c, -S and -emit-llvm work without it",
            path);
    return path;
}

static bool is_on_path(Arena *arena, const char *name) {
    return observe_program(new_observations(arena), name);
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool is_same_folder(const char *a, const char *b) {
    return strcmp(observe_real_path(NULL, a), observe_real_path(NULL, b)) == 0;
}

static bool is_clang(Strings driver) {
    EACH (word, driver)
        if (**word != '-' && strstr(strrchr(*word, '/') ? strrchr(*word, '/') : *word, "clang"))
            return true;
    return false;
}

static bool makes_aarch64(Arena *arena, Strings driver) {
    const char *path = temporary_file(arena, "machine");
    int file = open(path, O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        die("cannot write %s", path);
    PUSH(arena, driver, "-dumpmachine");
    char answer[sizeof "aarch64"] = {0};
    bool has_answer = !run_program(arena, driver, file, "the linker") && pread(file, answer, sizeof answer - 1, 0) > 0;
    close(file);
    return has_answer && strcmp(answer, "aarch64") == 0;
}

// Debian's cross GCC prefers its own C library to that of a system root.
static void prefer_sysroot(Arena *arena, Strings *driver, const char *sysroot) {
    static const struct {
        const char *flag, *folder;
    } places[] = {
        {"-B", "usr/lib/" CROSS_TRIPLE},           {"-B", "lib/" CROSS_TRIPLE}, {"-B", "usr/lib64"}, {"-B", "usr/lib"},
        {"-isystem", "usr/include/" CROSS_TRIPLE}, {"-isystem", "usr/include"}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const char *path = arena_format(arena, "%s/%s/", sysroot, places[i].folder);
        if (is_folder(path))
            PUSH(arena, *driver, arena_format(arena, "%s%s", places[i].flag, path));
    }
}

// A cross GCC looks for lld under a name that it does not have.
static bool needs_clang(const Options *options) {
    EACH (word, options->link_arguments)
        if (strncmp(*word, "-fuse-ld=lld", strlen("-fuse-ld=lld")) == 0)
            return true;
    return options->uses_lto;
}

// CC often names a compiler for this machine only, and is then passed over.
static Strings cross_driver(const Options *options, const char *sysroot) {
    Arena *arena = options->arena;
    Strings driver = named_c_driver(arena);
    bool has_gcc = is_on_path(arena, CROSS_GCC);
    if (driver.count && !is_clang(driver) && !makes_aarch64(arena, driver))
        driver.count = 0;
    if (!driver.count && has_gcc && !needs_clang(options)) {
        PUSH(arena, driver, CROSS_GCC);
        if (sysroot && !is_same_folder(sysroot, "/"))
            prefer_sysroot(arena, &driver, sysroot);
        return driver;
    }
    if (!driver.count && !has_gcc && (!sysroot || access(clang_path(), X_OK) != 0))
        die("there is no %s to link with\n"
            "note: on Debian, install gcc-" CROSS_TRIPLE " and libc6-dev-arm64-cross; or name another driver in CC; "
            "or give --sysroot, to link with clang and lld",
            CROSS_GCC);
    bool needs_lld = !driver.count || options->uses_lto;
    if (!driver.count)
        PUSH(arena, driver, clang_path());
    if (is_clang(driver))
        PUSH(arena, driver, "--target=" CROSS_TRIPLE);
    if (options->uses_lto)
        PUSH(arena, driver, "-flto");
    if (needs_lld)
        PUSH(arena, driver, "-fuse-ld=lld");
    return driver;
}

Strings link_driver(const Options *options) {
    const char *sysroot = options->target.sysroot;
    if (sysroot && !is_folder(sysroot))
        die("--sysroot names %s, which is not a folder", sysroot);
    if (sysroot && options->target.is_cross && is_folder(CROSS_PACKAGES) && is_same_folder(sysroot, CROSS_PACKAGES))
        sysroot = NULL;
    Strings driver =
        options->target.is_cross ? cross_driver(options, sysroot) : c_driver(options->arena, options->uses_lto);
    if (sysroot)
        PUSH(options->arena, driver, arena_format(options->arena, "--sysroot=%s", sysroot));
    return driver;
}

Strings join_driver(const Options *options) {
    if (!options->target.is_cross)
        return c_driver(options->arena, false);
    Strings driver = {0};
    if (is_on_path(options->arena, CROSS_GCC))
        PUSH(options->arena, driver, CROSS_GCC);
    return driver;
}
