// The command that links GTFL objects.
#include "gtfl/backend.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void add_words(Arena *arena, Strings *words, const char *text) {
    while (*(text += strspn(text, " \t"))) {
        size_t length = strcspn(text, " \t");
        PUSH(arena, *words, arena_string(arena, text, length));
        text += length;
    }
}

void add_link_flags(Arena *arena, Strings *flags, const char *runtime_library, bool is_executable) {
    PUSH(arena, *flags, runtime_library);
    // The runtime keeps pointers into a shared library, which therefore cannot be unloaded.
    add_words(arena, flags, is_executable ? "-Wl,--gc-sections,--as-needed" : "-Wl,-z,nodelete");
    add_words(arena, flags, "-lm -pthread " GTFL_EXTRA_LINK_FLAGS);
}

// CC may have several words, as in "ccache clang", unless as a whole it is the path of a program.
Strings named_c_driver(Arena *arena) {
    Strings words = {0};
    const char *named = getenv("CC");
    if (named && access(named, X_OK) == 0 && strchr(named, '/'))
        PUSH(arena, words, named);
    else
        add_words(arena, &words, named ? named : "");
    return words;
}

const char *clang_path(void) {
    return GTFL_CLANG;
}

Strings c_driver(Arena *arena, bool links_bitcode) {
    Strings words = named_c_driver(arena);
    if (!words.count)
        PUSH(arena, words, links_bitcode ? GTFL_CLANG : GTFL_C_DRIVER);
    add_words(arena, &words, links_bitcode ? "-flto -fuse-ld=lld" : "");
    return words;
}
