// Any bytes are either rejected with a message or compiled to IR that LLVM's verifier accepts.
#include "fuzz.h"
#include "gtfl/backend.h"
#include "gtfl/check.h"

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
    Program *program =
        elaborate(&arena, source_from_bytes(&arena, "fuzz.gtfl", (const char *)data, size), &frontend, &diagnostics);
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
