/* The three things that a run can make. Each fails the program if it cannot. */
#ifndef NEIRO_RENDER_JOBS_H
#define NEIRO_RENDER_JOBS_H

#include "render/options.h"

void render_sound(const options *given);
void render_notes(const options *given);
void render_estimates(const options *given);

#endif
