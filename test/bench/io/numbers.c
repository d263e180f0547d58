// Reads or prints many numbers. The input starts with a line that names the task and a line with the count.
#include "../programs/support.h"
#include <string.h>

static double read_float(void) {
    double number;
    if (scanf("%lf", &number) != 1)
        die("expected a number");
    return number;
}

int main(void) {
    char task[64];
    if (scanf("%63[^\n]", task) != 1)
        die("expected a task");
    int64_t count = read_int();
    if (strcmp(task, "read Ints") == 0) {
        int64_t total = 0;
        for (int64_t i = 1; i <= count; i++)
            total += read_int();
        print_int(total);
    } else if (strcmp(task, "read Floats") == 0) {
        double total = 0;
        for (int64_t i = 1; i <= count; i++)
            total += read_float();
        printf("%.3f\n", total);
    } else if (strcmp(task, "print Ints") == 0) {
        for (int64_t i = 1; i <= count; i++)
            print_int(i * 7919);
    } else if (strcmp(task, "print Floats to 6 places") == 0) {
        for (int64_t i = 1; i <= count; i++)
            printf("%.6f\n", (double)i / 7);
    } else {
        // Seventeen digits always read back the same; printf has no shortest form.
        for (int64_t i = 1; i <= count; i++)
            printf("%.17g\n", (double)i / 7);
    }
}
