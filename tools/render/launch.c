#include "render/launch.h"

#include "render/failure.h"
#include "render/protocol.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_NOT_STARTED = 127 };

static bool find_on_path(const char *name, char *found) {
    for (const char *folders = getenv("PATH"); folders && *folders;) {
        const size_t length = strcspn(folders, ":");
        char candidate[PATH_MAX];
        snprintf(candidate, sizeof candidate, "%.*s%s%s", (int)length, folders, length ? "/" : "",
                 name);
        if (access(candidate, X_OK) == 0 && realpath(candidate, found)) {
            return true;
        }
        folders += length + (folders[length] == ':');
    }
    return false;
}

/* The whole path of a program that is named as it would be to a shell. */
static bool find_program(const char *name, char *found) {
    return strchr(name, '/') ? realpath(name, found) != NULL : find_on_path(name, found);
}

static _Noreturn void become_pd(const char *pd, const char *folder, char *const *arguments,
                                int socket, int log) {
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    dup2(socket, BRIDGE_DESCRIPTOR);
    fcntl(BRIDGE_DESCRIPTOR, F_SETFD, 0);
    /* Pd splits -lib at colons, so the folder's own name is kept off the command line. */
    if (chdir(folder) == 0) {
        execv(pd, arguments);
    }
    fprintf(stderr, "error: cannot start %s: %s\n", pd, strerror(errno));
    _exit(STATUS_NOT_STARTED);
}

pid_t launch_pd(const char *program, const char *class_name, int rate, int socket, int log) {
    const char *chosen = getenv("PD");
    const char *pd_name = chosen && *chosen ? chosen : "pd";
    char pd[PATH_MAX];
    char self[PATH_MAX];
    if (!find_program(pd_name, pd)) {
        fail(STATUS_FAILED, "cannot find Pd ('%s'): install it, or set PD to its program", pd_name);
    }
    if (!realpath("/proc/self/exe", self) && !find_program(program, self)) {
        fail(STATUS_FAILED, "cannot find the folder that %s is in", program);
    }
    char rate_text[NAME_BYTES];
    char class_path[NAME_BYTES];
    snprintf(rate_text, sizeof rate_text, "%d", rate);
    snprintf(class_path, sizeof class_path, "./%s", class_name);
    char *const arguments[] = {
        pd,   "-noprefs", "-nostdpath", "-nogui",   "-batch", "-nosound",        "-nomidi", "-nrt",
        "-r", rate_text,  "-lib",       class_path, "-lib",   "./render/bridge", NULL};
    fflush(NULL);
    const pid_t process = fork();
    if (process < 0) {
        fail(STATUS_FAILED, "cannot start Pd: %s", strerror(errno));
    }
    if (process == 0) {
        on_failure_remove(NULL);
        become_pd(pd, dirname(self), arguments, socket, log);
    }
    return process;
}
