/* Characters in UTF-8. */
#ifndef MOAC_SUPPORT_CHARACTER_H
#define MOAC_SUPPORT_CHARACTER_H

#include <stdint.h>

#include "support/arena.h"

/* The length of the UTF-8 character at `text`; a byte that starts none counts as one. */
int character_bytes(const char *text);
uint32_t character_code(const char *text);

/* What follows "unexpected" in a message. One that passes for ASCII is named, with the remedy. */
const char *character_description(Arena *arena, const char *text);

/* The cells that it takes in a terminal. */
int character_width(const char *text);

/* Returns the end of what it has written. */
char *put_character(char *out, uint32_t code);

#endif
