#include "codegen/lines.h"

#include <string.h>

#include "codegen/wrap.h"

enum { INDENT = 4 };

Line *line_new(Arena *arena, LineKind kind, Line *parent, const char *text)
{
    Line *line = NEW(arena, Line);
    *line = (Line){.kind = kind, .text = text, .parent = parent};
    line->depth = parent ? parent->depth + 1 : 0;
    return line;
}

Line *line_keep(Line *line)
{
    if (line && !line->kept) {
        line->kept = true;
        line_keep(line->parent);
        for (int k = 0; k < line->needs.count; k++)
            line_keep(line->needs.items[k]);
    }
    return line;
}

void line_needs(Arena *arena, Line *line, Line *needed)
{
    PUSH(arena, line->needs, needed);
    if (line->kept)
        line_keep(needed);
}

const char *comment_safe(Arena *arena, const char *text)
{
    Text safe = text_new(arena);
    for (const char *c = text; *c; c++) {
        text_printf(&safe, "%c", *c >= ' ' && *c <= '~' ? *c : ' ');
        if (!strncmp(c, "*/", 2) || !strncmp(c, "/*", 2) || !strncmp(c, "??", 2))
            text_append(&safe, " ");
    }
    return safe.chars;
}

/* Null if the line is not shown. */
static const char *shown_text(const Line *line)
{
    if (!line->kept)
        return NULL;
    return line->chooser && !line->chooser->kept ? line->fallback : line->text;
}

static const Line *last_shown(const Line *parent, int *count)
{
    const Line *last = NULL;
    *count = 0;
    for (int k = 0; k < parent->children.count; k++)
        if (shown_text(parent->children.items[k])) {
            last = parent->children.items[k];
            ++*count;
        }
    return last;
}

static const Line *only_child(const Line *parent)
{
    int count = 0;
    const Line *last = last_shown(parent, &count);
    return count == 1 ? last : NULL;
}

/* A bare block that comes last needs no braces: no name in it hides one of its parent's. */
static void show_children(Text *out, const Line *parent, int indent)
{
    int count = 0;
    const Line *last = last_shown(parent, &count);
    if (!last)
        return;
    for (int k = 0; parent->children.items[k] != last; k++)
        show_line(out, parent->children.items[k], indent);
    if (last->kind == LINE_CONTROL && !*shown_text(last))
        show_children(out, last, indent);
    else
        show_line(out, last, indent);
}

static bool has_else(const Line *line)
{
    return line->otherwise && shown_text(line->otherwise);
}

static bool is_if(const Line *line)
{
    return line && line->kind == LINE_CONTROL && strncmp(shown_text(line), "if ", 3) == 0;
}

static void show_braced(Text *out, const Line *line, const char *before, int indent)
{
    const char *text = shown_text(line);
    show_wrapped(out, arena_printf(out->arena, "%s%s%s{", before, text, *text ? " " : ""), indent);
    show_children(out, line, indent + INDENT);
    if (!has_else(line))
        show_wrapped(out, "}", indent);
    else if (is_if(only_child(line->otherwise)))
        show_braced(out, only_child(line->otherwise), "} else ", indent);
    else
        show_braced(out, line->otherwise, "} ", indent);
}

static void show_control(Text *out, const Line *line, int indent)
{
    const Line *only = only_child(line);
    if (*shown_text(line) && only && only->kind == LINE_PLAIN && !strchr(shown_text(only), '\n') &&
        !has_else(line)) {
        show_wrapped(out, shown_text(line), indent);
        show_line(out, only, indent + INDENT);
    } else {
        show_braced(out, line, "", indent);
    }
}

void show_line(Text *out, const Line *line, int indent)
{
    const char *text = shown_text(line);
    if (!text)
        return;
    switch (line->kind) {
    case LINE_PLAIN:
        show_wrapped(out, text, indent);
        break;
    case LINE_CONTROL:
    case LINE_ELSE:
        show_control(out, line, indent);
        break;
    case LINE_FUNCTION:
    case LINE_STRUCT:
        text_append(out, "\n");
        show_wrapped(out,
                     arena_printf(out->arena, line->kind == LINE_STRUCT ? "%s {" : "%s\n{", text),
                     indent);
        show_children(out, line, indent + INDENT);
        show_wrapped(out, line->kind == LINE_STRUCT ? "};" : "}", indent);
        break;
    }
}
