// The grammar of expressions. Sequences, operator chains and else-if chains are parsed by loops, so that only real
// nesting counts as nesting.
#include "parser.h"

static Expr *parse_statement(Parser *parser);
static Expr *parse_unary(Parser *parser);
static Expr *parse_postfix(Parser *parser);

static Expr *start(Parser *parser, ExprKind kind, const Token *first) {
    return NEW(parser->arena, Expr, .kind = kind, .starts_line = first->starts_line, .span = token_span(parser, first));
}

// A node that begins with `left`, and whose messages point at `sign`.
static Expr *start_after(Parser *parser, ExprKind kind, const Expr *left, const Token *sign) {
    Expr *expr = NEW(parser->arena, Expr, .kind = kind, .starts_line = left->starts_line, .span = left->span);
    expr->span.point = sign ? sign->start : left->span.start;
    return expr;
}

static void count_height(Parser *parser, Expr *expr, const Expr *inner) {
    if (inner->height >= expr->height)
        expr->height = inner->height + 1;
    check_count(parser, expr->height, MAX_CHAIN, "operands in a chain");
}

static Expr *finish(Parser *parser, Expr *expr) {
    expr->span.end = parser->next[-1].end;
    return expr;
}

static Expr *add(Parser *parser, Expr *expr, Expr *inner) {
    count_height(parser, expr, inner);
    PUSH(parser->arena, expr->parts, inner);
    return finish(parser, expr);
}

static Expr *literal(Parser *parser, const Token *first, LiteralKind kind, Literal value) {
    Expr *expr = start(parser, EXPR_LITERAL, first);
    expr->literal_kind = kind;
    expr->literal = value;
    return finish(parser, expr);
}

static Expr *parse_number(Parser *parser, const Token *minus) {
    const Token *token = advance(parser), *first = minus ? minus : token;
    if (token->kind == TOKEN_FLOAT)
        return literal(parser, first, LITERAL_FLOAT, (Literal){.real = minus ? -token->real : token->real});
    if (token->magnitude > (uint64_t)INT64_MAX + (minus != NULL))
        report_error(parser->diagnostics, span_from(parser, first), "this integer does not fit in 64 bits");
    return literal(parser, first, LITERAL_INT, (Literal){(int64_t)(minus ? -token->magnitude : token->magnitude)});
}

Expr *unit_literal(Parser *parser, const Token *first) {
    return literal(parser, first, LITERAL_UNIT, (Literal){0});
}

static Expr *parse_text(Parser *parser) {
    const Token *token = advance(parser);
    return literal(parser, token, LITERAL_STRING, (Literal){.string = token->string});
}

Expr *parse_literal(Parser *parser) {
    const Token *minus = accept(parser, TOKEN_MINUS), *token = parser->next;
    if (minus && !at(parser, TOKEN_INTEGER) && !at(parser, TOKEN_FLOAT))
        fail_expecting(parser, "a number", NULL);
    if (at(parser, TOKEN_STRING))
        return parse_text(parser);
    if (at(parser, TOKEN_TRUE) || at(parser, TOKEN_FALSE))
        return literal(parser, advance(parser), LITERAL_BOOL, (Literal){token->kind == TOKEN_TRUE});
    return parse_number(parser, minus);
}

// '$"' text "{" expr "}" text ... '"'
static Expr *parse_interpolation(Parser *parser) {
    Expr *expr = start(parser, EXPR_INTERPOLATION, parser->next);
    do {
        add(parser, expr, parse_text(parser));
        add(parser, expr, parse_expression(parser));
    } while (at(parser, TOKEN_TEXT_MIDDLE));
    const Token *end = expect(parser, TOKEN_TEXT_END);
    return add(parser, expr, literal(parser, end, LITERAL_STRING, (Literal){.string = end->string}));
}

static void parse_parameters(Parser *parser, Binding *binding) {
    while (at_parameter(parser)) {
        check_count(parser, binding->parameters.count + 1, MAX_PARAMETERS, "parameters");
        PUSH(parser->arena, binding->parameters, parse_parameter(parser));
        binding->end_of_parameters = token_span(parser, parser->next - 1).end;
    }
}

static Expr *add_binding(Parser *parser, Expr *expr, Binding binding, TokenKind separator) {
    expect(parser, separator);
    binding.body = parse_expression(parser);
    count_height(parser, expr, binding.body);
    PUSH(parser->arena, expr->bindings, binding);
    return finish(parser, expr);
}

static Expr *parse_let_pattern(Parser *parser, const Token *first) {
    Expr *let = start(parser, EXPR_LET_PATTERN, first);
    let->pattern = parse_pattern(parser);
    if (let->pattern->kind == PATTERN_CONSTRUCTOR && !at(parser, TOKEN_EQUAL))
        fail_wanting(parser, TOKEN_EQUAL, "'='", "only types and constructors start with a capital");
    expect(parser, TOKEN_EQUAL);
    return add(parser, let, parse_expression(parser));
}

// let     = "let" binding | "let" pattern "=" expr | "let" "rec" binding {"and" binding}
// binding = name {param} [":" type] "=" expr
Expr *parse_let(Parser *parser) {
    const Token *first = expect(parser, TOKEN_LET);
    if (!at(parser, TOKEN_REC) && (!at(parser, TOKEN_NAME) || at_qualified_name(parser)))
        return parse_let_pattern(parser, first);
    Expr *let = start(parser, accept(parser, TOKEN_REC) ? EXPR_LET_REC : EXPR_LET, first);
    Names names = {0};
    do {
        Binding binding = {.name = expect_name(parser, TOKEN_NAME)};
        if (at(parser, TOKEN_LESS))
            fail_expecting(parser, "a parameter or '='", "type variables need no declaration, as in let id (x: a) = x");
        parse_parameters(parser, &binding);
        binding.result = accept(parser, TOKEN_COLON) ? parse_type(parser) : NULL;
        if (at(parser, TOKEN_COMMA))
            fail_expecting(parser, "'='", "a tuple has parentheses, as in let (a, b) = ...");
        add_binding(parser, let, binding, TOKEN_EQUAL);
        if (let->kind == EXPR_LET_REC)
            PUSH(parser->arena, names, binding.name);
    } while (let->kind == EXPR_LET_REC && accept(parser, TOKEN_AND));
    if (at(parser, TOKEN_AND))
        fail_expecting(parser, "the end of the declaration", "'and' continues only a 'let rec'");
    check_distinct(parser, names, "name");
    return let;
}

// "fun" param {param} "=>" expr | "λ" (param | name ":" type) "." expr
static Expr *parse_function(Parser *parser) {
    const Token *first = advance(parser);
    bool is_bare = at(parser, TOKEN_NAME);
    Binding binding = {0};
    PUSH(parser->arena, binding.parameters, parse_parameter(parser));
    if (first->kind == TOKEN_FUN)
        parse_parameters(parser, &binding);
    else if (is_bare)
        binding.parameters.items[0] = with_annotation(parser, binding.parameters.items[0]);
    return add_binding(parser, start(parser, EXPR_FUNCTION, first), binding,
                       first->kind == TOKEN_FUN ? TOKEN_FAT_ARROW : TOKEN_DOT);
}

// Gives each node of a chain the next as its last part.
static Expr *nest_to_the_right(Parser *parser, Exprs chain, Expr *last) {
    while (chain.count) {
        Expr *outer = chain.items[--chain.count];
        last = last ? add(parser, outer, last) : outer;
    }
    return last;
}

// "if" expr "then" stmt ["else" stmt]
static Expr *parse_if(Parser *parser) {
    const Token *first = parser->next;
    Exprs chain = {0};
    while (at(parser, TOKEN_IF)) {
        Expr *expr = start(parser, EXPR_IF, advance(parser));
        add(parser, expr, parse_expression(parser));
        expect(parser, TOKEN_THEN);
        PUSH(parser->arena, chain, add(parser, expr, parse_statement(parser)));
        if (!at(parser, TOKEN_ELSE))
            return nest_to_the_right(parser, chain, NULL);
        check_else_indentation(parser, first);
        advance(parser);
    }
    return nest_to_the_right(parser, chain, parse_statement(parser));
}

// range = "for" name "=" expr ("to" | "downto") expr | "for" pattern "in" expr
static void parse_range(Parser *parser, Expr *expr) {
    expect(parser, TOKEN_FOR);
    if (at(parser, TOKEN_END_OF_FILE) || parser->next[1].kind != TOKEN_EQUAL) {
        expr->pattern = parse_pattern(parser);
        expect(parser, TOKEN_IN);
        add(parser, expr, parse_expression(parser));
        return;
    }
    expr->name = expect_name(parser, TOKEN_NAME);
    expect(parser, TOKEN_EQUAL);
    add(parser, expr, parse_expression(parser));
    expr->step = accept(parser, TOKEN_DOWNTO) ? -1 : 1;
    if (expr->step > 0)
        expect(parser, TOKEN_TO);
    add(parser, expr, parse_expression(parser));
}

static Expr *close_with(Parser *parser, Expr *expr, TokenKind closer) {
    expect(parser, closer);
    return finish(parser, expr);
}

// "while" expr "do" expr "done" | range "do" expr "done"
static Expr *parse_loop(Parser *parser) {
    Expr *loop = start(parser, at(parser, TOKEN_WHILE) ? EXPR_WHILE : EXPR_FOR, parser->next);
    if (accept(parser, TOKEN_WHILE))
        add(parser, loop, parse_expression(parser));
    else
        parse_range(parser, loop);
    expect(parser, TOKEN_DO);
    return close_with(parser, add(parser, loop, parse_expression(parser)), TOKEN_DONE);
}

// arm = ["catch" ["type"]] pattern {"|" pattern} ["if" expr] "=>" expr
static Arm parse_arm(Parser *parser) {
    Arm arm = {TAKES_VALUE};
    if (at(parser, TOKEN_NAME) && parser->next->name == intern("catch") && parser->next[1].kind != TOKEN_DOT) {
        advance(parser);
        arm.takes = accept(parser, TOKEN_TYPE) ? TAKES_TYPE_ERROR : TAKES_ERROR;
    }
    do {
        const Token *first = parser->next;
        PUSH(parser->arena, arm.alternatives, parse_pattern(parser));
        refuse_bare_tuple(parser, first, TOKEN_FAT_ARROW, "a tuple has parentheses, as in (a, b)");
    } while (accept(parser, TOKEN_BAR));
    arm.guard = accept(parser, TOKEN_IF) ? parse_expression(parser) : NULL;
    if (at(parser, TOKEN_NAME) && parser->next->name == intern("when"))
        fail_wanting(parser, TOKEN_FAT_ARROW, "'=>'", "a guard starts with 'if'");
    expect(parser, TOKEN_FAT_ARROW);
    arm.body = parse_expression(parser);
    return arm;
}

// "match" expr "with" ["|"] arm {"|" arm} "end"
static Expr *parse_match(Parser *parser) {
    Expr *match = start(parser, EXPR_MATCH, advance(parser));
    const Token *subject = parser->next;
    add(parser, match, parse_expression(parser));
    refuse_bare_tuple(parser, subject, TOKEN_WITH, "several values are matched as a tuple, as in match (x, y) with");
    expect(parser, TOKEN_WITH);
    accept(parser, TOKEN_BAR);
    do {
        Arm arm = parse_arm(parser);
        count_height(parser, match, arm.body);
        count_height(parser, match, arm.guard ? arm.guard : arm.body);
        PUSH(parser->arena, match->arms, arm);
    } while (accept(parser, TOKEN_BAR));
    return close_with(parser, match, TOKEN_END);
}

static Expr *parse_element(Parser *parser) {
    const Token *first = parser->next;
    Expr *element = parse_expression(parser);
    const Expr *dropped =
        element->kind == EXPR_BLOCK && first->kind != TOKEN_OPEN_PAREN ? element->parts.items[0] : NULL;
    if (dropped && (dropped->kind == EXPR_LITERAL || dropped->kind == EXPR_NAME))
        add_note(
            parser->diagnostics,
            report_warning(parser->diagnostics, "discarded", dropped->span, "the ';' after this value discards it"),
            "elements and fields are separated by ','");
    return element;
}

// "[" [expr ("with" | "and")] list(label "=" expr) "]"
static Expr *parse_record(Parser *parser) {
    Expr *record = start(parser, EXPR_RECORD, advance(parser));
    if (!at(parser, TOKEN_CLOSE_BRACKET) && !at_field(parser, TOKEN_EQUAL) && !at_field(parser, TOKEN_COLON) &&
        !(at(parser, TOKEN_UPPER_NAME) && parser->next[1].kind == TOKEN_EQUAL)) {
        add(parser, record, parse_expression(parser));
        record->kind = at(parser, TOKEN_WITH) ? EXPR_REPLACE : EXPR_EXTEND;
        if (!accept(parser, TOKEN_WITH) && !accept(parser, TOKEN_AND))
            fail_wanting(parser, TOKEN_WITH, "'=', 'with' or 'and'",
                         "[x = 1] is a record; an array is written [|1, 2|], and indexed as a.(0)");
    }
    while (list_continues(parser, record->labels.count, TOKEN_CLOSE_BRACKET)) {
        check_count(parser, record->labels.count + 1, MAX_FIELDS, "fields");
        PUSH(parser->arena, record->labels, parse_label(parser));
        expect(parser, TOKEN_EQUAL);
        add(parser, record, parse_element(parser));
    }
    check_distinct(parser, record->labels, "label");
    return finish(parser, record);
}

// "[|" list(expr) "|]" | "[|" expr range "|]"
static Expr *parse_array(Parser *parser) {
    Expr *array = start(parser, EXPR_ARRAY, advance(parser));
    while (list_continues(parser, array->parts.count, TOKEN_CLOSE_ARRAY)) {
        Expr *element = parse_element(parser);
        if (!array->parts.count && at(parser, TOKEN_FOR)) {
            array->kind = EXPR_TABULATE;
            parse_range(parser, array);
            return close_with(parser, add(parser, array, element), TOKEN_CLOSE_ARRAY);
        }
        add(parser, array, element);
    }
    return finish(parser, array);
}

// "(" list(expr) ")"
static Expr *parse_parenthesised(Parser *parser) {
    const Token *first = advance(parser);
    if (accept(parser, TOKEN_CLOSE_PAREN))
        return unit_literal(parser, first);
    Expr *inner = parse_expression(parser);
    if (accept(parser, TOKEN_COMMA) && !at(parser, TOKEN_CLOSE_PAREN)) {
        Expr *tuple = add(parser, start(parser, EXPR_RECORD, first), inner);
        while (list_continues(parser, tuple->parts.count - 1, TOKEN_CLOSE_PAREN)) {
            check_count(parser, tuple->parts.count + 1, MAX_FIELDS, "parts of a tuple");
            add(parser, tuple, parse_expression(parser));
        }
        tuple->labels = tuple_labels(parser, tuple->parts.count, tuple->span);
        return finish(parser, tuple);
    }
    close_with(parser, inner, TOKEN_CLOSE_PAREN);
    inner->span.start = first->start;
    inner->starts_line = first->starts_line;
    return inner;
}

static Expr *parse_prefixed(Parser *parser, Expr *expr, Expr *(*parse_operand)(Parser *)) {
    enter_nesting(parser);
    add(parser, expr, parse_operand(parser));
    leave_nesting(parser);
    return expr;
}

bool at_atom(const Parser *parser) {
    static const bool starts_atom[TOKEN_KIND_COUNT] = {
        [TOKEN_INTEGER] = true,    [TOKEN_FLOAT] = true,        [TOKEN_BYTE] = true,       [TOKEN_STRING] = true,
        [TOKEN_NAME] = true,       [TOKEN_UPPER_NAME] = true,   [TOKEN_TRUE] = true,       [TOKEN_FALSE] = true,
        [TOKEN_OPEN_PAREN] = true, [TOKEN_OPEN_BRACKET] = true, [TOKEN_OPEN_ARRAY] = true, [TOKEN_BANG] = true,
        [TOKEN_TEXT_START] = true};
    return starts_atom[parser->next->kind];
}

// atom = literal | interpolation | name | QName | "(" list(expr) ")" | "!" postfix | a record | an array
Expr *parse_atom(Parser *parser) {
    const Token *token = parser->next;
    switch (token->kind) {
    case TOKEN_INTEGER:
    case TOKEN_FLOAT:
    case TOKEN_BYTE:
    case TOKEN_TRUE:
    case TOKEN_FALSE:
    case TOKEN_STRING: return parse_literal(parser);
    case TOKEN_TEXT_START: return parse_interpolation(parser);
    case TOKEN_BANG: return parse_prefixed(parser, start(parser, EXPR_DEREF, advance(parser)), parse_postfix);
    case TOKEN_OPEN_PAREN: return parse_parenthesised(parser);
    case TOKEN_OPEN_BRACKET: return parse_record(parser);
    case TOKEN_OPEN_ARRAY: return parse_array(parser);
    case TOKEN_NAME:
    case TOKEN_UPPER_NAME: {
        Expr *expr = start(parser, EXPR_NAME, token);
        expr->name = at_qualified_name(parser) ? parse_qualified_name(parser) : expect_name(parser, TOKEN_NAME);
        return finish(parser, expr);
    }
    default: fail_wanting(parser, TOKEN_NAME, "an expression", advice_on_pair(parser));
    }
}

// Otherwise a dot that has just been typed would take the next item, or an 'in' or 'end', for its label.
static void refuse_distant_label(Parser *parser, const Token *dot) {
    if (!parser->next->is_in_margin && (parser->next->start == dot->end || !keyword_text(parser->next->kind)))
        return;
    report_error(parser->diagnostics, token_span(parser, dot), "expected a label after '.'");
    parser->is_in_doubt = true;
    parser->wanted = TOKEN_NAME;
    abandon_item(parser);
}

// postfix = atom {"." label | "." "(" expr ")"}
static Expr *parse_postfix(Parser *parser) {
    Expr *expr = parse_atom(parser);
    for (const Token *dot; (dot = accept(parser, TOKEN_DOT));) {
        if (at(parser, TOKEN_DOT) && parser->next->start == dot->end)
            fail_wanting(parser, TOKEN_NAME, "a label", "there is no '..'; 'for i = 0 to 3' counts 0, 1, 2 and 3");
        if (expr->kind == EXPR_LITERAL && expr->literal_kind == LITERAL_INT && !at_atom(parser))
            fail_expecting(parser, "a label", "a Float has digits on both sides of its point, as in 1.0");
        if (parser->is_draft)
            refuse_distant_label(parser, dot);
        expr = add(parser, start_after(parser, EXPR_PROJECT, expr, dot), expr);
        if (accept(parser, TOKEN_OPEN_PAREN)) {
            expr->kind = EXPR_INDEX;
            close_with(parser, add(parser, expr, parse_expression(parser)), TOKEN_CLOSE_PAREN);
        } else {
            if (at(parser, TOKEN_INTEGER))
                fail_expecting(parser, "a label", "a tuple is taken apart by a pattern, as in let (a, b) = pair");
            expr->name = parse_label(parser);
            finish(parser, expr);
        }
    }
    return expr;
}

static Expr *parse_argument(Parser *parser) {
    if (at_margin(parser))
        fail_wanting(parser, TOKEN_NAME, "an argument", "a token in column 1 starts a new item; indent it");
    return parse_postfix(parser);
}

// postfix {postfix}
static Expr *parse_application(Parser *parser) {
    const Token *first = parser->next;
    Expr *expr = parse_postfix(parser);
    while (at_atom(parser) && !at_margin(parser)) {
        check_argument_indentation(parser, first);
        expr = add(parser, start_after(parser, EXPR_APPLY, expr, NULL), expr);
        add(parser, expr, parse_postfix(parser));
    }
    return expr;
}

// "-" unary | "-." unary, which subtract from 0 and from -0.0
static Expr *parse_negation(Parser *parser) {
    const Token *sign = advance(parser);
    bool is_float = sign->kind == TOKEN_MINUS_DOT;
    if (!is_float && (at(parser, TOKEN_INTEGER) || at(parser, TOKEN_FLOAT)) && parser->next->start == sign->end)
        return parse_number(parser, sign);
    Expr *expr = start(parser, EXPR_BINARY, sign);
    expr->op = is_float ? OPERATOR_FLOAT_SUBTRACT : OPERATOR_SUBTRACT;
    add(parser, expr,
        is_float ? literal(parser, sign, LITERAL_FLOAT, (Literal){.real = -0.0})
                 : literal(parser, sign, LITERAL_INT, (Literal){0}));
    return parse_prefixed(parser, expr, parse_unary);
}

// unary = a negation | "ref" postfix | "make_array" postfix postfix | an application | a match | a loop
//       | a stmt that starts with let, fun, λ or if
static Expr *parse_unary(Parser *parser) {
    switch (parser->next->kind) {
    case TOKEN_MINUS:
    case TOKEN_MINUS_DOT: return parse_negation(parser);
    case TOKEN_LET:
    case TOKEN_FUN:
    case TOKEN_LAMBDA:
    case TOKEN_IF: return parse_statement(parser);
    case TOKEN_MATCH: return parse_match(parser);
    case TOKEN_WHILE:
    case TOKEN_FOR: return parse_loop(parser);
    case TOKEN_REF: {
        Expr *ref = start(parser, EXPR_REF, advance(parser));
        return add(parser, ref, parse_argument(parser));
    }
    case TOKEN_MAKE_ARRAY: {
        Expr *array = start(parser, EXPR_MAKE_ARRAY, advance(parser));
        add(parser, array, parse_argument(parser));
        return add(parser, array, parse_argument(parser));
    }
    default: return parse_application(parser);
    }
}

// From loose to tight.
typedef enum { NO_LEVEL, DISJUNCTION, CONJUNCTION, COMPARISON, PIPELINE, SUM, PRODUCT } Precedence;

static const struct {
    Precedence level;
    Operator op;
} infixes[TOKEN_KIND_COUNT] = {
    [TOKEN_OR_ELSE] = {.level = DISJUNCTION},
    [TOKEN_AND_ALSO] = {.level = CONJUNCTION},
    [TOKEN_EQUAL] = {COMPARISON, OPERATOR_EQUAL},
    [TOKEN_EQUAL_EQUAL] = {COMPARISON, OPERATOR_EQUAL},
    [TOKEN_NOT_EQUAL] = {COMPARISON, OPERATOR_NOT_EQUAL},
    [TOKEN_LESS] = {COMPARISON, OPERATOR_LESS},
    [TOKEN_LESS_EQUAL] = {COMPARISON, OPERATOR_LESS_EQUAL},
    [TOKEN_GREATER] = {COMPARISON, OPERATOR_GREATER},
    [TOKEN_GREATER_EQUAL] = {COMPARISON, OPERATOR_GREATER_EQUAL},
    [TOKEN_PIPE] = {.level = PIPELINE},
    [TOKEN_PLUS] = {SUM, OPERATOR_ADD},
    [TOKEN_MINUS] = {SUM, OPERATOR_SUBTRACT},
    [TOKEN_PLUS_DOT] = {SUM, OPERATOR_FLOAT_ADD},
    [TOKEN_MINUS_DOT] = {SUM, OPERATOR_FLOAT_SUBTRACT},
    [TOKEN_PLUS_PLUS] = {SUM, OPERATOR_APPEND},
    [TOKEN_STAR] = {PRODUCT, OPERATOR_MULTIPLY},
    [TOKEN_SLASH] = {PRODUCT, OPERATOR_DIVIDE},
    [TOKEN_PERCENT] = {PRODUCT, OPERATOR_REMAINDER},
    [TOKEN_STAR_DOT] = {PRODUCT, OPERATOR_FLOAT_MULTIPLY},
    [TOKEN_SLASH_DOT] = {PRODUCT, OPERATOR_FLOAT_DIVIDE},
};

static bool at_infix(const Parser *parser, Precedence level) {
    bool is_minus = at(parser, TOKEN_MINUS) || at(parser, TOKEN_MINUS_DOT);
    return infixes[parser->next->kind].level == level && !(is_minus && at_margin(parser));
}

// binary = unary joined by infix operators: || and && to the right, comparisons not at all, the rest to the left
static Expr *parse_binary(Parser *parser, Precedence level) {
    if (level > PRODUCT)
        return parse_unary(parser);
    Exprs chain = {0};
    Expr *operand = parse_binary(parser, level + 1);
    while (at_infix(parser, level)) {
        const Token *sign = advance(parser);
        static const ExprKind kinds[] = {[DISJUNCTION] = EXPR_OR, [CONJUNCTION] = EXPR_AND, [COMPARISON] = EXPR_BINARY,
                                         [PIPELINE] = EXPR_PIPE,  [SUM] = EXPR_BINARY,      [PRODUCT] = EXPR_BINARY};
        ExprKind kind = kinds[level];
        Expr *expr = add(parser, start_after(parser, kind, operand, sign), operand);
        expr->op = infixes[sign->kind].op;
        operand = parse_binary(parser, level + 1);
        if (kind != EXPR_OR && kind != EXPR_AND)
            operand = add(parser, expr, operand);
        else
            PUSH(parser->arena, chain, expr);
        if (level == COMPARISON && at_infix(parser, level))
            fail_expecting(parser, "the end of the comparison", "comparisons do not chain; join two with &&");
    }
    return nest_to_the_right(parser, chain, operand);
}

// binary {"::" type} [":=" stmt]
static Expr *parse_assignment(Parser *parser) {
    Expr *expr = parse_binary(parser, DISJUNCTION);
    for (const Token *sign; (sign = accept(parser, TOKEN_ASCRIBE));) {
        expr = add(parser, start_after(parser, EXPR_ASCRIBE, expr, sign), expr);
        expr->annotation = parse_type(parser);
        finish(parser, expr);
    }
    const Token *sign = accept(parser, TOKEN_ASSIGN);
    if (!sign)
        return expr;
    if (expr->kind != EXPR_INDEX)
        expr = add(parser, start_after(parser, EXPR_DEREF, expr, NULL), expr);
    expr = add(parser, start_after(parser, EXPR_ASSIGN, expr, sign), expr);
    return add(parser, expr, parse_statement(parser));
}

// stmt = let "in" expr | a function | an if | an assignment
static Expr *parse_statement(Parser *parser) {
    enter_nesting(parser);
    Expr *expr;
    switch (parser->next->kind) {
    case TOKEN_LET: expr = parse_expression(parser); break;
    case TOKEN_FUN:
    case TOKEN_LAMBDA: expr = parse_function(parser); break;
    case TOKEN_IF: expr = parse_if(parser); break;
    default: expr = parse_assignment(parser);
    }
    leave_nesting(parser);
    return expr;
}

static bool sequence_continues(Parser *parser) {
    return accept(parser, TOKEN_SEMICOLON) && !at_margin(parser) && !at(parser, TOKEN_CLOSE_PAREN) &&
           !at(parser, TOKEN_DONE) && !at(parser, TOKEN_END) && !at(parser, TOKEN_BAR) &&
           !at(parser, TOKEN_END_OF_FILE);
}

// expr = stmt [";" [expr]], where the body of a let is the rest of the sequence
Expr *parse_expression(Parser *parser) {
    const Token *first = parser->next;
    Expr *block = NULL;
    for (;;) {
        const Token *keyword = parser->next;
        bool is_let = at(parser, TOKEN_LET);
        parser->nesting += is_let;
        check_count(parser, parser->nesting, MAX_NESTING, "levels of nesting");
        Expr *statement = is_let ? parse_let(parser) : parse_statement(parser);
        parser->nesting -= is_let;
        if (is_let)
            require_in(parser, keyword);
        bool continues = is_let ? advance(parser) != NULL : sequence_continues(parser);
        if (!block && !continues)
            return statement;
        block = add(parser, block ? block : start(parser, EXPR_BLOCK, first), statement);
        if (!continues)
            return block;
        check_statement_indentation(parser, statement);
    }
}
