// with_input FILE PROGRAM [ARGS] runs a program with FILE as its standard input, which hyperfine cannot do without a
// shell before version 1.16.
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("usage: with_input FILE PROGRAM [ARGS]\n", stderr);
        return 2;
    }
    int input = open(argv[1], O_RDONLY | O_CLOEXEC);
    if (input < 0 || dup2(input, STDIN_FILENO) < 0) {
        perror(argv[1]);
        return 2;
    }
    execv(argv[2], argv + 2);
    perror(argv[2]);
    return 2;
}
