// Compiles the C files that 'extern source' names, each once. They join the link, or with -c the program's object.
#include "gtflc.h"

#include <elf.h>
#include <string.h>
#include <unistd.h>

static const char *folder_of(Arena *arena, const char *path) {
    return arena_string(arena, path, (size_t)(basename(path) - path));
}

// The comments that open the file may name some, relative to it.
static Strings include_folders_of(Arena *arena, const char *path) {
    Text text = {0};
    int reason = read_whole_file(&text, path);
    if (reason)
        die("cannot read %s: %s", path, strerror(reason));
    normalise_line_ends(&text);
    Strings folders = {0};
    char *rest = text_finish(&text, arena);
    for (const char *line; (line = strsep(&rest, "\n")) && strncmp(line, "//", 2) == 0;) {
        if (strncmp(line, INCLUDE_FOLDER_MARK, strlen(INCLUDE_FOLDER_MARK)) != 0)
            continue;
        const char *folder = line + strlen(INCLUDE_FOLDER_MARK);
        PUSH(arena, folders, *folder == '/' ? folder : arena_format(arena, "%s%s", folder_of(arena, path), folder));
    }
    return folders;
}

static void run_compiler(const Options *options, const CSource *source, const char *depfile) {
    Arena *arena = options->arena;
    Strings driver = link_driver(options), command = {0};
    EACH (word, driver)
        if (strncmp(*word, "-fuse-ld=", strlen("-fuse-ld=")) != 0) // clang would warn that it is unused
            PUSH(arena, command, *word);
    EACH (folder, source->include_folders)
        PUSH(arena, command, arena_format(arena, "-I%s", *folder));
    add_compile_flags(options, &command);
    // With a section each, the functions that are not used need none of the symbols that they mention.
    PUSH(arena, command, "-ffunction-sections");
    PUSH(arena, command, "-fdata-sections");
    const char *rest[] = {"-MD", "-MT", "object", "-MF", depfile, "-c", source->path, "-o", source->object};
    for (size_t i = 0; i < COUNT_OF(rest); i++)
        PUSH(arena, command, rest[i]);
    if (options->is_verbose)
        print_words(stderr, command);
    if (run_program(arena, command, STDERR_FILENO, "the C compiler"))
        die("the C compiler '%s' failed on %s; -v shows its command", command.items[0], source->path);
}

static CSource *compile_source(Options *options, const char *path) {
    Arena *arena = options->arena;
    size_t number = options->c_sources.count;
    CSource *source = NEW(arena, CSource, path, temporary_file(arena, arena_format(arena, "source%zu.o", number)),
                          include_folders_of(arena, path));
    PUSH(arena, options->c_sources, source);
    const char *depfile = temporary_file(arena, arena_format(arena, "source%zu.d", number));
    clock_gettime(CLOCK_REALTIME_COARSE, &source->compiled_at);
    run_compiler(options, source, depfile);
    Text rule = {0};
    read_whole_file(&rule, depfile);
    source->prerequisites = read_prerequisites(arena, text_finish(&rule, arena));
    return source;
}

static CSource *find_source(CSources sources, const char *path) {
    EACH (source, sources)
        if (is_same_file((*source)->path, path))
            return *source;
    return NULL;
}

static bool is_on_command_line(const Options *options, const char *path) {
    EACH (input, options->link_inputs)
        if (is_same_file(*input, path))
            return true;
    return false;
}

CSources compile_c_sources(Options *options, const Program *program) {
    CSources sources = {0};
    bool makes_native_object = options->stage == STAGE_OBJECT && !options->emits_llvm && !options->uses_lto;
    if (options->stage != STAGE_LINK && !makes_native_object)
        return sources;
    EACH (path, program->c_sources) {
        if (find_source(sources, *path) || is_on_command_line(options, *path))
            continue;
        CSource *known = find_source(options->c_sources, *path);
        PUSH(options->arena, sources, known ? known : compile_source(options, *path));
    }
    return sources;
}

// ---- With -c

static void *part_of(const Text *object, uint64_t offset, uint64_t count, size_t size) {
    bool is_inside = offset <= object->length && count <= (object->length - offset) / size;
    if (!is_inside || offset % sizeof(uint64_t))
        die("the C compiler wrote an object that is not 64-bit ELF");
    return object->bytes + offset;
}

static void weaken_definitions(Text *object) {
    const Elf64_Ehdr *header = part_of(object, 0, 1, sizeof *header);
    if (memcmp(header->e_ident, ELFMAG, SELFMAG) != 0 || header->e_ident[EI_CLASS] != ELFCLASS64)
        die("the C compiler wrote an object that is not 64-bit ELF");
    const Elf64_Shdr *sections = part_of(object, header->e_shoff, 1, sizeof *sections);
    uint64_t section_count = header->e_shnum ? header->e_shnum : sections->sh_size;
    sections = part_of(object, header->e_shoff, section_count, sizeof *sections);
    for (const Elf64_Shdr *table = sections; table < sections + section_count; table++) {
        uint64_t count = table->sh_type == SHT_SYMTAB ? table->sh_size / sizeof(Elf64_Sym) : 0;
        Elf64_Sym *symbols = count ? part_of(object, table->sh_offset, count, sizeof *symbols) : NULL;
        for (uint64_t i = 0; i < count; i++)
            if (ELF64_ST_BIND(symbols[i].st_info) == STB_GLOBAL && symbols[i].st_shndx != SHN_UNDEF &&
                symbols[i].st_shndx != SHN_COMMON)
                symbols[i].st_info = ELF64_ST_INFO(STB_WEAK, ELF64_ST_TYPE(symbols[i].st_info));
    }
}

// Several objects of one program may import the same module, and the linker must then take one copy of its C.
Text weak_object(const CSource *source) {
    Text object = {0};
    int reason = read_whole_file(&object, source->object);
    if (reason)
        die("cannot read the object of %s: %s", source->path, strerror(reason));
    weaken_definitions(&object);
    return object;
}
