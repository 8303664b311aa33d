/* The examples on a page of the manual. They are kept in the fixture's arena. */
#ifndef MOAC_TESTS_SUPPORT_PAGE_H
#define MOAC_TESTS_SUPPORT_PAGE_H

#include <stdbool.h>

#include "support/arena.h"

typedef struct {
    const char *kind, *text;
} Example;

typedef LIST(Example) Examples;

const char *text_of(const char *path);
Examples examples_of(const char *path);
bool is_kind(Example example, const char *kind);

/* In what a page shows, `...` stands for any text: within a line if it has more on it, or else for
 * whole lines. */
void assert_shows(const char *shown, const char *real, bool unindented);

#endif
