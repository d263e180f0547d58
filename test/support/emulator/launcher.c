// The start of an executable that has one for AArch64 appended, and runs that under qemu. The tests can then start it
// in any way that they would start a native one, on a system that has no binfmt_misc.
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>

// The driver pads the launcher to GUEST_OFFSET. The guest's file stays open, well away from those that a test expects.
enum { GUEST_OFFSET = 1 << 16, FIRST_SPARE_FILE = 200, MOST_BYTES = 1 << 30, CANNOT_RUN = 126 };

static int copy_guest(void) {
    int self = open("/proc/self/exe", O_RDONLY | O_CLOEXEC), guest = memfd_create("guest", MFD_CLOEXEC);
    off_t offset = GUEST_OFFSET;
    ssize_t sent = 1;
    while (sent > 0)
        sent = sendfile(guest, self, &offset, MOST_BYTES);
    return sent < 0 ? -1 : fcntl(guest, F_DUPFD, FIRST_SPARE_FILE);
}

int main(int count, char **arguments) {
    char path[sizeof "/proc/self/fd/2147483647"];
    snprintf(path, sizeof path, "/proc/self/fd/%d", copy_guest());
    char *start[] = {GTFL_QEMU, "-0", arguments[0], path};
    char **command = (char **)calloc(sizeof start / sizeof *start + (size_t)count, sizeof *command), **next = command;
    if (!command)
        return CANNOT_RUN;
    for (size_t i = 0; i < sizeof start / sizeof *start; i++)
        *next++ = start[i];
    for (int i = 1; i < count; i++)
        *next++ = arguments[i];
    setenv("QEMU_LD_PREFIX", "/usr/aarch64-linux-gnu", 0);
    execv(command[0], command);
    perror(command[0]);
    free((void *)command);
    return CANNOT_RUN;
}
