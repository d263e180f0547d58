// Any bytes are either rejected with a message or compiled to IR that LLVM's verifier accepts. They are also formatted.
#include "../../tools/gtfl/format/format.h"
#include "fuzz.h"
#include "gtfl/backend.h"
#include "gtfl/check.h"
#include "gtfl/syntax.h"

#include <string.h>

// The formatter refuses only what the parser does, and leaves its own result alone.
static void check_formatter(Arena *arena, const Source *source) {
    Diagnostics of_parser = {arena}, of_formatter = {arena};
    size_t allowance = MAX_TOKENS;
    parse(arena, source, &of_parser, &allowance);
    Text once = {0}, twice = {0};
    bool is_formatted = format_source(arena, source, &once, &of_formatter);
    require(is_formatted == !of_parser.error_count, "the formatter and the parser disagree");
    format_source(arena, source_from_bytes(arena, "", text_string(&once), once.length), &twice, &of_formatter);
    require(once.length == twice.length && memcmp(text_string(&once), text_string(&twice), once.length) == 0,
            "formatting is not idempotent");
    text_free(&once);
    text_free(&twice);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    // The length chooses the options, so that any source file can serve as a seed.
    bool is_library = size % 5 == 0;
    CodegenOptions options = {.level = size % 2 ? 2 : 0,
                              .format = FORMAT_NOTHING,
                              .export_prefix = is_library ? "fuzz" : NULL,
                              .has_debug_info = size % 3 == 0,
                              .remarks_on_checks = size % 7 == 0,
                              .profiles_checks = size % 11 == 0,
                              .verifies_rl = true};
    FrontendOptions frontend = {
        .requires_static_types = size % 13 == 0, .exports_to_c = is_library, .refuses_imports = true};
    Arena arena = {0};
    Diagnostics diagnostics = {&arena};
    Text out = {0};
    const Source *source = source_from_bytes(&arena, "fuzz.gtfl", (const char *)data, size);
    check_formatter(&arena, source);
    Program *program = elaborate(&arena, source, &frontend, &diagnostics);
    if (!diagnostics.error_count) {
        print_program(&out, program, false);
        write_c_header(&out, program, "fuzz");
        Objects objects = {0};
        const char *problem = compile_program(&objects, program, &options, &diagnostics);
        EACH (object, objects)
            text_free(object);
        require(!problem, problem);
    }
    render_diagnostics(&out, &diagnostics, true);
    render_sarif(&out, &diagnostics, "fuzz", "0");
    text_free(&out);
    arena_free(&arena);
    return 0;
}
