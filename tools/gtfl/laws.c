// gtfl laws: checks the paper's laws, and reports a smallest counterexample to each that fails.
#include "algebra/algebra.h"
#include "commands.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char HELP[] =
    "Usage: gtfl laws [OPTION]...\n"
    "Checks the laws of evidence on all of two small universes of types, and on random chains of casts beyond them.\n"
    "The exit status is 1 if a law fails.\n\n"
    "  --evidence=gr|brr       Gradual rows, or bounded records and rows (default: brr)\n"
    "  --range=reachable|all   The evidence that programs reach, or all that is well formed (default: reachable)\n"
    "  --seed=N                Of the random chains (default: 1)\n"
    "  --count=N               How many random chains (default: 5000)\n"
    "  --progress              Show the progress bar even if standard error is not a terminal\n";

static const char *const LAW_NAMES[LAW_COUNT] = {
    [LAW_GALOIS] = "Galois connection",
    [LAW_MEET] = "meet is as α and γ define it",
    [LAW_INITIAL] = "initial evidence is as α and γ define it",
    [LAW_WELL_FORMED] = "well-formed evidence is minimal",
    [LAW_COMPOSITION] = "composition is as α and γ define it",
    [LAW_FORWARD_COMPLETE] = "forward completeness",
    [LAW_ASSOCIATIVE] = "associativity",
    [LAW_HEIGHT] = "height bound",
    [LAW_SIZE] = "size bound",
};

static void print_and_free(Text *text) {
    for (const char *line = text_string(text); *line; line += *line == '\n') {
        int length = (int)strcspn(line, "\n");
        printf("         %.*s\n", length, line);
        line += length;
    }
    text_free(text);
}

static void report(const char *name, Verdict *verdict) {
    if (!verdict->failures) {
        printf("holds  %s (%" PRIu64 " cases)\n", name, verdict->cases);
        return;
    }
    printf("FAILS  %s (%" PRIu64 " of %" PRIu64 " cases). A smallest counterexample:\n", name, verdict->failures,
           verdict->cases);
    print_and_free(&verdict->counterexample);
}

int laws_command(Arguments *arguments) {
    Trial trial = {arguments->arena, &BOUNDED_ROWS, .shows_progress = isatty(STDERR_FILENO)};
    uint64_t seed = 1, count = 5000;
    while (next_argument(arguments)) {
        take_help(arguments, HELP, "");
        if (take_flag(arguments, "--progress"))
            trial.shows_progress = true;
        else if (!take_abstraction(arguments, &trial.abstraction) && !take_number(arguments, "--seed", &seed) &&
                 !take_number(arguments, "--count", &count) &&
                 !take_choice(arguments, "--range", "reachable", "all", &trial.ranges_over_all))
            reject_argument(arguments);
    }
    printf("%s evidence, %s; seed %" PRIu64 "\n", trial.abstraction->name,
           trial.ranges_over_all ? "all that is well formed" : "all that programs reach", seed);
    fflush(stdout);
    const char *documented[] = {"<[x: []], [x: []]>", "<[x: ?], [x?: [a: Int]]>", "<[x?: [a: Int]], [x?: []]>"};
    for (size_t i = 0; i < COUNT_OF(documented); i++)
        trial.documented[i] = read_evidence_object(documented[i], &(NotationError){0});
    const char *labels[] = {"x", "y", "a"};
    check_exhaustively(&trial, (Bounds){1, {labels, 2}, {0}, true}, "functions, and records of two labels");
    check_exhaustively(&trial, (Bounds){2, {labels, 1}, {labels + 2, 1}, false}, "records in records");
    check_at_random(&trial, seed, count);
    int status = 0;
    for (Law law = LAW_GALOIS; law < LAW_COUNT; law++) {
        report(LAW_NAMES[law], &trial.verdicts[law]);
        status |= trial.verdicts[law].failures > 0;
        if (law == LAW_ASSOCIATIVE && trial.documented_failure.length) {
            puts("       The search also came upon the triple that the documentation gives:");
            print_and_free(&trial.documented_failure);
        }
    }
    return status;
}
