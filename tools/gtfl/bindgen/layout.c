// Makes a record type that GTFL lays out as clang does a struct. A member is a field only if it lands on clang's
// offset, and filler stands for everything else, up to clang's size.
#include "bindgen.h"

#include <inttypes.h>
#include <string.h>

enum {
    WORD = 8,
    MOST_ALIGNMENT = 16,       // of what T.make gives
    LARGEST_IN_REGISTERS = 32, // on any target
    MOST_C_FIELDS = 2000,      // as the checker counts them
};

// A member's type as GTFL sees it. It has no text if GTFL has no such type.
typedef struct {
    const char *text;
    uint64_t alignment, field_count;
    bool is_exact;
} Part;

typedef struct {
    Bindgen *bindgen;
    const Declaration *owner; // the named struct that this is, or is inside
    Layout layout;
    Text fields;
    uint64_t end, most_alignment, filler_count;
    bool has_comments, is_copied;
} Builder;

static uint64_t size_of(CXType type) {
    long long size = clang_Type_getSizeOf(type);
    return size > 0 ? (uint64_t)size : 0;
}

static uint64_t alignment_of(CXType type) {
    long long alignment = clang_Type_getAlignOf(type);
    return alignment > 0 ? (uint64_t)alignment : 1;
}

static bool is_union(CXType record) {
    return clang_getTypeDeclaration(clang_getCanonicalType(record)).kind == CXCursor_UnionDecl;
}

static const Override *override_for(Builder *builder, OverrideKind kind, const char *field) {
    const Declaration *owner = builder->owner;
    const Override *by_tag = find_override(builder->bindgen, kind, owner->c_name, field, 0);
    return by_tag || !owner->namer ? by_tag : find_override(builder->bindgen, kind, owner->namer->c_name, field, 0);
}

static Part part_for(Builder *builder, Use use);

static Part struct_part(Builder *builder, CXType type) {
    Declaration *record = declaration_of(builder->bindgen, clang_getTypeDeclaration(clang_getCanonicalType(type)));
    if (!record || !*record->c_name) {
        Layout inner = lay_out(builder->bindgen, type, builder->owner, true);
        return (Part){inner.fields, inner.alignment, inner.field_count, inner.is_exact};
    }
    write_record(builder->bindgen, record);
    return (Part){record->value_name, record->layout.alignment, record->layout.field_count, record->layout.is_exact};
}

static Part array_part(Builder *builder, Use use) {
    Bindgen *bindgen = builder->bindgen;
    CXType array = unwrapped(use.type);
    long long count = clang_getArraySize(array);
    use.type = clang_getArrayElementType(array);
    use.keeps_address = true;
    enum CXTypeKind kind = clang_getCanonicalType(use.type).kind;
    // A string would lose what follows a NUL.
    bool is_text = *use.name != '_' && !name_has_any(use.name, "data pad reserved zero bytes");
    if ((kind == CXType_Char_S || kind == CXType_Char_U) && is_text && count > 1)
        return (Part){FORMAT("CChars %lld", count), 1, 1, true};
    Part element = part_for(builder, use);
    element.text = element.text ? applied(bindgen, FORMAT("CArray %lld", count), element.text) : NULL;
    return element;
}

static Part part_for(Builder *builder, Use use) {
    if (!size_of(use.type))
        return (Part){0};
    if (is_array(use.type))
        return array_part(builder, use);
    if (clang_getCanonicalType(use.type).kind == CXType_Record)
        return struct_part(builder, use.type);
    Mapped mapped = map_type(builder->bindgen, use);
    if (mapped.kind == MAPPED_NOTHING)
        return (Part){0};
    const Override *chosen = override_for(builder, OVERRIDE_TYPE, use.name);
    override_for(builder, OVERRIDE_NULLABLE, use.name); // as it is anyway
    const char *text =
        override_for(builder, OVERRIDE_NONNULL, use.name) ? mapped.text : or_null(builder->bindgen, mapped);
    return (Part){chosen ? chosen->type : text, size_of(use.type), 1, true};
}

static void add_field(Builder *builder, const char *comment, const char *name, Part part, uint64_t end) {
    text_append(&builder->fields, builder->fields.length ? ", " : "");
    if (*comment) {
        text_append_byte(&builder->fields, '\n');
        append_comment(&builder->fields, comment);
        builder->has_comments = true;
    }
    text_append_label(&builder->fields, name, strlen(name));
    text_format(&builder->fields, ": %s", part.text);
    builder->end = end;
    builder->layout.alignment = max_size(builder->layout.alignment, part.alignment);
    builder->layout.field_count += part.field_count;
    builder->layout.is_exact &= part.is_exact;
}

// No member of C's can have its name. Words are signed, so that any bits fit.
static void fill_up_to(Builder *builder, uint64_t end) {
    Bindgen *bindgen = builder->bindgen;
    uint64_t unit = min_size(builder->most_alignment, WORD), size = end - builder->end;
    while (builder->end % unit || size % unit)
        unit /= 2;
    const char *element = unit == 1 ? "CUInt8" : FORMAT("CInt%" PRIu64, 8 * unit);
    Part filler = {FORMAT("CArray %" PRIu64 " %s", size / unit, element), unit, 1, false};
    add_field(builder, "", FORMAT("filler'%" PRIu64, ++builder->filler_count), filler, end);
}

static void hide_member(Builder *builder, CXCursor member) {
    builder->layout.is_exact = false;
    const char *name = spelling_of(member);
    if (clang_Cursor_isAnonymousRecordDecl(clang_getTypeDeclaration(clang_getCursorType(member)))) {
        Cursors members = fields_of(builder->bindgen->arena, clang_getCursorType(member));
        EACH (each, members)
            hide_member(builder, *each);
    } else if (*name) {
        PUSH(builder->bindgen->arena, builder->layout.hidden_members, name);
    }
}

static void add_members(Builder *builder, CXType record, uint64_t start);

static void add_member(Builder *builder, Use use, uint64_t offset) {
    CXCursor member = use.origin;
    bool is_anonymous = clang_Cursor_isAnonymousRecordDecl(clang_getTypeDeclaration(use.type));
    if (is_anonymous && !is_union(use.type)) {
        builder->layout.is_exact &= alignment_of(use.type) <= WORD;
        add_members(builder, use.type, offset);
        return;
    }
    Part part = is_anonymous || clang_Cursor_isBitField(member) ? (Part){0} : part_for(builder, use);
    if (!part.text || part.alignment > builder->most_alignment || offset % part.alignment || offset < builder->end) {
        hide_member(builder, member);
        return;
    }
    // Hidden members may lie in what GTFL would take for padding, and a record must carry them along.
    if (offset > (builder->layout.is_exact ? round_up(builder->end, part.alignment) : builder->end))
        fill_up_to(builder, offset);
    add_field(builder, comment_at(builder->bindgen, member), use.name, part, offset + size_of(use.type));
    // An inner struct that has no name has no functions of its own.
    if (!part.is_exact && clang_Cursor_isAnonymous(clang_getTypeDeclaration(clang_getCanonicalType(use.type))))
        hide_member(builder, member);
}

static void add_members(Builder *builder, CXType record, uint64_t start) {
    Cursors members = fields_of(builder->bindgen->arena, record);
    EACH (member, members) {
        const CXCursor *next = member_index + 1 < members.count ? member + 1 : NULL;
        Use use = {AS_FIELD,
                   clang_getCursorType(*member),
                   *member,
                   spelling_of(*member),
                   next && is_count(clang_getCursorType(*next), spelling_of(*next)),
                   builder->is_copied};
        if (is_union(record))
            hide_member(builder, *member);
        else
            add_member(builder, use, start + (uint64_t)clang_Cursor_getOffsetOfField(*member) / 8);
    }
}

static const char *obstacle_to_fields(Bindgen *bindgen, CXType record, uint64_t alignment) {
    if (!size_of(record))
        return clang_Type_getSizeOf(record) < 0 ? "" : "it is empty";
    if (alignment > MOST_ALIGNMENT)
        return FORMAT("it is aligned to %" PRIu64 " bytes", alignment);
    return size_of(record) > INT32_MAX ? "it is too large" : NULL;
}

Layout lay_out(Bindgen *bindgen, CXType record, const Declaration *owner, bool is_copied) {
    uint64_t size = size_of(record), alignment = alignment_of(clang_getCanonicalType(record));
    uint64_t named_alignment = owner->namer ? alignment_of(clang_getCursorType(latest(owner->namer))) : 1;
    Builder builder = {
        bindgen, owner, {.alignment = 1, .is_exact = true}, .most_alignment = alignment, .is_copied = is_copied};
    const char *obstacle = obstacle_to_fields(bindgen, record, max_size(alignment, named_alignment));
    if (!obstacle) {
        add_members(&builder, record, 0);
        if (size > (builder.layout.is_exact ? round_up(builder.end, builder.layout.alignment) : builder.end))
            fill_up_to(&builder, size);
        builder.layout.is_exact &= builder.layout.alignment == alignment;
    }
    const char *fields = text_finish(&builder.fields, bindgen->arena);
    obstacle = builder.layout.field_count > MOST_C_FIELDS ? "it has too many fields" : obstacle;
    if (!obstacle) {
        builder.layout.fields = FORMAT(builder.has_comments ? "[\n%s\n]" : "[%s]", fields + (*fields == '\n'));
        return builder.layout;
    }
    Builder opaque = {bindgen, owner, {.remark = obstacle}};
    Cursors members = size ? fields_of(bindgen->arena, record) : (Cursors){0};
    EACH (member, members)
        hide_member(&opaque, *member);
    return opaque.layout;
}

// Whether all of it goes in the registers for integers, as filler does.
static bool is_all_integers(Bindgen *bindgen, CXType type) {
    type = clang_getCanonicalType(type);
    if (type.kind == CXType_ConstantArray)
        return size_of(type) && is_all_integers(bindgen, clang_getArrayElementType(type));
    if (type.kind != CXType_Record)
        return is_integer(type) || is_pointer(type) || type.kind == CXType_Bool;
    Cursors members = fields_of(bindgen->arena, type);
    EACH (member, members) {
        CXType inner = clang_getCanonicalType(clang_getCursorType(*member));
        uint64_t offset = (uint64_t)clang_Cursor_getOffsetOfField(*member) / 8;
        bool is_in_place = clang_Cursor_isBitField(*member) ? *spelling_of(*member) : offset % alignment_of(inner) == 0;
        if (!is_in_place || alignment_of(inner) > alignment_of(type) || !is_all_integers(bindgen, inner))
            return false;
    }
    return members.count;
}

const char *obstacle_to_passing(Bindgen *bindgen, CXType record, const Layout *layout) {
    if (!layout->fields)
        return "which is opaque";
    if (layout->is_exact)
        return NULL;
    bool is_passed_alike = size_of(record) > LARGEST_IN_REGISTERS || is_all_integers(bindgen, record);
    bool is_aligned_alike = alignment_of(clang_getCanonicalType(record)) <= WORD;
    return is_passed_alike && is_aligned_alike ? NULL : "which C would not pass as it does that record";
}
