/* Starting the Pd process. */
#ifndef NEIRO_RENDER_LAUNCH_H
#define NEIRO_RENDER_LAUNCH_H

#include <sys/types.h>

/* Pd loads the class and the bridge from the folder that this program is in. It gets `socket` as
 * BRIDGE_DESCRIPTOR and prints to `log`. */
pid_t launch_pd(const char *program, const char *class_name, int rate, int socket, int log);

#endif
