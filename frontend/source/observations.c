// Asks questions of the file system, notes the answers, and later checks that they are still the same.
#include "gtfl/observations.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum {
    QUESTION_PRESENCE = 'p',
    QUESTION_VERSION = 'v',
    QUESTION_REAL_PATH = 'r',
    QUESTION_PROGRAM = 'x',
    QUESTION_TEXT = 't',
    QUESTION_BOOT = 'b',
} Question;

static const char DEFAULT_PATH[] = "/bin:/usr/bin", BOOT_ID[] = "/proc/sys/kernel/random/boot_id";

static bool is_regular(const char *path, struct stat *status) {
    return stat(path, status) == 0 && S_ISREG(status->st_mode);
}

// The time of the last change of status is the one that no user can set back.
static bool append_version(Text *answer, const char *path) {
    struct stat status;
    if (!is_regular(path, &status))
        return false;
    int64_t version[] = {(int64_t)status.st_ino, status.st_size,        status.st_mtim.tv_sec,
                         status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
    text_append_bytes(answer, (const char *)version, sizeof version);
    return true;
}

static void append_real_path(Text *answer, const char *path) {
    char *real = realpath(path, NULL);
    text_append(answer, real ? real : path);
    free(real);
}

static void append_program_version(Text *answer, const char *name) {
    const char *named = getenv("PATH"), *folder = named ? named : DEFAULT_PATH;
    Text path = {0};
    for (bool is_done = false; !is_done;) {
        int length = (int)strcspn(folder, ":");
        text_truncate(&path, 0);
        text_format(&path, "%.*s%s%s", length, folder, length ? "/" : "", name);
        is_done = (access(path.bytes, X_OK) == 0 && append_version(answer, path.bytes)) || !folder[length];
        folder += length + 1;
    }
    text_free(&path);
}

// By now the path may name a pipe, whose contents must be left for the compiler.
static bool append_text(Text *answer, const char *path) {
    struct stat status;
    Text bytes = {0};
    bool is_read = is_regular(path, &status) && status.st_size <= MAX_SOURCE_BYTES && !read_whole_file(&bytes, path);
    text_append_decoded(answer, text_string(&bytes), bytes.length);
    normalise_line_ends(answer);
    text_free(&bytes);
    return is_read;
}

// Returns false if there is no answer.
static bool ask(Text *answer, Question question, const char *subject) {
    switch (question) {
    case QUESTION_PRESENCE: text_append(answer, is_regular(subject, &(struct stat){0}) ? "present" : ""); return true;
    case QUESTION_VERSION: append_version(answer, subject); return true;
    case QUESTION_REAL_PATH: append_real_path(answer, subject); return true;
    case QUESTION_PROGRAM: append_program_version(answer, subject); return true;
    case QUESTION_TEXT: return append_text(answer, subject);
    case QUESTION_BOOT: return !read_whole_file(answer, subject);
    }
    return false;
}

static void add_bytes(Observations *observations, const void *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        PUSH(observations->arena, observations->log, ((const char *)bytes)[i]);
}

static void note(Observations *observations, Question question, const char *subject, const char *answer,
                 size_t length) {
    PUSH(observations->arena, observations->log, (char)question);
    add_bytes(observations, subject, strlen(subject) + 1);
    add_bytes(observations, &length, sizeof length);
    add_bytes(observations, answer, length);
}

static bool is_answer(const Text *answer, const char *bytes, size_t length) {
    return answer->length == length && memcmp(text_string(answer), bytes, length) == 0;
}

// A question that gets two different answers is noted with both, so that the log never holds.
static const Text *observe(Observations *observations, Question question, const char *subject, Text *answer) {
    ask(answer, question, subject);
    if (!observations)
        return answer;
    const Text *earlier = map_get(&observations->answers, intern(subject), integer_key(question));
    if (earlier && is_answer(answer, earlier->bytes, earlier->length))
        return answer;
    note(observations, question, subject, text_string(answer), answer->length);
    char *copy = arena_string(observations->arena, text_string(answer), answer->length);
    map_put(&observations->answers, intern(subject), integer_key(question),
            NEW(observations->arena, Text, copy, answer->length));
    return answer;
}

static bool has_answer(Observations *observations, Question question, const char *subject) {
    Text answer = {0};
    bool is_found = observe(observations, question, subject, &answer)->length;
    text_free(&answer);
    return is_found;
}

Observations *new_observations(Arena *arena) {
    return NEW(arena, Observations, arena, .answers.arena = arena);
}

bool observe_presence(Observations *observations, const char *path) {
    return has_answer(observations, QUESTION_PRESENCE, path);
}

bool observe_version(Observations *observations, const char *path) {
    return has_answer(observations, QUESTION_VERSION, path);
}

const char *observe_real_path(Observations *observations, const char *path) {
    Text answer = {0};
    const char *real = intern(text_string(observe(observations, QUESTION_REAL_PATH, path, &answer)));
    text_free(&answer);
    return real;
}

bool observe_program(Observations *observations, const char *name) {
    return has_answer(observations, strchr(name, '/') ? QUESTION_VERSION : QUESTION_PROGRAM, name);
}

bool observe_boot(Observations *observations) {
    return has_answer(observations, QUESTION_BOOT, BOOT_ID);
}

void observe_text(Observations *observations, const Source *source) {
    if (observations)
        note(observations, QUESTION_TEXT, source->path, source->text, source->length);
}

// Returns where the next observation starts, or NULL if this one does not hold.
static const char *check_one(Text *answer, const char *start, const char *end) {
    const char *subject = start + 1, *subject_end = memchr(subject, '\0', (size_t)(end - subject));
    size_t length = 0;
    if (!subject_end || (size_t)(end - subject_end) <= sizeof length)
        return NULL;
    memcpy(&length, subject_end + 1, sizeof length);
    const char *noted = subject_end + 1 + sizeof length;
    text_truncate(answer, 0);
    bool holds =
        length <= (size_t)(end - noted) && ask(answer, (Question)*start, subject) && is_answer(answer, noted, length);
    return holds ? noted + length : NULL;
}

bool observations_hold(const char *log, size_t length) {
    Text answer = {0};
    const char *next = log, *end = log + length;
    while (next && next < end)
        next = check_one(&answer, next, end);
    text_free(&answer);
    return next;
}
