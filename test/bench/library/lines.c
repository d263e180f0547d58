// Counts the lines of standard input and their bytes, without the line ends.
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    long lines = 0, bytes = 0;
    for (ssize_t length; (length = getline(&line, &capacity, stdin)) > 0; lines++)
        bytes += length - (line[length - 1] == '\n');
    free(line);
    printf("%ld %ld\n", lines, bytes);
}
