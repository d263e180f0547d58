// The lines of a trace.
#include "machine.h"

#include <inttypes.h>
#include <string.h>

enum { RULE_WIDTH = 11 };

void print_step(Machine *machine, const char *rule, Snapshot snapshot, bool in_colour) {
    Text line = {0};
    text_append(&line, machine->is_mid_line ? "\n" : "");
    machine->is_mid_line = false;
    text_format(&line, rule ? "%4" PRIu64 " " : "     ", machine->steps);
    rule = rule ? rule : "value";
    int width = (unsigned char)*rule > '~' ? 1 : (int)strlen(rule);
    text_format(&line, in_colour ? "\033[1;36m%s\033[0m%*s" : "%s%*s", rule, RULE_WIDTH - width, "");
    print_term(&line, snapshot.whole,
               (TermStyle){.is_one_line = true,
                           .marked = snapshot.redex,
                           .mark_start = in_colour ? "\033[1;33m«" : "«",
                           .mark_end = in_colour ? "»\033[0m" : "»"});
    puts(text_string(&line));
    text_free(&line);
}
