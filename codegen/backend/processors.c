// What -march and -mcpu mean. As in clang, -march names a processor on x86-64, and on AArch64 a version of the
// architecture, with extensions after plus signs.
#include "backend.h"

#include <string.h>

// By clang's name, with LLVM's where that differs.
static const struct {
    const char *name, *feature;
} EXTENSIONS[] = {
    {"aes"},
    {"bf16"},
    {"crc"},
    {"crypto"},
    {"dotprod"},
    {"fp", "fp-armv8"},
    {"fp16", "fullfp16"},
    {"fp16fml"},
    {"i8mm"},
    {"lse"},
    {"memtag", "mte"},
    {"mops"},
    {"pauth"},
    {"rcpc"},
    {"rdm"},
    {"rdma", "rdm"},
    {"rng", "rand"},
    {"sb"},
    {"sha2"},
    {"sha3"},
    {"simd", "neon"},
    {"sm4"},
    {"ssbs"},
    {"sve"},
    {"sve2"},
};

static bool is_listed(Arena *arena, const char *list, const char *name) {
    return !strchr(name, ' ') && strstr(arena_format(arena, " %s ", list), arena_format(arena, " %s ", name));
}

static void add_feature(Arena *arena, CodegenOptions *options, char sign, const char *feature) {
    const char *before = options->cpu_features;
    options->cpu_features = arena_format(arena, "%s%s%c%s", before, *before ? "," : "", sign, feature);
}

static const char *add_extension(Arena *arena, CodegenOptions *options, const char *word, const char *option) {
    bool is_off = strncmp(word, "no", strlen("no")) == 0;
    if (strcmp(word, "nofp") == 0)
        return arena_format(arena, "GTFL needs floating point, which %s turns off", option);
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++) {
        if (strcmp(is_off ? word + strlen("no") : word, EXTENSIONS[i].name) == 0) {
            add_feature(arena, options, is_off ? '-' : '+',
                        EXTENSIONS[i].feature ? EXTENSIONS[i].feature : EXTENSIONS[i].name);
            return NULL;
        }
    }
    return arena_format(arena, "unknown extension '%s' in %s", word, option);
}

// "armv8.2-a" is LLVM's "v8.2a".
static const char *version_feature(Arena *arena, const char *name) {
    static const char versions[] = "8 8.1 8.2 8.3 8.4 8.5 8.6 8.7 8.8 8.9 9 9.1 9.2 9.3 9.4 9.5";
    if (strncmp(name, "armv", strlen("armv")) != 0)
        return NULL;
    const char *start = name + strlen("armv"), *end = start + strspn(start, "0123456789.");
    const char *version = arena_string(arena, start, (size_t)(end - start));
    bool is_known = is_listed(arena, versions, version) && (strcmp(end, "-a") == 0 || strcmp(end, "a") == 0);
    return is_known ? arena_format(arena, "v%sa", version) : NULL;
}

static const char *apply(Arena *arena, CodegenOptions *options, const char *value, const char *option) {
    bool is_arm = is_aarch64(target_triple(arena, options));
    size_t length = is_arm ? strcspn(value, "+") : strlen(value);
    const char *name = arena_string(arena, value, length), *version = is_arm ? version_feature(arena, name) : NULL;
    if (strcmp(name, "native") == 0) {
        if (options->is_cross)
            return arena_format(arena, "%s=native means this machine, which is not the target", option);
        options->cpu = take_message(arena, LLVMGetHostCPUName());
        options->cpu_features = take_message(arena, LLVMGetHostCPUFeatures());
        options->is_for_this_machine = true;
    } else if (version) {
        add_feature(arena, options, '+', version);
    } else if (is_listed(arena, options->is_cross ? GTFL_AARCH64_CPU_NAMES : GTFL_CPU_NAMES, name)) {
        options->cpu = name;
    } else {
        return arena_format(arena, "unknown processor '%s' in %s%s", name, option, is_arm ? " for AArch64" : "");
    }
    const char *problem = NULL;
    for (value += length; *value && !problem; value += length) {
        length = strcspn(++value, "+");
        problem = add_extension(arena, options, arena_string(arena, value, length), option);
    }
    return problem;
}

const char *choose_cpu(Arena *arena, CodegenOptions *options, const char *architecture, const char *cpu) {
    if (!architecture && !cpu)
        return NULL;
    options->cpu = "generic";
    // Clang's default. With -flto, C is inlined only into functions that have all its features.
    options->cpu_features = is_aarch64(target_triple(arena, options)) ? "+outline-atomics" : "";
    const char *problem = cpu ? apply(arena, options, cpu, "-mcpu") : NULL;
    return problem || !architecture ? problem : apply(arena, options, architecture, "-march");
}
