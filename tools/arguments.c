// Reads a command line. Every option that is tried is also a candidate for the hint about a misspelt one.
#include "tool.h"

#include <string.h>

bool next_argument(Arguments *arguments) {
    if (!arguments->has_only_operands && *arguments->next && strcmp(*arguments->next, "--") == 0) {
        arguments->has_only_operands = true;
        arguments->next++;
    }
    const char *word = *arguments->next ? *arguments->next : "";
    arguments->spelling = (Spelling){.word = arena_string(arguments->arena, word, strcspn(word, "="))};
    return *arguments->next;
}

const char *take_operand(Arguments *arguments) {
    const char *word = *arguments->next;
    return arguments->has_only_operands || word[0] != '-' || !word[1] ? *arguments->next++ : NULL;
}

static bool starts_with(Arguments *arguments, const char *option) {
    if (strlen(option) > 2)
        offer_spelling(&arguments->spelling, option);
    return !arguments->has_only_operands && strncmp(*arguments->next, option, strlen(option)) == 0;
}

bool take_flag(Arguments *arguments, const char *flag) {
    bool is_taken = starts_with(arguments, flag) && !(*arguments->next)[strlen(flag)];
    arguments->next += is_taken;
    return is_taken;
}

const char *take_value(Arguments *arguments, const char *option) {
    if (!starts_with(arguments, option))
        return NULL;
    const char *rest = *arguments->next + strlen(option);
    bool is_short = strlen(option) <= strlen("-MF");
    if (*rest && *rest != '=' && !is_short)
        return NULL;
    arguments->next++;
    const char *value = *rest ? rest + !is_short : *arguments->next;
    if (!value || !*value)
        die("%s needs a value", option);
    arguments->next += !*rest;
    return value;
}

bool take_number(Arguments *arguments, const char *option, uint64_t *number) {
    const char *value = take_value(arguments, option);
    int64_t parsed = 0;
    if (value && (parse_integer(value, strlen(value), &parsed) || parsed < 0))
        die("%s needs a number that is not negative, not '%s'", option, value);
    *number = value ? (uint64_t)parsed : *number;
    return value;
}

bool take_choice(Arguments *arguments, const char *option, const char *first, const char *second, bool *is_second) {
    const char *value = take_value(arguments, option);
    if (value && strcmp(value, first) != 0 && strcmp(value, second) != 0)
        die("%s is %s or %s, not '%s'", option, first, second, value);
    *is_second = value ? strcmp(value, second) == 0 : *is_second;
    return value;
}

void reject_argument(const Arguments *arguments) {
    if (arguments->spelling.best)
        die("unknown option '%s'; did you mean '%s'?", *arguments->next, arguments->spelling.best);
    die("unknown option '%s'; see --help", *arguments->next);
}
