/* The runtime's text is read by lines, in the layout that clang-format gives it. */
#include "driver/standalone.h"

#include <ctype.h>
#include <string.h>

#include "driver/files.h"
#include "support/embedded.h"
#include "support/table.h"

/* Each kernel has a runtime of its own, even if another version of moac made the next. The two
 * functions that moa.h gives to callers are weak, so that the linker keeps one of each. */
static const char PREAMBLE[] = "\n/* moac's runtime. The kernel follows it. */\n"
                               "#ifndef _DEFAULT_SOURCE\n#define _DEFAULT_SOURCE 1\n#endif\n"
                               "#define MOA_LINKED static __attribute__((unused))\n"
                               "#pragma weak moa_status_text\n#pragma weak moa_array_free\n";

typedef LIST(const char *) Identifiers;

typedef struct {
    Text text;
    Table copied;    /* the headers that have a guard, and so are needed once */
    bool in_runtime; /* whose private headers may be named as the kernel's is */
} Merger;

static const char *next_line(const char *line)
{
    const char *end = strchr(line, '\n');
    return end ? end + 1 : line + strlen(line);
}

static const EmbeddedFile *runtime_file(const char *name)
{
    const EmbeddedFile *file = runtime_files;
    while (file->path && strcmp(base_name(file->path), name) != 0)
        file++;
    return file->path ? file : NULL;
}

bool is_runtime_header(const char *name)
{
    return starts_with(name, "moa") && runtime_file(name);
}

static const EmbeddedFile *included_by(const Merger *m, const char *line)
{
    if (!starts_with(line, "#include \""))
        return NULL;
    const char *start = strchr(line, '"') + 1;
    const char *name = arena_strndup(m->text.arena, start, strcspn(start, "\""));
    return m->in_runtime || is_runtime_header(name) ? runtime_file(name) : NULL;
}

static const char *in_capitals(Arena *arena, const char *path)
{
    char *name = arena_printf(arena, "%s", base_name(path));
    for (char *c = name; *c; c++)
        *c = (char)(*c == '.' ? '_' : toupper((unsigned char)*c));
    return name;
}

static void merge(Merger *m, const char *text);

static void merge_header(Merger *m, const EmbeddedFile *header)
{
    Arena *arena = m->text.arena;
    const void **copied = table_pointer_slot(&m->copied, header);
    if (*copied)
        return;
    if (strstr(header->text, arena_printf(arena, "%s\n#define ", in_capitals(arena, header->path))))
        *copied = header;
    merge(m, header->text);
}

static void merge(Merger *m, const char *text)
{
    for (const char *line = text; *line; line = next_line(line)) {
        const EmbeddedFile *header = included_by(m, line);
        if (header)
            merge_header(m, header);
        else
            text_printf(&m->text, "%.*s", (int)(next_line(line) - line), line);
    }
}

static bool is_in_name(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static void add_name_before(Arena *arena, Identifiers *names, const char *end)
{
    const char *start = end;
    while (is_in_name(start[-1]))
        start--;
    if (start < end)
        PUSH(arena, *names, arena_strndup(arena, start, (size_t)(end - start)));
}

/* The functions, types and constants that a source file keeps to itself. */
static Identifiers private_names(Arena *arena, const char *text)
{
    Identifiers names = {0};
    for (const char *line = text; *line; line = next_line(line)) {
        if (starts_with(line, "static ") || starts_with(line, "MOA_INLINE "))
            add_name_before(arena, &names, line + strcspn(line, "([;"));
        else if (starts_with(line, "} "))
            add_name_before(arena, &names, line + strcspn(line, ";"));
        else if (starts_with(line, "enum {"))
            for (const char *c = line; *c != '}'; c++)
                if (starts_with(c, " = "))
                    add_name_before(arena, &names, c);
    }
    return names;
}

/* Its private names are changed, since the kernel or the next file may have the same. */
static void merge_source(Merger *m, const EmbeddedFile *source)
{
    Arena *arena = m->text.arena;
    const char *tag = arena_printf(arena, "MOA_%s", in_capitals(arena, source->path));
    for (const char *line = source->text; *line; line = next_line(line))
        if (included_by(m, line))
            merge_header(m, included_by(m, line));
    const Identifiers names = private_names(arena, source->text);
    text_printf(&m->text, "\n#ifndef %s\n#define %s\n", tag, tag);
    for (int k = 0; k < names.count; k++)
        text_printf(&m->text, "#define %s %s_%s\n", names.items[k], tag, names.items[k]);
    merge(m, source->text);
    for (int k = 0; k < names.count; k++)
        text_printf(&m->text, "#undef %s\n", names.items[k]);
    text_append(&m->text, "#endif\n\n");
}

GeneratedC with_runtime(Arena *arena, GeneratedC c, Target target)
{
    Merger header = {text_new(arena), table_new(arena), .in_runtime = false};
    merge(&header, c.header);

    Merger source = {text_new(arena), table_new(arena), .in_runtime = true};
    const char *kernel = next_line(strstr(c.source, "*/")); /* after the heading */
    text_printf(&source.text, "%.*s%s", (int)(kernel - c.source), c.source, PREAMBLE);
    for (const EmbeddedFile *file = runtime_files; file->path; file++)
        if (strcmp(strrchr(file->path, '.'), ".c") == 0 &&
            (has_ranks(target) || !starts_with(file->path, "mpi/")))
            merge_source(&source, file);
    text_append(&source.text, "/* The kernel. */\n");
    source.in_runtime = false;
    merge(&source, kernel);
    return (GeneratedC){source.text.chars, header.text.chars};
}
