// The report on standard output. It has no times, and its order is that of the files, so two runs can be compared.
#include "testing.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void print_indented(const Text *text, const char *margin) {
    for (const char *line = text_string(text), *end = line + text->length; line < end;) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        line_end = line_end ? line_end : end;
        fputs(margin, stdout);
        fwrite(line, 1, (size_t)(line_end - line), stdout);
        putchar('\n');
        line = line_end + 1;
    }
}

static void print_result(const Suite *suite, const TestFile *file, const Test *test) {
    bool has_passed = test->outcome == OUTCOME_PASSED, in_colour = wants_colour(STDOUT_FILENO);
    const char *colour = has_passed ? "\033[32m" : "\033[1;31m";
    int width = snprintf(NULL, 0, "%zu", suite->test_count);
    printf("[%*zu/%zu] %s%s%s %s", width, suite->reported_count, suite->test_count, in_colour ? colour : "",
           has_passed ? "PASS" : "FAIL", in_colour ? "\033[0m" : "", file->path);
    printf(test->name ? ": %s\n" : "\n", test->name);
    if (test->output.length)
        puts("    output:");
    print_indented(&test->output, "      ");
    print_indented(&test->errors, "    ");
    if (test->problem)
        printf("    %s: %s\n", test->place, test->problem);
}

void report_progress(Suite *suite) {
    for (; suite->next_file < suite->files.count; suite->next_file++, suite->next_test = 0) {
        const TestFile *file = &suite->files.items[suite->next_file];
        while (suite->next_test < file->tests.count && file->tests.items[suite->next_test].outcome != OUTCOME_WAITING) {
            const Test *test = &file->tests.items[suite->next_test++];
            suite->reported_count++;
            suite->failure_count += test->outcome != OUTCOME_PASSED;
            print_result(suite, file, test);
        }
        if (suite->next_test < file->tests.count)
            break;
        print_indented(&file->messages, "");
        EACH (warning, file->warnings)
            printf("%s: warning: %s\n", file->path, *warning);
    }
    fflush(stdout); // a child must not inherit what is buffered
}

static const char *why_no_tests(const Suite *suite) {
    if (!suite->files.count)
        return "there is no file named *_test.gtfl";
    return suite->filters.count ? "no test's name matches the filter" : "write one as: export let test_name () = ...";
}

void report_summary(const Suite *suite) {
    if (!suite->test_count) {
        printf("no tests found: %s\n", why_no_tests(suite));
        return;
    }
    fputs(suite->failure_count ? "\nfailed:\n" : "", stdout);
    EACH (file, suite->files)
        EACH (test, file->tests)
            if (test->outcome != OUTCOME_PASSED)
                printf(test->name ? "  %s: %s\n" : "  %s\n", test->place, test->name);
    printf("%zu passed, %zu failed\n", suite->test_count - suite->failure_count, suite->failure_count);
}
