// The results as JUnit XML: a suite for each file, and a case for each test.
#include "testing.h"

#include <string.h>

typedef struct {
    size_t tests, failures, errors;
    double seconds;
} Totals;

static bool is_allowed_in_xml(uint32_t code) {
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code == '\t' || code == '\n' || code == '\r' ||
           (code >= ' ' && code <= 0x10ffff && !is_surrogate && code != 0xfffe && code != 0xffff);
}

// A byte that XML has no way to hold is written as GTFL would write it, \xNN. `bytes` must end in a NUL somewhere.
static void append_escaped(Text *out, const char *bytes, size_t length, bool is_attribute) {
    static const char *const entities[] = {['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;"};
    for (const char *end = bytes + length; bytes < end;) {
        uint32_t code = 0;
        size_t size = decode_utf8(bytes, &code);
        if (!size || size > (size_t)(end - bytes) || !is_allowed_in_xml(code)) {
            text_format(out, "\\x%02x", (unsigned char)*bytes++);
            continue;
        }
        if (code < COUNT_OF(entities) && entities[code])
            text_append(out, entities[code]);
        else if (code == '\r' || (is_attribute && code < ' ')) // a reader would change these
            text_format(out, "&#%u;", code);
        else
            text_append_bytes(out, bytes, size);
        bytes += size;
    }
}

static void append_attribute(Text *out, const char *name, const char *value, size_t length) {
    text_format(out, " %s=\"", name);
    append_escaped(out, value, length, true);
    text_append_byte(out, '"');
}

static void add_totals(Totals *totals, const TestFile *file) {
    EACH (test, file->tests) {
        totals->tests++;
        totals->failures += test->outcome == OUTCOME_FAILED;
        totals->errors += test->outcome == OUTCOME_BROKEN;
        totals->seconds += test->seconds;
    }
}

static void append_totals(Text *out, Totals totals) {
    text_format(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n", totals.tests, totals.failures,
                totals.errors, totals.seconds);
}

// The first line of the runtime's report, which follows whatever the test has written there itself.
static const char *headline(const Text *errors) {
    const char *found = text_string(errors), *end = found + errors->length;
    for (const char *line = found; line < end; line += strcspn(line, "\n") + 1) {
        size_t length = strcspn(line, "\n");
        bool is_heading = memmem(line, length, "runtime error: ", strlen("runtime error: ")) ||
                          memmem(line, length, "runtime type error: ", strlen("runtime type error: "));
        if (is_heading && *line != ' ') // not a quoted line of the source
            found = line;
    }
    return found;
}

static void append_failure(Text *out, const Test *test) {
    const char *element = test->outcome == OUTCOME_FAILED ? "failure" : "error";
    const char *message = test->problem ? test->problem : headline(&test->errors);
    text_format(out, "      <%s", element);
    append_attribute(out, "message", message, strcspn(message, "\n"));
    text_append_byte(out, '>');
    append_escaped(out, text_string(&test->errors), test->errors.length, false);
    if (test->problem)
        append_escaped(out, test->problem, strlen(test->problem), false);
    text_format(out, "</%s>\n", element);
    if (!test->output.length)
        return;
    text_append(out, "      <system-out>");
    append_escaped(out, test->output.bytes, test->output.length, false);
    text_append(out, "</system-out>\n");
}

static void append_case(Text *out, const TestFile *file, const Test *test) {
    const char *name = test->name ? test->name : file->path;
    text_append(out, "    <testcase");
    append_attribute(out, "name", name, strlen(name));
    append_attribute(out, "classname", file->path, strlen(file->path));
    append_attribute(out, "file", file->path, strlen(file->path));
    text_format(out, " time=\"%.3f\"%s>\n", test->seconds, test->outcome == OUTCOME_PASSED ? "/" : "");
    if (test->outcome == OUTCOME_PASSED)
        return;
    append_failure(out, test);
    text_append(out, "    </testcase>\n");
}

static void append_file(Text *out, const TestFile *file) {
    Totals totals = {0};
    add_totals(&totals, file);
    text_append(out, "  <testsuite");
    append_attribute(out, "name", file->path, strlen(file->path));
    append_totals(out, totals);
    EACH (test, file->tests)
        append_case(out, file, test);
    text_append(out, "  </testsuite>\n");
}

void write_junit(Text *out, const Suite *suite) {
    Totals totals = {0};
    EACH (file, suite->files)
        add_totals(&totals, file);
    text_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    append_totals(out, totals);
    EACH (file, suite->files)
        if (file->tests.count)
            append_file(out, file);
    text_append(out, "</testsuites>\n");
}
