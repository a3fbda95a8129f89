/* The output file. It is written under a hidden name and takes its own only when it is whole. */
#ifndef NEIRO_RENDER_DRAFT_H
#define NEIRO_RENDER_DRAFT_H

#include "render/options.h"

#include <stdio.h>

/* Fails the program if `path` cannot be written, or is one of the files that the run reads. */
FILE *draft_open(const char *path, const options *given);
void draft_publish(FILE *file);

/* Whatever its case. */
bool has_extension(const char *path, const char *extension);

/* For printed results: a draft of the output if one was named, or else the standard output. */
FILE *text_open(const options *given);
void text_publish(FILE *file);

#endif
