// Variables, declarations and closures.
#include "emitter.h"

#include <string.h>

// A top-level variable that other functions use. If its value is a constant, they use that instead.
typedef struct {
    Value value;
    bool is_stored; // the words are then the addresses of globals
} Global;

static const char *word_name(Emitter *e, const Variable *variable, Value value, size_t index) {
    if (is_pair_set(value.set))
        return index ? variable->name : arena_format(e->arena, "%s.descriptor", variable->name);
    return form_for(e, value.set)->count == 1 ? variable->name
                                              : arena_format(e->arena, "%s.%zu", variable->name, index);
}

static void name_words(Emitter *e, const Variable *variable, Value value) {
    for (size_t i = 0; !LLVMContextShouldDiscardValueNames(e->context) && i < form_for(e, value.set)->count; i++) {
        size_t length = 0;
        LLVMGetValueName2(value.words[i], &length);
        const char *name = word_name(e, variable, value, i);
        if (!length && !LLVMIsConstant(value.words[i]))
            LLVMSetValueName2(value.words[i], name, strlen(name));
    }
}

static void define_global(Emitter *e, const Variable *variable, Value value) {
    const Form *form = form_for(e, value.set);
    Global *global = map_put(&e->globals, variable, NULL, NEW(e->arena, Global, value));
    for (size_t i = 0; i < form->count; i++)
        global->is_stored |= !LLVMIsConstant(value.words[i]) || (e->options->has_debug_info && !e->options->level);
    for (size_t i = 0; global->is_stored && i < form->count; i++) {
        LLVMTypeRef type = form->words[i].kind == WORD_BOOL ? e->i8 : word_type(e, form->words[i]);
        global->value.words[i] = new_variable_storage(e, word_name(e, variable, value, i), type);
        store_word(e, global->value.words[i], value.words[i], named_tag(e, "global"));
        debug_global(e, variable, global->value.words[i]);
    }
}

void bind_value(Emitter *e, const Variable *variable, Value value) {
    value = convert(e, value, variable->values);
    name_words(e, variable, value);
    Parked parked = park(e, value);
    map_put(&e->frame.values, variable, NULL, arena_copy(e->arena, &parked, sizeof(parked)));
    if (usage_of(e->plan, variable)->is_global && !e->frame.shape)
        define_global(e, variable, value);
}

static Value look_up(Emitter *e, const Variable *variable, bool is_last_use) {
    const Closure *group = usage_of(e->plan, variable)->group;
    const Variable *owner = group ? group->self : variable;
    const Parked *local = map_get(&e->frame.values, owner, NULL);
    const Global *global = local ? NULL : map_get(&e->globals, owner, NULL);
    Value value = local ? fetch(e, local, is_last_use) : global->value;
    const Form *form = form_for(e, value.set);
    for (size_t i = 0; global && global->is_stored && i < form->count; i++)
        value.words[i] = load_word(e, value.words[i], form->words[i], named_tag(e, "global"));
    value.set = variable->values;
    return value;
}

Value variable_value(Emitter *e, const Variable *variable) {
    return look_up(e, variable, false);
}

Value emit_variable(Emitter *e, const Term *use) {
    return look_up(e, use->variable, usage_of(e->plan, use->variable)->last_use == use);
}

Value emit_lambda(Emitter *e, const Term *lambda) {
    Closure *closure = function_of(e->plan, lambda)->closure;
    const Layout *layout = closure_layout(e->plan, closure);
    Value *captured = NEW_ARRAY(e->arena, Value, closure->captured.count);
    for (size_t i = 0; i < closure->captured.count; i++)
        captured[i] = variable_value(e, closure->captured.items[i]);
    Value value = new_object(e, lambda->values, layout, layout->header_size ? lambda_code(e, lambda) : NULL, captured);
    if (has_tagged_closures(shape_made_by(lambda)))
        value.words[0] = add_tag(e, value.words[0], layout, lambda_tag(lambda));
    return value;
}

// A ref needs no heap if nothing else gets to hold it, or if it is made only once.
static void reserve_ref(Emitter *e, const Variable *variable, const Term *made) {
    const Usage *usage = usage_of(e->plan, variable);
    if (made->kind != TERM_CELLS || made->type->kind != TYPE_REF || (usage->is_aliased && !usage->is_top_level))
        return;
    const Form *form = form_for(e, shape_made_by(made)->slots[0]);
    LLVMTypeRef type = LLVMArrayType2(e->i64, form->count ? form->count : 1);
    map_put(&e->frame.values, made, NULL,
            usage->is_aliased ? new_variable_storage(e, variable->name, type) : stack_slot(e, type, variable->name));
}

void emit_declaration(Emitter *e, const Term *term) {
    const Variable *variable = term->binds.items[0];
    reserve_ref(e, variable, without_casts(value_of(term)));
    bind_value(e, variable, emit(e, value_of(term)));
    debug_variable(e, variable, 0);
}
