/* For tests that build and run other programs. */
#ifndef MOAC_TESTS_SUPPORT_SHELL_H
#define MOAC_TESTS_SUPPORT_SHELL_H

#include <stdbool.h>

#include "support/arena.h"

const char *build_folder(void);
const char *built_moac(Arena *arena);

/* Under `make sanitize`. It skips the cases with this tag, which build nothing with its flags. */
bool is_sanitized(void);
#define UNSANITIZED "unsanitized"

/* The flags, such as sanitizers, that the runtime was built with. They also make threads
 * start for the small sizes of tests, and a kernel have one version, which builds faster. */
const char *runtime_flags(void);

/* A path for a test's own file, in a folder that exists and that no other test program uses. */
const char *scratch_path(Arena *arena, const char *name);

void write_text_file(const char *path, const char *text);

/* Fails the test, with the command's output, unless the command succeeds. */
void must_succeed(Arena *arena, const char *command);

/* The words that start a program on that many ranks. */
const char *on_ranks(Arena *arena, int ranks);

#endif
