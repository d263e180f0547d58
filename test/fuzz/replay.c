// Runs a fuzz target on the files that are named, on a stack as deep as the tools have.
#include "../../tools/tool.h"
#include "fuzz.h"

static int replay(Arena *arena, char **paths) {
    (void)arena;
    size_t count = 0;
    for (; paths[count]; count++) {
        Text input = {0};
        require(read_whole_file(&input, paths[count]) == 0, paths[count]);
        LLVMFuzzerTestOneInput((const uint8_t *)text_string(&input), input.length);
        text_free(&input);
    }
    printf("replayed %zu inputs\n", count);
    return count == 0;
}

int main(int count, char **arguments) {
    (void)count;
    return run_tool("replay", replay, arguments);
}
