#include "render/failure.h"

#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static _Atomic(const char *) draft_path;
static _Atomic(pid_t) pd_process;

void on_failure_remove(const char *path) {
    draft_path = path;
}

void on_failure_stop(pid_t process) {
    pd_process = process;
}

static void clean_up(void) {
    if (draft_path) {
        unlink(draft_path);
    }
    if (pd_process > 0) {
        kill(pd_process, SIGKILL);
    }
}

/* Dying of the signal itself tells a calling script that it was interrupted. */
static void die_of_signal(int number) {
    clean_up();
    raise(number);
}

void catch_signals(void) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    const struct sigaction action = {.sa_handler = die_of_signal, .sa_flags = SA_RESETHAND};
    for (size_t index = 0; index < sizeof fatal / sizeof fatal[0]; index++) {
        struct sigaction inherited;
        sigaction(fatal[index], NULL, &inherited);
        if (fatal[index] != SIGHUP || inherited.sa_handler != SIG_IGN) { /* nohup still works */
            sigaction(fatal[index], &action, NULL);
        }
    }
    /* These become errors from write(), which can be explained. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static void print_line(const char *heading, const char *format, va_list arguments) {
    show_progress(0, 0);
    fprintf(stderr, "neiro-render: %s", heading);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void fail(int status, const char *format, ...) {
    va_list arguments;
    clean_up();
    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
    if (status == STATUS_MISUSED) {
        fputs("Try neiro-render --help.\n", stderr);
    }
    exit(status);
}

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line("warning: ", format, arguments);
    va_end(arguments);
}

void *resize(void *memory, size_t count, size_t item_bytes) {
    void *resized = realloc(memory, count * item_bytes + 1);
    if (!resized) {
        fail(STATUS_FAILED, "out of memory");
    }
    return resized;
}

void show_progress(double done_seconds, double total_seconds) {
    static int shown_percent = -1;
    const int percent = total_seconds > 0 ? (int)(100 * done_seconds / total_seconds) : -1;
    if (percent != shown_percent && isatty(STDERR_FILENO)) {
        fputs("\r\033[K", stderr);
        if (percent >= 0) {
            fprintf(stderr, "%3d%%  %.0f of %.0f s", percent, done_seconds, total_seconds);
        }
    }
    shown_percent = percent;
}
