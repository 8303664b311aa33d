/* C as a tree of lines, each of which knows the lines that it needs. Only what is kept is shown, so
 * a slice of a program is the program with few lines kept, and nothing shown is unused. */
#ifndef MOAC_CODEGEN_LINES_H
#define MOAC_CODEGEN_LINES_H

#include <stdbool.h>

#include "support/text.h"

typedef struct Line Line;
typedef LIST(Line *) Lines;

typedef enum {
    LINE_PLAIN,   /* one with no text stands for a name that another line declares */
    LINE_CONTROL, /* a loop or an if around its children; with empty text, a bare block */
    LINE_ELSE,    /* its parent is its if */
    LINE_FUNCTION,
    LINE_STRUCT,
} LineKind;

struct Line {
    LineKind kind;
    const char *text;
    /* If `chooser` is set and ends up not kept, `fallback` is shown in place of `text`. */
    const Line *chooser;
    const char *fallback;
    Line *parent, *otherwise;
    Lines children, needs;
    int depth;
    bool kept;
    bool closed; /* its names are out of scope */
};

/* The line is not yet among its parent's children. */
Line *line_new(Arena *arena, LineKind kind, Line *parent, const char *text);

/* Also keeps the lines around it and those that it needs, now or later. */
Line *line_keep(Line *line);
void line_needs(Arena *arena, Line *line, Line *needed);

void show_line(Text *out, const Line *line, int indent);

/* Any text, made safe to stand in a comment. */
const char *comment_safe(Arena *arena, const char *text);

#endif
