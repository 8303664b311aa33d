/* A string that grows in an arena. */
#ifndef MOAC_SUPPORT_TEXT_H
#define MOAC_SUPPORT_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "support/arena.h"

typedef struct {
    Arena *arena;
    char *chars; /* always terminated */
    size_t length, capacity;
} Text;

Text text_new(Arena *arena);
void text_append(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(Text *text, const char *format, va_list args)
    __attribute__((format(printf, 2, 0)));

bool starts_with(const char *string, const char *start);

/* "a, b or c" */
const char *alternatives_text(Arena *arena, const char *const *items, int count);

#endif
