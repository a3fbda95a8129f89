/* Ending the program early. Whatever ends it, the draft of the output and Pd go with it. */
#ifndef NEIRO_RENDER_FAILURE_H
#define NEIRO_RENDER_FAILURE_H

#include <stddef.h>
#include <sys/types.h>

enum { STATUS_FAILED = 1, STATUS_MISUSED = 2 };

/* Call first. */
void catch_signals(void);

/* What to clean up; NULL and 0 for nothing. */
void on_failure_remove(const char *path);
void on_failure_stop(pid_t process);

_Noreturn void fail(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
void warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* realloc, except that it fails the program. */
void *resize(void *memory, size_t count, size_t item_bytes);

/* A line on a terminal that shows how far the work is; a total of 0 wipes it. */
void show_progress(double done_seconds, double total_seconds);

#endif
