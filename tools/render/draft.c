#include "render/draft.h"

#include "render/failure.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* A run has one output. */
static const char *given_path;
static char final_path[PATH_MAX], draft_path[PATH_MAX];

static _Noreturn void fail_to_write(void) {
    fail(STATUS_FAILED, "cannot write %s: %s", given_path, strerror(errno));
}

static void refuse_if_same(const struct stat *output, const char *input) {
    struct stat status;
    if (stat(input, &status) == 0 && status.st_dev == output->st_dev &&
        status.st_ino == output->st_ino) {
        fail(STATUS_MISUSED, "%s is also an input; give the output another name", given_path);
    }
}

static void check_existing(const struct stat *output, const options *given) {
    for (int index = 0; index < given->input_count; index++) {
        refuse_if_same(output, given->inputs[index]);
    }
    for (int index = 0; index < given->array_count; index++) {
        refuse_if_same(output, given->arrays[index].path);
    }
    for (int index = 0; index < given->arguments.count; index++) {
        refuse_if_same(output, given->arguments.items[index].text);
    }
    if (!S_ISREG(output->st_mode)) {
        fail(STATUS_FAILED, "cannot write %s: not an ordinary file", given_path);
    }
    if (access(given_path, W_OK) != 0) {
        fail_to_write();
    }
}

/* Signals wait, so that there is no moment at which the draft exists and would be left behind. */
static int create_draft(void) {
    const char *slash = strrchr(final_path, '/');
    const int folder_length = slash ? (int)(slash + 1 - final_path) : 0;
    sigset_t all;
    sigset_t before;
    snprintf(draft_path, sizeof draft_path, "%.*s.neiro-render-XXXXXX", folder_length, final_path);
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    const int descriptor = mkstemp(draft_path);
    on_failure_remove(descriptor < 0 ? NULL : draft_path);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return descriptor;
}

FILE *draft_open(const char *path, const options *given) {
    const mode_t mask = umask(0);
    umask(mask);
    struct stat old = {.st_mode = 0666 & ~mask};
    given_path = path;
    if (stat(path, &old) == 0) {
        check_existing(&old, given);
    }
    /* The file behind a symbolic link is replaced, and not the link. */
    if (!realpath(path, final_path) &&
        snprintf(final_path, sizeof final_path, "%s", path) >= (int)sizeof final_path) {
        errno = ENAMETOOLONG;
        fail_to_write();
    }
    const int descriptor = create_draft();
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    if (!file) {
        fail_to_write();
    }
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    fchmod(descriptor, old.st_mode & 0777);
    return file;
}

void draft_publish(FILE *file) {
    if (fflush(file) != 0 || ferror(file) || fsync(fileno(file)) != 0 || fclose(file) != 0 ||
        rename(draft_path, final_path) != 0) {
        fail_to_write();
    }
    on_failure_remove(NULL);
}

bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot + 1, extension) == 0;
}

FILE *text_open(const options *given) {
    return given->output ? draft_open(given->output, given) : stdout;
}

void text_publish(FILE *file) {
    if (file != stdout) {
        draft_publish(file);
    } else if (fflush(stdout) != 0 || ferror(stdout)) {
        fail(STATUS_FAILED, "cannot print the results: %s", strerror(errno));
    }
}
