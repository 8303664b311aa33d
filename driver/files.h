/* Reading the inputs, and writing outputs so that a failure leaves the old ones as they were. */
#ifndef MOAC_DRIVER_FILES_H
#define MOAC_DRIVER_FILES_H

#include "support/diag.h"

typedef struct {
    const char *path, *text;
} Output;

const char *base_name(const char *path);
const char *folder_of(Arena *arena, const char *path);
const char *without_suffix(Arena *arena, const char *path, const char *suffix);

bool is_standard_input(const char *path);

/* `-` is standard input. Null after an error. */
const Source *read_input(Diag *diag, const char *path);

/* Standard output, as `-`, or a device or a pipe: nothing can be written beside it. */
bool is_stream(const char *path);

/* Neither need exist yet. */
bool are_one_output(Arena *arena, const char *a, const char *b);

/* Reports an error, and returns false, if the output is that input by any name. */
bool spares_input(Diag *diag, const char *output, const char *input);

/* Replaces no file until all are written in full. False after an error. */
bool write_outputs(Diag *diag, const Output *outputs, int count);

#endif
