// Lays out the structs of runtime.h and evidence.h as globals, each once, and named for what it is.
#include "emitter.h"

#include <string.h>

enum { LONGEST_NAME = 60 };

// A shape is completed last, since it lists all the descriptors that were made for it.
typedef struct ShapeImage {
    const Shape *shape;
    LLVMValueRef global, slots, constructors, entry;
    uint32_t count;
    GtflIndex maker;
    Operands descriptors;
} ShapeImage;

#define STRUCT(e, ...) LLVMConstStructInContext((e)->context, OPERANDS(__VA_ARGS__), false)

static LLVMValueRef table(Emitter *e, const char *name, LLVMValueRef *rows, size_t count) {
    return count ? new_constant(e, name, LLVMConstArray2(LLVMTypeOf(rows[0]), rows, count)) : null_pointer(e);
}

LLVMValueRef text_constant(Emitter *e, const char *text) {
    if (!text)
        return null_pointer(e);
    LLVMValueRef contents = LLVMConstStringInContext2(e->context, text, strlen(text), false);
    LLVMValueRef global = map_get(&e->made, contents, NULL);
    if (global)
        return global;
    global = new_constant(e, ".text", contents);
    LLVMSetAlignment(global, 1);
    LLVMSetUnnamedAddress(global, LLVMGlobalUnnamedAddr);
    return map_put(&e->made, contents, NULL, global);
}

LLVMValueRef string_constant(Emitter *e, const Bytes *string) {
    // Its last word is whole, since words are loaded from it.
    size_t size = round_up(string->length + 1, GTFL_WORD);
    char *bytes = arena_allocate(e->arena, size);
    if (string->length)
        memcpy(bytes, string->bytes, string->length);
    LLVMValueRef contents =
        STRUCT(e, int64_constant(e, (int64_t)string->length), LLVMConstStringInContext2(e->context, bytes, size, true));
    LLVMValueRef known = map_get(&e->made, contents, e->builder);
    return known ? known : map_put(&e->made, contents, e->builder, new_constant(e, ".string", contents));
}

static const char *name_at(Emitter *e, const char *what, Span span) {
    Position position = span_position(span);
    return arena_format(e->arena, "%s%sat %u:%u", what, *what ? " " : "", position.line, position.column);
}

LLVMValueRef place_constant(Emitter *e, Span span) {
    const void *point = span.source->text + span.point;
    LLVMValueRef global = map_get(&e->made, point, e->module);
    if (global)
        return global;
    Position position = span_position(span);
    global = text_constant(
        e, arena_format(e->arena, "%s:%u:%u", mapped_path(e->map, span.source->path), position.line, position.column));
    const char *name = name_at(e, "", span);
    LLVMSetValueName2(global, name, strlen(name));
    return map_put(&e->made, point, e->module, global);
}

static const char *type_name(Emitter *e, const char *what, const Type *type) {
    Text name = {0};
    text_format(&name, "%s ", what);
    print_type(&name, type, (TypeStyle){.limit = LONGEST_NAME});
    return text_finish(&name, e->arena);
}

static const char *evidence_name(Emitter *e, const char *what, const Evidence *evidence) {
    Text name = {0};
    text_format(&name, "%s ", what);
    if (evidence)
        print_evidence(&name, evidence, LONGEST_NAME);
    else
        text_append(&name, "bottom");
    return text_finish(&name, e->arena);
}

static LLVMValueRef label_constant(Emitter *e, const char *label) {
    if (label && !map_get(&e->made, label, &e->labels))
        PUSH(e->arena, e->labels, map_put(&e->made, label, &e->labels, label));
    return text_constant(e, label);
}

LLVMValueRef label_table(Emitter *e) {
    Operands rows = {0};
    EACH (label, e->labels)
        PUSH(e->arena, rows, text_constant(e, *label));
    PUSH(e->arena, rows, null_pointer(e));
    return table(e, ".labels", rows.items, rows.count);
}

LLVMValueRef type_image(Emitter *e, const Type *type) {
    if (!type)
        return null_pointer(e);
    LLVMValueRef known = map_get(&e->made, type, NULL);
    if (known)
        return known;
    LLVMValueRef *fields = NEW_ARRAY(e->arena, LLVMValueRef, type->field_count);
    for (size_t i = 0; i < type->field_count; i++) {
        Field field = type->fields[i];
        LLVMValueRef label = label_constant(e, field.label);
        fields[i] = STRUCT(e, label, type_image(e, field.type), int32_constant(e, field.presence));
    }
    LLVMValueRef name = text_constant(e, type->kind == TYPE_DATA ? type->name : NULL);
    LLVMValueRef domain = type_image(e, type->domain), codomain = type_image(e, type->codomain);
    LLVMValueRef element = type_image(e, type->element);
    LLVMValueRef image =
        STRUCT(e, int32_constant(e, type->kind), int32_constant(e, type->height), int32_constant(e, type->field_count),
               LLVMConstInt(e->i8, type->is_row, false), LLVMConstInt(e->i8, type->is_static, false), name,
               null_pointer(e), domain, codomain, element, table(e, ".fields", fields, type->field_count));
    return map_put(&e->made, type, NULL, new_constant(e, type_name(e, "type", type), image));
}

static LLVMValueRef evidence_image(Emitter *e, const Evidence *evidence) {
    if (!evidence)
        return null_pointer(e);
    LLVMValueRef known = map_get(&e->made, evidence, NULL);
    if (known)
        return known;
    LLVMValueRef left = type_image(e, evidence->left), image = STRUCT(e, left, type_image(e, evidence->right));
    return map_put(&e->made, evidence, NULL, new_constant(e, evidence_name(e, "evidence", evidence), image));
}

LLVMValueRef evidence_table(Emitter *e) {
    Operands rows = {0};
    EACH (evidence, e->map->evidence)
        PUSH(e->arena, rows, evidence_image(e, *evidence));
    return table(e, ".evidence", rows.items, rows.count > 1 ? rows.count : 0);
}

static LLVMValueRef shape_contents(Emitter *e, const ShapeImage *image, LLVMValueRef descriptors) {
    const Layout *layout = shape_layout(e->plan, image->shape);
    bool is_flat = layout && layout->is_flat;
    const DataType *data = image->shape->type->identity;
    return STRUCT(e, image->slots, image->constructors, image->entry, descriptors, int32_constant(e, image->count),
                  int32_constant(e, image->maker), LLVMConstInt(e->i8, image->shape->is_erased, false),
                  LLVMConstInt(e->i8, is_flat, false),
                  LLVMConstInt(e->i8, is_flat ? size_as_cell(&layout->form) : 0, false),
                  LLVMConstInt(e->i8, data ? data->container : CONTAINER_NONE, false));
}

static ShapeImage *shape_image(Emitter *e, const Shape *shape) {
    ShapeImage *image = map_get(&e->made, shape, NULL);
    if (image)
        return image;
    image = NEW(e->arena, ShapeImage, shape, NULL, null_pointer(e), null_pointer(e), null_pointer(e));
    image->global = new_constant(e, type_name(e, "shape", shape->type), shape_contents(e, image, null_pointer(e)));
    PUSH(e->arena, e->shapes, image);
    return map_put(&e->made, shape, NULL, image);
}

LLVMValueRef descriptor_constant(Emitter *e, const Descriptor *descriptor) {
    LLVMValueRef global = map_get(&e->made, descriptor, NULL);
    if (global)
        return global;
    const Shape *shape = descriptor->shape;
    ShapeImage *image = shape ? shape_image(e, shape) : NULL;
    const char *name = !shape || shape->kind == TYPE_DATA ? type_name(e, "descriptor", descriptor->evidence->left)
                       : shape->is_erased                 ? type_name(e, "descriptor", shape->type)
                                                          : evidence_name(e, "descriptor", descriptor->evidence);
    LLVMValueRef evidence = evidence_image(e, descriptor->evidence);
    global =
        new_constant(e, name,
                     STRUCT(e, int32_constant(e, descriptor->kind), int32_constant(e, descriptor->applied),
                            image ? image->global : null_pointer(e), evidence, type_image(e, descriptor->element)));
    if (image)
        PUSH(e->arena, image->descriptors, global);
    return map_put(&e->made, descriptor, NULL, global);
}

LLVMValueRef base_table(Emitter *e) {
    static const TypeKind kinds[] = {TYPE_INT, TYPE_BOOL, TYPE_FLOAT, TYPE_STRING, TYPE_UNIT};
    LLVMValueRef rows[TYPE_DATA];
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        rows[i] = null_pointer(e);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        rows[kinds[i]] = descriptor_constant(e, only_member(values_of_type(e->flow, simple_type(kinds[i]))));
    return table(e, ".bases", rows, COUNT_OF(rows));
}

LLVMValueRef marked_descriptor(Emitter *e, const Descriptor *descriptor, const Term *maker) {
    LLVMValueRef known = map_get(&e->made, descriptor, maker);
    if (known)
        return known;
    LLVMValueRef shape = descriptor->shape ? shape_image(e, descriptor->shape)->global : null_pointer(e);
    LLVMValueRef contents =
        STRUCT(e, int32_constant(e, descriptor->kind), int32_constant(e, add_span(e->map, maker->span)), shape,
               evidence_image(e, descriptor->evidence), null_pointer(e));
    return map_put(&e->made, descriptor, maker, new_constant(e, name_at(e, "descriptor", maker->span), contents));
}

void mark_shape(Emitter *e, const Term *maker) {
    shape_image(e, shape_made_by(maker))->maker = add_span(e->map, maker->span);
}

static LLVMValueRef slot_row(Emitter *e, const ValueSet *set, const char *label, uint32_t offset, bool holds_cell) {
    LLVMValueRef fixed = only_member(set)    ? descriptor_constant(e, only_member(set))
                         : is_empty_set(set) ? descriptor_of(e, unit_value(e))
                                             : null_pointer(e);
    return STRUCT(e, fixed, label_constant(e, label), int32_constant(e, offset), int32_constant(e, holds_cell));
}

static void add_slot_rows(Emitter *e, Operands *rows, const Layout *layout) {
    for (size_t i = 0; i < layout->slot_count; i++)
        PUSH(e->arena, *rows,
             slot_row(e, layout->slots[i], layout->labels ? layout->labels[i].label : NULL, layout->offsets[i],
                      is_inline(layout, i) || layout->is_transparent));
}

static void describe_shape(Emitter *e, ShapeImage *image) {
    const Shape *shape = image->shape;
    Operands slots = {0}, constructors = {0};
    image->count = shape->slot_count;
    if (shape->kind == TYPE_FUNCTION) {
        image->count = shape_arity(shape);
        image->entry = convention_of(e->plan, shape)->is_dynamic ? entry_code(e, shape) : null_pointer(e);
    } else if (shape->kind == TYPE_RECORD) {
        add_slot_rows(e, &slots, shape_layout(e->plan, shape));
    } else if (shape->kind != TYPE_DATA) {
        PUSH(e->arena, slots,
             slot_row(e, shape->slots[0], NULL, shape->kind == TYPE_ARRAY ? GTFL_ELEMENTS_OFFSET : 0, false));
    } else {
        const DataType *data = shape->type->identity;
        image->count = (uint32_t)data->constructors.count;
        EACH (constructor, data->constructors) {
            add_slot_rows(e, &slots, constructor_layout(e->plan, shape, constructor));
            PUSH(e->arena, constructors,
                 STRUCT(e, text_constant(e, constructor->name), int32_constant(e, constructor->first_field),
                        int32_constant(e, (uint32_t)constructor->fields.count)));
        }
    }
    image->slots = table(e, ".slots", slots.items, slots.count);
    image->constructors = table(e, ".constructors", constructors.items, constructors.count);
}

bool describe_shapes(Emitter *e, size_t *done) {
    bool has_work = *done < e->shapes.count;
    for (; *done < e->shapes.count; ++*done)
        describe_shape(e, e->shapes.items[*done]);
    return has_work;
}

void finish_shapes(Emitter *e) {
    EACH (entry, e->shapes) {
        ShapeImage *image = *entry;
        PUSH(e->arena, image->descriptors, null_pointer(e));
        LLVMValueRef descriptors = table(e, ".descriptors", image->descriptors.items, image->descriptors.count);
        LLVMSetInitializer(image->global, shape_contents(e, image, descriptors));
    }
}

static LLVMValueRef empty_cache(Emitter *e) {
    return STRUCT(e, runtime_symbol(e, "gtfl_no_entry"), int64_constant(e, 0), int64_constant(e, 0));
}

static LLVMValueRef new_cached(Emitter *e, const char *name, LLVMValueRef contents) {
    LLVMValueRef global = new_constant(e, name, contents);
    LLVMSetGlobalConstant(global, false);
    return global;
}

LLVMValueRef check_object(Emitter *e, const Cast *cast) {
    if (!cast)
        return null_pointer(e);
    LLVMValueRef known = map_get(&e->made, cast, NULL);
    if (known)
        return known;
    LLVMValueRef evidence = evidence_image(e, cast->evidence), place = place_constant(e, cast->span);
    LLVMValueRef context = text_constant(e, cast->context),
                 advice = text_constant(e, cast->reason ? cast->reason->advice : NULL);
    LLVMValueRef first = check_object(e, cast->first), second = check_object(e, cast->second);
    LLVMValueRef contents = STRUCT(e, empty_cache(e), empty_cache(e), evidence, place, context, advice, first, second);
    const char *name = name_at(e, evidence_name(e, "check", cast->evidence), cast->span);
    return map_put(&e->made, cast, NULL, new_cached(e, name, contents));
}

LLVMValueRef access_site(Emitter *e, const Term *term) {
    bool is_projection = term->kind == TERM_PROJECT;
    LLVMValueRef place = place_constant(e, term->span),
                 type = type_image(e, is_projection ? term->type : term->element);
    return new_cached(e, name_at(e, "access", term->span),
                      STRUCT(e, empty_cache(e), place, type, label_constant(e, is_projection ? term->label : NULL),
                             null_pointer(e), null_pointer(e), int32_constant(e, 0),
                             int32_constant(e, term->kind == TERM_WRITE)));
}

LLVMValueRef update_site(Emitter *e, const Term *update) {
    return new_cached(e, name_at(e, "update", update->span),
                      STRUCT(e, empty_cache(e), type_image(e, written_fields(update))));
}

LLVMValueRef call_site(Emitter *e, const Term *apply, LLVMValueRef *single, size_t count) {
    LLVMValueRef place = place_constant(e, apply->span), argument_place = place_constant(e, argument_of(apply)->span);
    return new_cached(e, name_at(e, "call", apply->span),
                      STRUCT(e, empty_cache(e), place, null_pointer(e), null_pointer(e), argument_place,
                             table(e, ".steps", single, single ? count : 0), int32_constant(e, (uint32_t)count),
                             int32_constant(e, 0)));
}
