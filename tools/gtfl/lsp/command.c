// gtfl lsp: a language server on standard input and output.
#include "../commands.h"
#include "lsp.h"

#include <signal.h>
#include <stdlib.h>

// An editor shows them in their places, so it can take many more than a terminal.
enum { EXTRA_DIAGNOSTICS = 180 };

static const char HELP[] = "Usage: gtfl lsp [OPTION]...\n"
                           "Serves an editor by the Language Server Protocol, on standard input and output.\n\n"
                           "  --stdio                     Has no effect; some editors pass it\n";

static void *allocate(size_t size) {
    return reallocate(NULL, size);
}

static const Text *find_buffer(const void *workspace, const char *path) {
    const Document *document = document_at(workspace, path);
    return document ? &document->text : NULL;
}

int lsp_command(Arguments *arguments) {
    Checking checking = default_checking(arguments->arena);
    while (next_argument(arguments)) {
        take_help(arguments, HELP, CHECKING_HELP);
        if (!take_flag(arguments, "--stdio") && !take_checking_option(arguments, &checking))
            reject_argument(arguments);
    }
    json_set_alloc_funcs(allocate, free);
    signal(SIGPIPE, SIG_IGN);
    Server server = {{checking, json_array()}, {.messages = json_array()}};
    Workspace *workspace = &server.workspace;
    workspace->checking.diagnostics.extra_room = EXTRA_DIAGNOSTICS;
    workspace->checking.frontend.find_buffer = find_buffer;
    workspace->checking.frontend.buffers = workspace;

    int status = serve(&server);
    close_channel(&server.channel);
    while (workspace->documents)
        close_document(workspace, workspace->documents);
    json_decref(workspace->folders);
    json_decref(workspace->capabilities);
    return status;
}
