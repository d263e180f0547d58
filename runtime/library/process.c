// The natives of std/system: the environment, and running programs.
#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_SIZE = 64 * 1024, SIGNAL_STATUS = 128 };

void *gtfl_process_environment(GtflPlace place) {
    (void)place;
    static Text packed;
    text_truncate(&packed, 0);
    for (char **entry = environ; entry && *entry; entry++)
        text_append_bytes(&packed, *entry, strlen(*entry) + 1);
    return unpack_strings(&packed);
}

void gtfl_process_set_variable(const GtflString *name, const GtflString *value, bool is_set, GtflPlace place) {
    if ((is_set ? setenv(name->bytes, value->bytes, true) : unsetenv(name->bytes)) != 0)
        fail_on_file(place, "set the variable", name, errno);
}

GtflString *gtfl_process_folder(GtflPlace place) {
    char path[PATH_MAX];
    if (!getcwd(path, sizeof(path)))
        fail_with(ERROR_IO, place, "cannot find the working folder: %s", strerror(errno));
    return new_string(path, strlen(path));
}

void gtfl_process_change_folder(const GtflString *path, GtflPlace place) {
    if (chdir(path_for_c(path, "enter", place)) != 0)
        fail_on_file(place, "enter", path, errno);
}

// The descriptors that become the child's standard three, and our ends of the last two. Any may be -1.
typedef struct {
    int theirs[3], ours[2];
} Channels;

static Text captured[2];

static void close_all(int *files, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (files[i] >= 0)
            close(files[i]);
        files[i] = -1;
    }
}

// The input is a file in memory, so a child that does not read it can neither block us nor send us SIGPIPE.
static int open_channels(Channels *channels, const GtflString *input) {
    int file = channels->theirs[0] = above_standard_streams(memfd_create("input", MFD_CLOEXEC));
    if (file < 0 || !write_fully(file, input->bytes, (size_t)input->length) || lseek(file, 0, SEEK_SET) != 0)
        return errno;
    for (size_t i = 0; i < 2; i++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC) != 0)
            return errno;
        channels->ours[i] = above_standard_streams(ends[0]);
        channels->theirs[i + 1] = above_standard_streams(ends[1]);
        if (channels->ours[i] < 0 || channels->theirs[i + 1] < 0)
            return EMFILE;
    }
    return 0;
}

// Points at each of the strings in `packed`, which end in NULs. NULL if there is no memory.
static char **point_at_strings(const GtflString *packed) {
    size_t count = 0;
    for (int64_t at = 0; at < packed->length; at++)
        count += !packed->bytes[at];
    char **strings = calloc(count + 1, sizeof(char *)), *next = (char *)packed->bytes;
    for (size_t i = 0; strings && i < count; i++, next += strlen(next) + 1)
        strings[i] = next;
    return strings;
}

static int spawn(pid_t *child, const GtflString *command, const GtflString *variables, int folder,
                 const Channels *channels) {
    posix_spawn_file_actions_t actions;
    int reason = posix_spawn_file_actions_init(&actions);
    if (reason)
        return reason;
    for (int i = 0; i < 3 && !reason; i++)
        if (channels->theirs[i] >= 0)
            reason = posix_spawn_file_actions_adddup2(&actions, channels->theirs[i], i);
    if (!reason && folder >= 0)
        reason = posix_spawn_file_actions_addfchdir_np(&actions, folder);
    char **arguments = point_at_strings(command), **environment = point_at_strings(variables);
    if (!reason)
        reason = arguments && environment ? posix_spawnp(child, command->bytes, &actions, NULL, arguments, environment)
                                          : ENOMEM;
    free(arguments);
    free(environment);
    posix_spawn_file_actions_destroy(&actions);
    return reason;
}

// Reads both pipes as data comes, since the child may fill either while we wait for the other.
static int capture(int ours[2]) {
    static char block[READ_SIZE];
    while (ours[0] >= 0 || ours[1] >= 0) {
        struct pollfd waits[2] = {{.fd = ours[0], .events = POLLIN}, {.fd = ours[1], .events = POLLIN}};
        if (poll(waits, 2, -1) < 0 && errno != EINTR)
            return errno;
        for (size_t i = 0; i < 2; i++) {
            if (!waits[i].revents)
                continue;
            ptrdiff_t count = read_some(ours[i], block, sizeof(block));
            if (count < 0)
                return errno;
            if (count == 0)
                close_all(&ours[i], 1);
            text_append_bytes(&captured[i], block, (size_t)count);
        }
    }
    return 0;
}

static int wait_for(pid_t child, int *status) {
    while (waitpid(child, status, 0) < 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

static int open_folder(const GtflString *path, GtflPlace place) {
    int folder = above_standard_streams(open(path_for_c(path, "enter", place), O_PATH | O_DIRECTORY | O_CLOEXEC));
    if (folder < 0)
        fail_on_file(place, "enter", path, errno);
    return folder;
}

// Each argument in `command`, and each of the variables, ends in a NUL.
int64_t gtfl_process_run(const GtflString *command, const GtflString *variables, const GtflString *folder_path,
                         const GtflString *input, bool captures, GtflPlace place) {
    flush_all_output(place);
    text_free(&captured[0]);
    text_free(&captured[1]);
    int folder =
        strcmp(folder_path->bytes, ".") == 0 && folder_path->length == 1 ? -1 : open_folder(folder_path, place);
    Channels channels = {{-1, -1, -1}, {-1, -1}};
    pid_t child = 0;
    int status = 0, reason = captures ? open_channels(&channels, input) : 0;
    reason = reason ? reason : spawn(&child, command, variables, folder, &channels);
    bool has_started = !reason;
    close_all(&folder, 1);
    close_all(channels.theirs, 3);
    reason = reason ? reason : capture(channels.ours);
    close_all(channels.ours, 2);
    int waiting_reason = has_started ? wait_for(child, &status) : 0;
    if (reason || waiting_reason)
        fail_on_file(place, has_started ? "wait for" : "run", new_string(command->bytes, strlen(command->bytes)),
                     reason ? reason : waiting_reason);
    return WIFSIGNALED(status) ? SIGNAL_STATUS + WTERMSIG(status) : WEXITSTATUS(status);
}

GtflString *gtfl_process_take_captured(bool is_errors, GtflPlace place) {
    (void)place;
    Text *text = &captured[is_errors];
    GtflString *string = new_string(text_string(text), text->length);
    text_free(text);
    return string;
}
