// The natives of std/time.
#include "../internal.h"

#include <errno.h>
#include <time.h>

double gtfl_time_now(GtflPlace place) {
    (void)place;
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void gtfl_time_sleep(int64_t seconds, int64_t nanoseconds, GtflPlace place) {
    (void)place;
    flush_output();
    struct timespec left = {seconds, nanoseconds};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}

int64_t gtfl_time_local_offset(int64_t seconds, GtflPlace place) {
    (void)place;
    tzset();
    struct tm local;
    return localtime_r(&(time_t){seconds}, &local) ? local.tm_gmtoff : 0;
}
