// Joins random words into a text, then splits it into tokens and searches it for each word, byte by byte.
#include "support.h"
#include <string.h>

static const char *const vocabulary[] = {"the ",  "evidence ", "of ",   "a ",      "cast, ",  "42 ",
                                         "then ", "row\n",     "1729 ", "record ", "(type) ", "rows. "};
enum { VOCABULARY_SIZE = sizeof vocabulary / sizeof *vocabulary, LONGEST_WORD = 9 };

static char *random_text(int64_t words) {
    char *text = arena_allocate(words * LONGEST_WORD + 1), *end = text;
    *end = '\0';
    for (int64_t i = 0, seed = 1; i < words; i++) {
        seed = next_random(seed);
        end = stpcpy(end, vocabulary[seed % VOCABULARY_SIZE]);
    }
    return text;
}

static bool is_letter(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static const char *skip(bool (*accepts)(char), const char *at) {
    while (accepts(*at))
        at++;
    return at;
}

// Numbers score their value, the word "row" 100 and other words their length.
static int64_t score(const char *at) {
    int64_t total = 0;
    while (*at) {
        if (is_letter(*at)) {
            const char *stop = skip(is_letter, at);
            total += stop - at == 3 && memcmp(at, "row", 3) == 0 ? 100 : stop - at;
            at = stop;
        } else if (is_digit(*at)) {
            total += strtoll(at, NULL, 10);
            at = skip(is_digit, at);
        } else {
            at++;
        }
    }
    return total;
}

static int64_t occurrences(const char *text, size_t text_length, const char *word) {
    size_t word_length = strlen(word);
    int64_t count = 0;
    for (size_t start = 0; start + word_length <= text_length; start++) {
        size_t matched = 0;
        while (matched < word_length && text[start + matched] == word[matched])
            matched++;
        if (matched == word_length)
            count++;
    }
    return count;
}

int main(void) {
    char *text = random_text(read_int());
    size_t length = strlen(text);
    print_int(score(text));
    int64_t checksum = 0;
    for (int i = 0; i < VOCABULARY_SIZE; i++)
        checksum += (i + 1) * occurrences(text, length, vocabulary[i]);
    print_int(checksum);
}
