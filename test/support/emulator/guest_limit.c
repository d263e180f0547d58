// Preloaded into the guest, to tell it of the limit on its address space that a test has asked for; see limits.sh.
#include <stdlib.h>
#include <sys/resource.h>

int getrlimit(__rlimit_resource_t resource, struct rlimit *rlimits) {
    const char *kibibytes = getenv("GUEST_LIMIT");
    int result = prlimit(0, resource, NULL, rlimits);
    if (resource == RLIMIT_AS && kibibytes)
        rlimits->rlim_cur = rlimits->rlim_max = strtoull(kibibytes, NULL, 10) << 10;
    return result;
}
