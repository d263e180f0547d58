// Asks the front end which tests a file exports.
#include "testing.h"

#include <errno.h>
#include <string.h>

enum { LONGEST_TYPE = 200 };

static const char PREFIX[] = "test_";

static bool is_selected(const Suite *suite, const char *name) {
    bool matches = !suite->filters.count;
    EACH (filter, suite->filters)
        matches |= strstr(name, *filter) != NULL;
    return matches && strncmp(name, PREFIX, strlen(PREFIX)) == 0;
}

// One that gives a function still lacks an argument, so its body would not run.
static bool can_be_test(const Type *type) {
    if (type->kind != TYPE_FUNCTION)
        return type->kind == TYPE_UNKNOWN;
    return (type->domain->kind == TYPE_UNIT || type->domain->kind == TYPE_UNKNOWN) &&
           type->codomain->kind != TYPE_FUNCTION;
}

static const char *complaint_about_type(Arena *arena, const Program *program, const Description *export) {
    Text text = {0};
    text_append(&text, "a test must take () and nothing else, and give no function, but this has type ");
    print_type(&text, export->type, (TypeStyle){.aliases = &program->aliases, .limit = LONGEST_TYPE});
    return text_finish(&text, arena);
}

static void add_test(Suite *suite, TestFile *file, const Program *program, const Description *export) {
    Position position = span_position(export->span);
    Test test = {export->name, arena_format(suite->arena, "%s:%u:%u", file->path, position.line, position.column)};
    if (!can_be_test(export->type)) {
        test.outcome = OUTCOME_BROKEN;
        test.problem = complaint_about_type(suite->arena, program, export);
    }
    PUSH(suite->arena, file->tests, test);
}

// What looks like a test but will not run would otherwise seem to have passed.
static void warn_of_idle_tests(Suite *suite, TestFile *file, const Program *program, Map *exports) {
    Map seen = {.arena = program->arena};
    EACH (typing, program->names) {
        const Type *type = typing->type;
        if (!is_selected(suite, typing->name) || type->kind != TYPE_FUNCTION || type->domain->kind != TYPE_UNIT)
            continue;
        const char *reason = NULL;
        if (!map_get(exports, typing->name, NULL))
            reason = "is not exported, so it does not run";
        else if (map_get(&seen, typing->name, NULL))
            reason = "is defined more than once, and only the last that is exported runs";
        map_put(&seen, typing->name, NULL, typing);
        if (reason)
            PUSH(suite->arena, file->warnings, arena_format(suite->arena, "%s %s", typing->name, reason));
    }
}

static void add_tests(Suite *suite, TestFile *file, const Program *program) {
    Map exports = {.arena = program->arena};
    EACH (export, program->interface) {
        map_put(&exports, export->name, NULL, export);
        if (is_selected(suite, export->name))
            add_test(suite, file, program, export);
    }
    warn_of_idle_tests(suite, file, program, &exports);
    if (!file->tests.count && !file->warnings.count && !suite->filters.count)
        PUSH(suite->arena, file->warnings, "it exports no function whose name starts with test_");
}

static Test *add_broken_file(Suite *suite, TestFile *file, const char *problem) {
    PUSH(suite->arena, file->tests, {.place = file->path, .outcome = OUTCOME_BROKEN, .problem = problem});
    return &file->tests.items[0];
}

static void check_tests(Suite *suite, TestFile *file, Arena *scratch) {
    const Source *source = read_source(scratch, file->path);
    if (!source) {
        add_broken_file(suite, file, arena_format(suite->arena, "cannot read the file: %s", strerror(errno)));
        return;
    }
    FrontendOptions options = suite->checking.frontend;
    options.describes_exports = true;
    Diagnostics diagnostics = suite->checking.diagnostics;
    diagnostics.arena = scratch;
    const Program *program = elaborate(scratch, source, &options, &diagnostics);
    if (!diagnostics.error_count) {
        add_tests(suite, file, program);
        return;
    }
    sort_diagnostics(&diagnostics);
    render_diagnostics(&add_broken_file(suite, file, "the file does not compile")->errors, &diagnostics, false);
}

void collect_tests(Suite *suite, const char *path) {
    TestFile file = {path, .stage = FILE_DONE};
    Arena scratch = {0};
    check_tests(suite, &file, &scratch);
    arena_free(&scratch);
    EACH (test, file.tests)
        if (test->outcome == OUTCOME_WAITING)
            file.stage = FILE_UNBUILT;
    suite->test_count += file.tests.count;
    PUSH(suite->arena, suite->files, file);
}
