// Chooses the declarations that the module is about.
//
// A header's own files are those that it includes, short of the C library's public headers and of other libraries. So
// math.h has the functions of bits/mathcalls.h, and zlib.h the types of zconf.h but nothing of unistd.h.
#include "bindgen.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

static const char C_LIBRARY_HEADERS[] =
    " aio alloca assert byteswap complex ctype dirent dlfcn elf endian err errno fcntl features fenv float fnmatch ftw "
    "getopt glob grp iconv ifaddrs inttypes iso646 langinfo libgen libintl limits locale malloc math memory netdb "
    "paths poll pthread pwd regex sched search semaphore setjmp signal spawn stdalign stdarg stdatomic stdbool stddef "
    "stdint stdio stdlib stdnoreturn string strings syslog termios tgmath threads time uchar ucontext unistd utime "
    "wchar wctype ";

// Where the C library and the kernel keep the parts of their public headers.
static const char PRIVATE_FOLDERS[] = " asm asm-generic bits gnu linux ";

static bool is_system_header(const Bindgen *bindgen, const File *file) {
    return clang_Location_isInSystemHeader(clang_getLocationForOffset(bindgen->unit, file->handle, 0));
}

static bool is_public_in_c_library(Bindgen *bindgen, const Inclusion *inclusion) {
    static const char *const patterns[] = {"sys/*", "net/*", "netinet/*", "arpa/*", "*intrin.h", "arm_*.h"};
    const char *name = inclusion->name;
    if (!is_system_header(bindgen, inclusion->file))
        return false;
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (fnmatch(patterns[i], name, 0) == 0)
            return true;
    return strstr(C_LIBRARY_HEADERS, FORMAT(" %.*s ", (int)strcspn(name, "."), name));
}

// The folder that a header is included from, such as libxml for <libxml/tree.h>, between spaces. NULL if it has none.
static const char *library_folder(Bindgen *bindgen, const Inclusion *inclusion) {
    const char *name = inclusion->name, *slash = strchr(name, '/');
    return slash && *name != '/' && *name != '.' ? FORMAT(" %.*s ", (int)(slash - name), name) : NULL;
}

static bool is_of_another_library(Bindgen *bindgen, const Inclusion *outer, const Inclusion *inner) {
    const char *own = library_folder(bindgen, outer), *other = library_folder(bindgen, inner);
    return own && other && strcmp(own, other) != 0 && !strstr(PRIVATE_FOLDERS, other) &&
           is_system_header(bindgen, inner->file);
}

static bool have_one_name(const File *a, const File *b) {
    return strcmp(basename(a->path), basename(b->path)) == 0;
}

// A header may hand over to another of its name, as poll.h does to sys/poll.h.
static void mark_own(Bindgen *bindgen, const Inclusion *outer) {
    File *file = outer->file;
    if (file->is_own)
        return;
    file->is_own = true;
    EACH (inner, file->inclusions) {
        bool is_foreign = is_public_in_c_library(bindgen, inner) || is_of_another_library(bindgen, outer, inner);
        if (!is_foreign || have_one_name(file, inner->file))
            mark_own(bindgen, inner);
    }
}

// Its guard is the one macro that it may have.
static bool only_includes(Bindgen *bindgen, const File *file) {
    size_t count = 0;
    EACH (declaration, bindgen->declarations)
        count += (*declaration)->file == file;
    return !file->has_declarations && count <= 1;
}

static void mark_own_files(Bindgen *bindgen) {
    const File *main_file = bindgen->files.items[0];
    EACH (header, main_file->inclusions) {
        mark_own(bindgen, header);
        if (only_includes(bindgen, header->file))
            EACH (inclusion, header->file->inclusions)
                mark_own(bindgen, inclusion);
    }
}

static bool is_in_own_file(Bindgen *bindgen, const Declaration *declaration) {
    EACH (cursor, declaration->cursors) {
        const File *file = file_at(bindgen, clang_getCursorLocation(*cursor), NULL);
        if (file && file->is_own)
            return true;
    }
    return false;
}

static bool is_internal(const char *name) {
    return name[0] == '_' && name[1] == '_';
}

// Only a pattern that starts with an underscore finds the implementation's own names.
static bool is_wanted(Bindgen *bindgen, const Declaration *declaration, bool *has_matched) {
    const Options *options = &bindgen->options;
    const char *name = declaration->c_name;
    bool is_listed = !options->only.count && !is_internal(name) && is_in_own_file(bindgen, declaration);
    EACH (pattern, options->only)
        if (fnmatch(*pattern, name, 0) == 0 && (!is_internal(name) || **pattern == '_'))
            is_listed = has_matched[pattern_index] = true;
    EACH (pattern, options->except)
        is_listed &= fnmatch(*pattern, name, 0) != 0;
    return is_listed;
}

void select_declarations(Bindgen *bindgen) {
    mark_own_files(bindgen);
    bool *has_matched = NEW_ARRAY(bindgen->arena, bool, bindgen->options.only.count + 1);
    EACH (each, bindgen->declarations)
        (*each)->is_selected = (*each)->file && *(*each)->c_name && is_wanted(bindgen, *each, has_matched);
    EACH (each, bindgen->declarations)
        if ((*each)->named)
            (*each)->named->is_selected |= (*each)->is_selected;
    EACH (pattern, bindgen->options.only)
        if (!has_matched[pattern_index])
            fprintf(stderr, "%s: warning: --only '%s' matches no name; a pattern is as in the shell, such as 'gz*'\n",
                    tool_name(), *pattern);
}
