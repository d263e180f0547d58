// Takes a program, perhaps with annotations on trial, as far as its flow analysis.
#include "gtfl/passes.h"
#include "inference.h"

typedef struct {
    SyntaxEditor editor;
    Analysis *analysis;
    const Trial *trial;
} Watcher;

static void see_file(SyntaxEditor *editor, const Source *source, Item *items, size_t count) {
    Watcher *watcher = (Watcher *)editor;
    if (source->is_library)
        return;
    PUSH(watcher->analysis->arena, watcher->analysis->files, {source, {items, count, count}});
    if (watcher->trial)
        fill_places(watcher->analysis, (Items){items, count, count}, watcher->trial);
}

// Files that are no part of this program may do anything with what it exports, just as a handler may with an error.
static void let_exports_escape(Program *program) {
    Arena *arena = program->arena;
    Term *result = program->body->parts.items[--program->body->parts.count];
    EACH (export, program->exported) {
        Span span = (*export)->span;
        Primitive *raise = arena_copy(arena, predefined(PREDEFINED_raise), sizeof(Primitive));
        raise->type = function_type((*export)->type, unknown_type());
        PUSH(arena, program->body->parts,
             NEW_TERM(arena, TERM_APPLY, unknown_type(), span, primitive_term(arena, raise, span),
                      variable_term(arena, *export, span)));
    }
    PUSH(arena, program->body->parts, result);
}

static void index_variables(Analysis *analysis, const Term *term) {
    EACH (variable, term->binds) {
        Span span = (*variable)->span;
        if (!span.source || span.source->is_library || !(*variable)->values)
            continue;
        Variables *bound = map_get(&analysis->variables, file_key(span), integer_key(span.start));
        if (!bound)
            bound = map_put(&analysis->variables, file_key(span), integer_key(span.start),
                            NEW(analysis->arena, Variables, 0));
        PUSH(analysis->arena, *bound, *variable);
    }
    EACH (inner, term->parts)
        index_variables(analysis, *inner);
}

// As the optimiser does, this gives generic code a copy for each use, so that its users' values stay apart.
static Flow *follow_values(Program *program) {
    let_exports_escape(program);
    show_result(program);
    propagate(program, PROPAGATES_NAMES);
    saturate(program);
    prune(program, true);
    Families families = copy_library(program, NULL);
    return specialise(program, analyse_flow(program, FLOW_GLOBAL), families, NULL);
}

Analysis *analyse_trial(Arena *arena, const Source *root, const FrontendOptions *options, const Trial *trial) {
    Analysis *analysis = NEW(arena, Analysis, arena, .diagnostics.arena = arena, .variables.arena = arena);
    Watcher watcher = {{see_file}, analysis, trial};
    FrontendOptions own = *options;
    own.editor = &watcher.editor;
    own.requires_static_types = false;
    analysis->program = elaborate(arena, root, &own, &analysis->diagnostics);
    if (analysis->diagnostics.error_count)
        return analysis;
    simplify(analysis->program);
    survey_checks(analysis->program, &analysis->diagnostics);
    analysis->flow = follow_values(analysis->program);
    index_variables(analysis, analysis->program->body);
    return analysis;
}

Analysis *analyse_program(Arena *arena, const Source *root, const FrontendOptions *options) {
    Analysis *analysis = analyse_trial(arena, root, options, NULL);
    return analysis->flow ? analysis : NULL;
}
