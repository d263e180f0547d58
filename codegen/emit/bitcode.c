// Embeds the bitcode that the build makes from runtime/inline.
__asm__(".pushsection .rodata\n"
        ".balign 8\n"
        ".globl runtime_bitcode, runtime_bitcode_size\n"
        "runtime_bitcode:\n"
        ".incbin \"" GTFL_BITCODE "\"\n"
        "runtime_bitcode_end:\n"
        ".balign 8\n"
        "runtime_bitcode_size:\n"
        ".quad runtime_bitcode_end - runtime_bitcode\n"
        ".popsection");
