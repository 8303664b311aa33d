/* Input text, and places in it. */
#ifndef MOAC_SUPPORT_SOURCE_H
#define MOAC_SUPPORT_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "support/arena.h"
#include "support/character.h"

typedef struct {
    const char *path; /* as the user gave it */
    const char *text; /* terminated, though it may hold NULs of its own */
    size_t length;
} Source;

/* Byte offsets [start, end). A null source means "nowhere in particular". */
typedef struct {
    const Source *source;
    int start, end;
} Span;

/* Null, with errno set, if the file cannot be read. UTF-16 with a byte order mark becomes UTF-8. */
const Source *source_read(Arena *arena, const char *path);
const Source *source_read_stream(Arena *arena, const char *path, FILE *file);
const Source *source_from_text(Arena *arena, const char *path, const char *text);

/* Both count from 1. A column is a character, however many bytes it takes. */
int span_line(Span span);
int lines_between(const Source *source, int start, int end); /* how many end there */
int span_column(Span span);

char *span_text(Arena *arena, Span span);
bool span_spells(Span span, const char *text);

/* The line on which the span starts, without its line ending. */
Span span_whole_line(Span span);

#endif
