// The twin of compiler.gtfl. Buffers and tables are used again for each file.
#include "arena.h"

#include <setjmp.h>
#include <stdbool.h>
#include <stdio.h>

static long random_state = 2024;

static long random_below(long bound) {
    random_state = random_state * 48271 % 2147483647;
    return random_state % bound;
}

static long mix(long checksum, long value) {
    return (checksum * 31 + value) % 1000000007;
}

#define VECTOR(Item)                                                                                                   \
    struct {                                                                                                           \
        Item *items;                                                                                                   \
        long size, capacity;                                                                                           \
    }

#define PUSH(vector, item)                                                                                             \
    do {                                                                                                               \
        if ((vector).size == (vector).capacity) {                                                                      \
            (vector).capacity = (vector).size ? 2 * (vector).size : 4;                                                 \
            (vector).items = arena_grow((vector).items, (vector).size * sizeof *(vector).items,                        \
                                        (vector).capacity * sizeof *(vector).items);                                   \
        }                                                                                                              \
        (vector).items[(vector).size++] = (item);                                                                      \
    } while (0)

enum { MODULUS = 10007, CHOICES = 6, NAME_SLOTS = 32, STACK_SIZE = 64 };

typedef struct {
    const char *start;
    long size;
} Text;

// A symbol's kind is its byte.
enum { END, NUMBER, WORD };
typedef struct {
    int kind, value;
    Text text;
} Token;

// An operation's kind is its operator.
enum { CONSTANT, VARIABLE };
typedef struct Expression {
    int kind, value;
    union {
        Text name;
        struct {
            struct Expression *left, *right;
        };
    };
} Expression;

typedef enum { ASSIGN, PRINT, IF, REPEAT } StatementKind;
typedef struct Statement {
    StatementKind kind;
    Text name;
    Expression *value;
    struct Statement *body, *otherwise, *next;
} Statement;

typedef enum { LITERAL, LOAD, STORE, APPLY, OUTPUT, JUMP, JUMP_IF_ZERO, LOOP, HALT } Opcode;
typedef struct {
    Opcode opcode;
    int operand;
} Instruction;

static const char *const names[CHOICES] = {"x", "y", "count", "total", "width", "offset"};
static const char *const operators[CHOICES] = {" + ", " - ", " * ", " + ", " * ", " < "};
static VECTOR(char) source;

static void put_text(const char *piece) {
    for (; *piece; piece++)
        PUSH(source, *piece);
}

static void put_number(long number) {
    if (number >= 10)
        put_number(number / 10);
    PUSH(source, (char)('0' + number % 10));
}

static void generate_expression(long depth) {
    if (depth == 0 || random_below(4) == 0) {
        if (random_below(3) == 0)
            put_number(random_below(12));
        else
            put_text(names[random_below(CHOICES)]);
        return;
    }
    bool bracketed = random_below(2) == 0;
    if (bracketed)
        put_text("(");
    generate_expression(depth - 1);
    put_text(operators[random_below(CHOICES)]);
    generate_expression(depth - 1);
    if (bracketed)
        put_text(")");
}

static void generate_statement(int depth);

static void generate_block(int depth) {
    put_text(" {\n");
    for (long left = random_below(5); left >= 0; left--)
        generate_statement(depth);
    put_text("}\n");
}

static void generate_statement(int depth) {
    long choice = random_below(12);
    if (choice == 0 && depth > 0) {
        put_text("if ");
        generate_expression(2);
        generate_block(depth - 1);
        put_text("else");
        generate_block(depth - 1);
    } else if (choice == 1 && depth > 0) {
        put_text("repeat ");
        put_number(2 + random_below(8));
        generate_block(depth - 1);
    } else if (choice == 2) {
        put_text("print ");
        generate_expression(3);
        put_text(random_below(500) == 0 ? "\n" : ";\n");
    } else {
        put_text(names[random_below(CHOICES)]);
        put_text(" = ");
        generate_expression(random_below(4));
        put_text(";\n");
    }
}

static VECTOR(Token) tokens;
static long position;
static jmp_buf syntax_error;

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static bool is_letter(char byte) {
    return byte >= 'a' && byte <= 'z';
}

// The source ends in a line feed, which stops the inner loops.
static void lex(void) {
    tokens.size = position = 0;
    for (const char *next = source.items, *end = next + source.size; next < end;) {
        Token token = {.kind = *next, .text.start = next};
        if (is_digit(*next)) {
            for (token.kind = NUMBER; is_digit(*next); next++)
                token.value = 10 * token.value + *next - '0';
        } else if (is_letter(*next)) {
            for (token.kind = WORD; is_letter(*next); next++)
                token.text.size++;
        } else {
            next++;
        }
        if (token.kind != ' ' && token.kind != '\n')
            PUSH(tokens, token);
    }
    PUSH(tokens, (Token){.kind = END});
}

static bool is_word(const Token *token, const char *word) {
    return token->text.size == (long)strlen(word) && memcmp(token->text.start, word, strlen(word)) == 0;
}

static const Token *expect(int kind) {
    const Token *token = &tokens.items[position++];
    if (token->kind != kind)
        longjmp(syntax_error, 1);
    return token;
}

static int precedence(int kind) {
    return kind == '<' ? 1 : kind == '+' || kind == '-' ? 2 : kind == '*' ? 3 : 0;
}

static Expression *new_expression(Expression expression) {
    return memcpy(arena_allocate(sizeof expression), &expression, sizeof expression);
}

static Expression *parse_until(int closer);

static Expression *parse_atom(void) {
    switch (tokens.items[position].kind) {
    case NUMBER: return new_expression((Expression){.kind = CONSTANT, .value = expect(NUMBER)->value});
    case WORD: return new_expression((Expression){.kind = VARIABLE, .name = expect(WORD)->text});
    default: expect('('); return parse_until(')');
    }
}

static Expression *parse_above(int level) {
    Expression *left = parse_atom();
    while (precedence(tokens.items[position].kind) > level) {
        int kind = tokens.items[position++].kind;
        left = new_expression((Expression){.kind = kind, .left = left, .right = parse_above(precedence(kind))});
    }
    return left;
}

static Expression *parse_until(int closer) {
    Expression *expression = parse_above(0);
    expect(closer);
    return expression;
}

static Statement *parse_block(void);

static Statement *parse_statement(void) {
    const Token *word = expect(WORD);
    Statement *statement = arena_allocate(sizeof *statement);
    statement->kind = is_word(word, "print")    ? PRINT
                      : is_word(word, "repeat") ? REPEAT
                      : is_word(word, "if")     ? IF
                                                : ASSIGN;
    statement->name = word->text;
    if (statement->kind == ASSIGN)
        expect('=');
    bool has_body = statement->kind == IF || statement->kind == REPEAT;
    statement->value = parse_until(has_body ? '{' : ';');
    if (has_body)
        statement->body = parse_block();
    if (statement->kind == IF) {
        if (!is_word(expect(WORD), "else"))
            longjmp(syntax_error, 1);
        expect('{');
        statement->otherwise = parse_block();
    }
    return statement;
}

static Statement *parse_block(void) {
    Statement *first = NULL;
    for (Statement **end = &first; tokens.items[position].kind != END && tokens.items[position].kind != '}';
         end = &(*end)->next)
        *end = parse_statement();
    position++;
    return first;
}

static int apply(int kind, int a, int b) {
    switch (kind) {
    case '+': return (a + b) % MODULUS;
    case '-': return (a - b + MODULUS) % MODULUS;
    case '*': return a * b % MODULUS;
    default: return a < b;
    }
}

static bool is_constant(const Expression *expression, int value) {
    return expression->kind == CONSTANT && expression->value == value;
}

static void fold(Expression *expression) {
    int kind = expression->kind, neutral = kind == '*';
    if (kind == CONSTANT || kind == VARIABLE)
        return;
    Expression *a = expression->left, *b = expression->right;
    fold(a);
    fold(b);
    if (a->kind == CONSTANT && b->kind == CONSTANT)
        *expression = (Expression){.kind = CONSTANT, .value = apply(kind, a->value, b->value)};
    else if (kind == '*' && (is_constant(a, 0) || is_constant(b, 0)))
        *expression = (Expression){.kind = CONSTANT};
    else if (kind != '<' && is_constant(b, neutral))
        *expression = *a;
    else if ((kind == '+' || kind == '*') && is_constant(a, neutral))
        *expression = *b;
}

static void fold_block(Statement *block) {
    for (; block; block = block->next) {
        fold(block->value);
        fold_block(block->body);
        fold_block(block->otherwise);
    }
}

// A variable's value number and its slot in the machine. Both are 0 until they are given.
typedef struct {
    Text name;
    int number, slot;
} Binding;

// An entry with the number 0 is free.
typedef struct {
    int kind, a, b, number;
} Known;

static Binding bindings[NAME_SLOTS];
static VECTOR(Binding *) holders;
static Known *known;
static long known_size, known_capacity, reused;

static bool same_text(Text a, Text b) {
    long i = 0;
    while (i < a.size && i < b.size && a.start[i] == b.start[i])
        i++;
    return i == a.size && i == b.size;
}

static Binding *binding_of(Text name) {
    uint32_t hash = 2166136261;
    for (long i = 0; i < name.size; i++)
        hash = (hash ^ (uint8_t)name.start[i]) * 16777619;
    while (bindings[hash % NAME_SLOTS].name.size && !same_text(bindings[hash % NAME_SLOTS].name, name))
        hash++;
    bindings[hash % NAME_SLOTS].name = name;
    return &bindings[hash % NAME_SLOTS];
}

static int fresh(void) {
    PUSH(holders, NULL);
    return (int)holders.size;
}

static Known *probe(int kind, int a, int b) {
    uint64_t hash = ((uint64_t)a << 32 | (uint64_t)b << 8 | kind) * 0x9e3779b97f4a7c15;
    for (uint64_t at = hash >> 40;; at++) {
        Known *entry = &known[at & (known_capacity - 1)];
        if (!entry->number || (entry->kind == kind && entry->a == a && entry->b == b))
            return entry;
    }
}

static void grow_known(void) {
    const Known *old = known;
    long old_capacity = known_capacity;
    known_capacity = old_capacity ? 2 * old_capacity : 16;
    known = arena_allocate(known_capacity * sizeof *known);
    for (long i = 0; i < old_capacity; i++)
        if (old[i].number)
            *probe(old[i].kind, old[i].a, old[i].b) = old[i];
}

static int number_of(int kind, int a, int b) {
    if (2 * known_size >= known_capacity)
        grow_known();
    Known *entry = probe(kind, a, b);
    if (!entry->number) {
        *entry = (Known){kind, a, b, fresh()};
        known_size++;
    }
    return entry->number;
}

static int number(Expression *expression) {
    int kind = expression->kind;
    if (kind == CONSTANT)
        return number_of(CONSTANT, expression->value, 0);
    if (kind == VARIABLE) {
        Binding *binding = binding_of(expression->name);
        return binding->number ? binding->number : (binding->number = fresh());
    }
    int a = number(expression->left), b = number(expression->right);
    int value = (kind == '+' || kind == '*') && b < a ? number_of(kind, b, a) : number_of(kind, a, b);
    const Binding *holder = holders.items[value - 1];
    if (holder && holder->number == value) {
        reused++;
        *expression = (Expression){.kind = VARIABLE, .name = holder->name};
    }
    return value;
}

static void forget(const Statement *block) {
    for (; block; block = block->next) {
        if (block->kind == ASSIGN)
            binding_of(block->name)->number = fresh();
        forget(block->body);
        forget(block->otherwise);
    }
}

static void number_block(Statement *block) {
    for (; block; block = block->next) {
        int value = number(block->value);
        if (block->kind == ASSIGN) {
            Binding *binding = holders.items[value - 1] = binding_of(block->name);
            binding->number = value;
        } else if (block->kind != PRINT) {
            if (block->kind == REPEAT)
                forget(block->body);
            number_block(block->body);
            forget(block->body);
            number_block(block->otherwise);
            forget(block->otherwise);
        }
    }
}

static VECTOR(Instruction) code;
static int slot_count;

static int put(Opcode opcode, int operand) {
    PUSH(code, ((Instruction){opcode, operand}));
    return (int)code.size - 1;
}

static int slot_of(Text name) {
    Binding *binding = binding_of(name);
    return binding->slot ? binding->slot : (binding->slot = ++slot_count);
}

static int emit_expression(const Expression *expression) {
    if (expression->kind == CONSTANT)
        return put(LITERAL, expression->value);
    if (expression->kind == VARIABLE)
        return put(LOAD, slot_of(expression->name));
    emit_expression(expression->left);
    emit_expression(expression->right);
    return put(APPLY, expression->kind);
}

static void emit_block(const Statement *block) {
    for (; block; block = block->next) {
        int start = emit_expression(block->value) + 1;
        switch (block->kind) {
        case ASSIGN: put(STORE, slot_of(block->name)); break;
        case PRINT: put(OUTPUT, 0); break;
        case REPEAT:
            emit_block(block->body);
            put(LOOP, start);
            break;
        case IF:
            put(JUMP_IF_ZERO, 0);
            emit_block(block->body);
            int leave = put(JUMP, 0);
            emit_block(block->otherwise);
            code.items[start].operand = leave + 1;
            code.items[leave].operand = (int)code.size;
        }
    }
}

static long run(void) {
    int slots[NAME_SLOTS + 1], stack[STACK_SIZE] = {0}, *top = stack;
    for (int i = 0; i <= NAME_SLOTS; i++)
        slots[i] = 1;
    for (long at = 0, output = 0;;) {
        Instruction instruction = code.items[at++];
        switch (instruction.opcode) {
        case LITERAL: *++top = instruction.operand; break;
        case LOAD: *++top = slots[instruction.operand]; break;
        case STORE: slots[instruction.operand] = *top--; break;
        case APPLY:
            top--;
            *top = apply(instruction.operand, top[0], top[1]);
            break;
        case OUTPUT: output = mix(output, *top--); break;
        case JUMP: at = instruction.operand; break;
        case JUMP_IF_ZERO:
            if (*top-- == 0)
                at = instruction.operand;
            break;
        case LOOP:
            if (--*top > 0)
                at = instruction.operand;
            else
                top--;
            break;
        case HALT: return output;
        }
    }
}

// Leaves the instructions in `code`. After a syntax error, it gives false and `position` is the place.
static bool compile(void) {
    lex();
    if (setjmp(syntax_error))
        return false;
    Statement *program = parse_block();
    memset(bindings, 0, sizeof bindings);
    if (known)
        memset(known, 0, known_capacity * sizeof *known);
    holders.size = known_size = code.size = slot_count = 0;
    fold_block(program);
    number_block(program);
    emit_block(program);
    put(HALT, 0);
    return true;
}

int main(void) {
    long files, bytes = 0, errors = 0, instructions = 0, checksum = 0;
    if (scanf("%ld", &files) != 1)
        return 1;
    for (long file = 0; file < files; file++) {
        source.size = 0;
        for (int i = 0; i < 100; i++)
            generate_statement(3);
        bytes += source.size;
        if (compile()) {
            instructions += code.size;
            checksum = mix(checksum, run());
        } else {
            errors++;
            checksum = mix(checksum, position);
        }
    }
    printf("%ld bytes, %ld files with errors\n", bytes, errors);
    printf("%ld values reused, %ld instructions\n", reused, instructions);
    printf("checksum %ld\n", checksum);
}
