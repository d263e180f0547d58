/* What a C or C++ program needs in order to call GTFL. The headers that gtflc -emit-header writes include it.
 *
 * Any thread may call at any time, with no set-up. Calls take turns, and may nest. */
#ifndef GTFL_H
#define GTFL_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* After an error the call's result is not written, and later calls work. */
typedef enum gtfl_status {
    GTFL_OK = 0,
    GTFL_TYPE_ERROR = 3,    /* a cast failed */
    GTFL_RUNTIME_ERROR = 4, /* overflow, bounds, fail, bad input */
    GTFL_EXITED = 5,        /* the program called exit; the message has the status */
    GTFL_STACK_OVERFLOW = 6,
    GTFL_OUT_OF_MEMORY = 7
} gtfl_status;

/* The message of this thread's latest failed call, or "". It lasts until another of the thread's calls fails. */
const char *gtfl_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
