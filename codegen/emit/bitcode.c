// Embeds the bitcode that the build makes from runtime/inline, for this machine and for AArch64.
#define EMBED(name)                                                                                                    \
    __asm__(".pushsection .rodata\n"                                                                                   \
            ".balign 8\n"                                                                                              \
            ".globl " name "_bitcode, " name "_bitcode_size\n" name "_bitcode:\n"                                      \
            ".incbin \"" GTFL_BITCODE_FOLDER "/" name ".bc\"\n" name "_bitcode_end:\n"                                 \
            ".balign 8\n" name "_bitcode_size:\n"                                                                      \
            ".quad " name "_bitcode_end - " name "_bitcode\n"                                                          \
            ".popsection")

EMBED("native");
EMBED("aarch64");
