// Between the protocol's URIs and paths.
#include "lsp.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// What follows the scheme and the host, or NULL.
static const char *local_part(const char *uri) {
    static const char *const starts[] = {"file:///", "file://localhost/", "file:/"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncasecmp(uri, starts[i], strlen(starts[i])) == 0 && uri[strlen(starts[i])] != '/')
            return uri + strlen(starts[i]) - 1;
    return NULL;
}

char *path_of_uri(const char *uri) {
    Text path = {0};
    for (const char *at = local_part(uri); at && *at; at++) {
        bool is_escape = *at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        long byte = is_escape ? strtol((char[]){at[1], at[2], '\0'}, NULL, 16) : 0;
        text_append_byte(&path, (char)(byte ? byte : *at));
        at += byte ? 2 : 0;
    }
    return path.bytes;
}

char *uri_of_path(const char *path) {
    Text uri = {0};
    text_append(&uri, "file://");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++)
        text_format(&uri, isalnum(*at) || strchr("/-._~", *at) ? "%c" : "%%%02X", *at);
    return uri.bytes;
}

// The part that exists loses its links, and the rest its dots.
char *identity_of_path(const char *path) {
    char *real = realpath(path, NULL);
    if (real)
        return real;
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    Text identity = {0};
    text_append_bytes(&identity, path, slash ? (size_t)(slash - path) : 0);
    char *folder = identity.length ? identity_of_path(identity.bytes) : slash ? NULL : realpath(".", NULL);
    text_truncate(&identity, 0);
    text_append(&identity, folder && strcmp(folder, "/") != 0 ? folder : "");
    free(folder);
    const char *last = strrchr(text_string(&identity), '/');
    if (strcmp(name, "..") == 0 && last)
        text_truncate(&identity, (size_t)(last - identity.bytes));
    else if (*name && strcmp(name, ".") != 0)
        text_format(&identity, "/%s", name);
    text_append(&identity, identity.length ? "" : "/");
    return identity.bytes;
}
