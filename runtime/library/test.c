// The natives of std/test, and the test's side of what it has agreed with gtfl test (tools/gtfl/testing/driver.c).
#include "../internal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { VERDICT_FILE = 3, MOST_CALLS = 256 };

static const char NUMBER_VARIABLE[] = "GTFL_TEST_NUMBER";

// The report of the first assertion that failed. It is needed if a catch takes the error.
static Text first_failure;

static void remember_failure(const Text *message, GtflPlace place) {
    static Scene scene;
    scene.place = place;
    scene.is_assertion = true;
    capture_calls(&scene, MOST_CALLS);
    write_report(&first_failure, &scene, "runtime error", message, false);
}

void gtfl_test_fail(const GtflString *message, GtflPlace place) {
    check_stack();
    start_error(ERROR_ASSERTION, place);
    text_append_bytes(&error_message, message->bytes, (size_t)message->length);
    if (innermost_handler && !first_failure.length)
        remember_failure(&error_message, place);
    throw_error();
}

// Programs that the test starts inherit neither the number nor the file.
int64_t gtfl_test_start(GtflPlace place) {
    const char *text = getenv(NUMBER_VARIABLE);
    int64_t number = 0;
    if (!text || parse_integer(text, strlen(text), &number) || fcntl(VERDICT_FILE, F_SETFD, FD_CLOEXEC) != 0)
        fail_with(ERROR_FAIL, place, "only gtfl test can start this program");
    unsetenv(NUMBER_VARIABLE);
    return number;
}

void gtfl_test_finish(const GtflString *verdict, GtflPlace place) {
    (void)place;
    flush_output();
    const char *word = first_failure.length ? "caught" : verdict->bytes;
    if (first_failure.length) {
        text_append_byte(&first_failure, '\n');
        write_fully(STDERR_FILENO, first_failure.bytes, first_failure.length);
    }
    write_fully(VERDICT_FILE, word, strlen(word));
}
