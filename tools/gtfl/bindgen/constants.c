// Finds the values of constants. Clang evaluates no macro by itself, so the headers are parsed once more, followed by
// probes: for each name, variables that it initialises.
#include "bindgen.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_EXPANSION = 100000, LINES_OF_A_PROBE = 4, LINE_OF_THE_VALUE = 2 };

static const char VALUE_PROBE[] = "gtfl_probe_value_", ADDRESS_PROBE[] = "gtfl_probe_address_";
static const char NO_CONSTANT[] = "it is a macro, and not a number, a string or an address";

// ---- Which macros can be probed

static Strings tokens_of(Bindgen *bindgen, const Declaration *macro) {
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang_tokenize(bindgen->unit, clang_getCursorExtent(latest(macro)), &tokens, &count);
    Strings words = {0};
    for (unsigned i = 1; i < count; i++)
        if (clang_getTokenKind(tokens[i]) != CXToken_Comment)
            PUSH(bindgen->arena, words, take_string(clang_getTokenSpelling(bindgen->unit, tokens[i])));
    clang_disposeTokens(bindgen->unit, tokens, count);
    return words;
}

// These would derail the probes that follow, or give a value that differs from run to run.
static bool is_unfit(const char *word) {
    static const char *const unfit[] = {"{",
                                        "}",
                                        "<%",
                                        "%>",
                                        ";",
                                        "_Pragma",
                                        "__DATE__",
                                        "__TIME__",
                                        "__TIMESTAMP__",
                                        "__FILE__",
                                        "__LINE__",
                                        "__func__",
                                        "__COUNTER__",
                                        "__BASE_FILE__",
                                        "__FILE_NAME__"};
    for (size_t i = 0; i < COUNT_OF(unfit); i++)
        if (strcmp(word, unfit[i]) == 0)
            return true;
    return false;
}

// About how many tokens it becomes. LARGEST_EXPANSION also stands for a macro that must not be expanded.
static size_t expanded_size(Bindgen *bindgen, Declaration *macro) {
    if (macro->expanded_size)
        return macro->expanded_size;
    size_t size = macro->expanded_size = 1;
    int depth = 0;
    Strings words = tokens_of(bindgen, macro);
    EACH (word, words) {
        Declaration *inner = map_get(&bindgen->macros, *word, NULL);
        depth += (**word == '(' || **word == '[') - (**word == ')' || **word == ']');
        size += depth < 0 || is_unfit(*word) ? LARGEST_EXPANSION : inner ? expanded_size(bindgen, inner) : 1;
    }
    return macro->expanded_size = depth ? LARGEST_EXPANSION : min_size(size, LARGEST_EXPANSION);
}

// In a probe's parentheses, it would pass for its last member.
static bool is_list(Strings words) {
    int depth = 0;
    EACH (word, words) {
        depth += (**word == '(') - (**word == ')');
        if (**word == ',' && !depth)
            return true;
    }
    return false;
}

// One that is empty or only its own name is there for #ifdef, and is not mentioned.
static bool can_probe_macro(Bindgen *bindgen, Declaration *macro) {
    Strings words = tokens_of(bindgen, macro);
    if (!words.count || (words.count == 1 && words.items[0] == macro->c_name))
        return false;
    // libclang takes a macro that is undefined later for one without parameters.
    unsigned offset = 0;
    const File *file = file_at(bindgen, clang_getCursorLocation(latest(macro)), &offset);
    size_t after_name = offset + strlen(macro->c_name);
    if (file && after_name < file->length && file->text[after_name] == '(')
        macro->obstacle = "it is a macro with parameters";
    else if (is_list(words) || expanded_size(bindgen, macro) == LARGEST_EXPANSION)
        macro->obstacle = NO_CONSTANT;
    return !macro->obstacle;
}

// ---- Values

static const char *real_text(Bindgen *bindgen, double number) {
    if (!isfinite(number))
        return isnan(number) ? "(0.0 /. 0.0)" : number > 0 ? "(1.0 /. 0.0)" : "(-1.0 /. 0.0)";
    Text text = {0};
    text_append_float(&text, number);
    return text_finish(&text, bindgen->arena);
}

static const char *number_at(Bindgen *bindgen, CXCursor variable) {
    CXEvalResult result = clang_Cursor_Evaluate(variable);
    if (!result)
        return NULL;
    CXEvalResultKind kind = clang_EvalResult_getKind(result);
    const char *text = NULL;
    if (kind == CXEval_Float)
        text = real_text(bindgen, clang_EvalResult_getAsDouble(result));
    else if (kind == CXEval_Int && clang_EvalResult_isUnsignedInt(result))
        text = FORMAT("%" PRId64, (int64_t)clang_EvalResult_getAsUnsigned(result));
    else if (kind == CXEval_Int)
        text = FORMAT("%lld", clang_EvalResult_getAsLongLong(result));
    clang_EvalResult_dispose(result);
    return text;
}

// Clang spells a literal with octal escapes of three digits, and these.
static const char *string_text(Bindgen *bindgen, const char *literal) {
    static const char LETTERS[] = "abfnrtv", MEANINGS[] = "\a\b\f\n\r\t\v";
    literal += strncmp(literal, "u8", 2) == 0 ? 2 : 0;
    if (*literal != '"')
        return NULL;
    Text bytes = {0}, quoted = {0};
    for (const char *at = literal + 1; *at && *at != '"'; at++) {
        char byte = *at;
        if (byte == '\\' && strspn(at + 1, "01234567") >= 3) {
            byte = (char)strtol(arena_string(bindgen->arena, at + 1, 3), NULL, 8);
            at += 3;
        } else if (byte == '\\' && at[1]) {
            const char *letter = strchr(LETTERS, *++at);
            byte = *(letter ? &MEANINGS[letter - LETTERS] : at);
        }
        text_append_byte(&bytes, byte);
    }
    text_append_byte(&quoted, '"');
    for (size_t i = 0; i < bytes.length;) {
        uint32_t code = 0;
        size_t length = decode_utf8(bytes.bytes + i, &code);
        if (length && code >= ' ' && code != 0x7f && code != '"' && code != '\\')
            text_append_bytes(&quoted, bytes.bytes + i, length);
        else if (length && code && strchr("\"\\\n", (int)code))
            text_format(&quoted, "\\%c", code == '\n' ? 'n' : (int)code);
        else
            text_format(&quoted, "\\x%02x", (unsigned char)bytes.bytes[i]);
        i += max_size(length, 1);
    }
    text_append_byte(&quoted, '"');
    text_free(&bytes);
    return text_finish(&quoted, bindgen->arena);
}

// Looks through parentheses and casts.
static CXCursor core_of(Bindgen *bindgen, CXCursor expression) {
    enum CXCursorKind kind = expression.kind;
    if (kind != CXCursor_ParenExpr && kind != CXCursor_UnexposedExpr && kind != CXCursor_CStyleCastExpr)
        return expression;
    Cursors inner = children_of(bindgen->arena, expression, 0);
    bool is_wrapper = inner.count == 1 || (inner.count && kind == CXCursor_CStyleCastExpr);
    return is_wrapper ? core_of(bindgen, inner.items[inner.count - 1]) : expression;
}

static void read_pointer(Bindgen *bindgen, Declaration *probed, CXCursor value, CXCursor address) {
    CXType type = clang_getCanonicalType(clang_getCursorType(value));
    CXCursor core = core_of(bindgen, clang_Cursor_getVarDeclInitializer(value));
    CXCursor referenced = clang_getCursorReferenced(core);
    CXType target = clang_getPointeeType(type);
    if (core.kind == CXCursor_StringLiteral) {
        probed->constant = string_text(bindgen, spelling_of(core));
    } else if (core.kind == CXCursor_DeclRefExpr && referenced.kind == CXCursor_FunctionDecl) {
        if (clang_equalTypes(target, clang_getCanonicalType(clang_getCursorType(referenced))))
            probed->function = map_get(&bindgen->values, spelling_of(referenced), NULL);
    } else if (number_at(bindgen, address)) {
        const char *number = number_at(bindgen, address);
        probed->constant = FORMAT(*number == '-' ? "(c.of_address (%s))" : "(c.of_address %s)", number);
        bindgen->uses_c = true;
        if (target.kind == CXType_FunctionProto && strcmp(number, "0") != 0)
            PUSH(bindgen->arena, bindgen->sentinel_types, take_string(clang_getTypeSpelling(target)));
    }
}

static void read_probe(Bindgen *bindgen, Declaration *probed, CXCursor value, CXCursor address) {
    CXType type = clang_getCanonicalType(clang_getCursorType(value));
    if (type.kind == CXType_Pointer)
        read_pointer(bindgen, probed, value, address);
    else if (is_integer(type) || type.kind == CXType_Bool || type.kind == CXType_Float || type.kind == CXType_Double)
        probed->constant = number_at(bindgen, value);
    else if (type.kind == CXType_LongDouble)
        probed->obstacle = "it is a long double";
    probed->is_wrapped = probed->constant && *probed->constant == '-' && is_integer(type) && !is_signed(type);
}

// ---- Probes

typedef struct {
    CXCursor value, address;
    bool is_defined, has_error;
} Probe;

static void find_errors(CXTranslationUnit unit, Probe *probes, size_t count) {
    for (unsigned i = 0, total = clang_getNumDiagnostics(unit); i < total; i++) {
        CXDiagnostic diagnostic = clang_getDiagnostic(unit, i);
        CXString file;
        unsigned line = 0;
        clang_getPresumedLocation(clang_getDiagnosticLocation(diagnostic), &file, &line, NULL);
        clang_disposeString(file);
        if (line % LINES_OF_A_PROBE == LINE_OF_THE_VALUE && line / LINES_OF_A_PROBE < count)
            probes[line / LINES_OF_A_PROBE].is_defined = probes[line / LINES_OF_A_PROBE].has_error = true;
        clang_disposeDiagnostic(diagnostic);
    }
}

static Probe *probe_called(const char *name, const char *prefix, Probe *probes, size_t count) {
    size_t index = strncmp(name, prefix, strlen(prefix)) == 0 ? strtoul(name + strlen(prefix), NULL, 10) : count;
    return index < count ? &probes[index] : NULL;
}

static Probe *find_probes(Bindgen *bindgen, CXTranslationUnit unit, size_t count) {
    Probe *probes = NEW_ARRAY(bindgen->arena, Probe, count);
    for (size_t i = 0; i < count; i++)
        probes[i].value = probes[i].address = clang_getNullCursor();
    Cursors variables = children_of(bindgen->arena, clang_getTranslationUnitCursor(unit), CXCursor_VarDecl);
    EACH (variable, variables) {
        const char *name = spelling_of(*variable);
        Probe *of_value = probe_called(name, VALUE_PROBE, probes, count);
        Probe *of_address = probe_called(name, ADDRESS_PROBE, probes, count);
        if (of_value)
            *of_value = (Probe){*variable, of_value->address, true};
        if (of_address)
            of_address->address = *variable;
    }
    find_errors(unit, probes, count);
    return probes;
}

static void run_probes(Bindgen *bindgen, Declarations probed) {
    Text text = {0};
    EACH (each, probed) {
        const char *name = (*each)->c_name;
        text_format(&text, (*each)->kind == DECLARED_MACRO ? "#ifdef %s\n" : "#ifndef %s\n", name);
        text_format(&text, "static __auto_type %s%zu = (%s);\n", VALUE_PROBE, each_index, name);
        text_format(&text, "static long %s%zu = (long)(%s);\n#endif\n", ADDRESS_PROBE, each_index, name);
    }
    CXTranslationUnit unit = parse_headers(bindgen, text_finish(&text, bindgen->arena));
    const Probe *probes = find_probes(bindgen, unit, probed.count);
    EACH (each, probed) {
        const Probe *probe = &probes[each_index];
        if (probe->is_defined && !probe->has_error)
            read_probe(bindgen, *each, probe->value, probe->address);
        if (probe->is_defined && !(*each)->obstacle)
            (*each)->obstacle = NO_CONSTANT;
    }
    clang_disposeTranslationUnit(unit);
}

static const char *enumerator_text(Bindgen *bindgen, CXCursor enumerator) {
    return FORMAT("%" PRId64, is_signed(clang_getCursorType(enumerator))
                                  ? (int64_t)clang_getEnumConstantDeclValue(enumerator)
                                  : (int64_t)clang_getEnumConstantDeclUnsignedValue(enumerator));
}

static bool is_constant_number(CXCursor variable) {
    CXType type = clang_getCanonicalType(clang_getCursorType(variable));
    return clang_isConstQualifiedType(type) && type.kind != CXType_Bool && !is_pointer(type) && !is_array(type);
}

// As in C, a macro hides anything else of its name. But one with parameters leaves the function to be called.
static void resolve_clash(Bindgen *bindgen, Declaration *macro) {
    Declaration *hidden = map_get(&bindgen->values, macro->c_name, NULL);
    if (hidden && (macro->constant || macro->function))
        hidden->is_selected = false;
    else if (hidden && hidden->is_selected)
        macro->is_selected = false;
}

void evaluate_constants(Bindgen *bindgen) {
    Declarations probed = {0};
    EACH (each, bindgen->declarations) {
        Declaration *declaration = *each;
        if (!declaration->is_selected)
            continue;
        if (declaration->kind == DECLARED_ENUMERATOR)
            declaration->constant = enumerator_text(bindgen, latest(declaration));
        else if (declaration->kind == DECLARED_MACRO
                     ? can_probe_macro(bindgen, declaration)
                     : declaration->kind == DECLARED_VARIABLE && is_constant_number(latest(declaration)))
            PUSH(bindgen->arena, probed, declaration);
    }
    if (probed.count)
        run_probes(bindgen, probed);
    EACH (each, bindgen->declarations)
        if ((*each)->kind == DECLARED_MACRO && (*each)->is_selected)
            resolve_clash(bindgen, *each);
}
