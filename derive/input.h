/* Lines from standard input. A terminal gets a prompt and, if moac was built with libedit, editing,
 * history and completion. */
#ifndef MOAC_DERIVE_INPUT_H
#define MOAC_DERIVE_INPUT_H

#include <stdbool.h>

#include "support/arena.h"

typedef struct {
    LIST(const char *) words;
    bool file_name; /* in place of the words */
} Completions;

/* What may follow `before`, which is the line up to the word that is being typed. */
typedef Completions Completer(void *context, const char *before);

typedef struct LineInput LineInput;

LineInput *line_input_open(Arena *arena, const char *prompt, Completer *complete, void *context);
void line_input_close(LineInput *input);

/* The line without its ending, or null at the end of the input. An interrupt gives an empty one. */
const char *line_input_read(LineInput *input);

#endif
