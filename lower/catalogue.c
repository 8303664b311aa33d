#include "lower/catalogue.h"

#include <string.h>

#include "lower/builtin.h"
#include "support/embedded.h"

static const char *counts_text(Arena *arena, const Builtin *builtin)
{
    if (builtin->most == ANY_NUMBER)
        return arena_printf(arena, "%d or more", builtin->least);
    return builtin->least == builtin->most
               ? arena_printf(arena, "%d", builtin->least)
               : arena_printf(arena, "%d to %d", builtin->least, builtin->most);
}

static const char *rest_of_line(Arena *arena, const char *at)
{
    at += strspn(at, " ");
    return arena_strndup(arena, at, strcspn(at, "\n"));
}

/* A file starts with its function's header, and then a line `%NAME  What it does.` */
static Listing listing_of(Arena *arena, const EmbeddedFile *file)
{
    const char *path = file->path + (file->path[0] == '+');
    char *name = arena_strndup(arena, path, strlen(path) - strlen(".m"));
    if (strchr(name, '/'))
        *strchr(name, '/') = '.';
    const char *comment = strstr(file->text, "\n%");
    return (Listing){name, NULL, rest_of_line(arena, file->text + strlen("function")),
                     comment ? rest_of_line(arena, comment + 1 + strcspn(comment + 1, " \n")) : ""};
}

Catalogue all_builtins(Arena *arena)
{
    Catalogue all = {0};
    for (const Family *family = builtin_families; family->title; family++)
        for (const Builtin *builtin = family->builtins; builtin->name; builtin++)
            if (!is_internal_name(builtin->name))
                PUSH(arena, all,
                     (Listing){builtin->name, family->title, counts_text(arena, builtin), NULL});
    for (const EmbeddedFile *file = library_files; file->path; file++)
        if (!strstr(file->path, "private/") && !find_builtin(listing_of(arena, file).name))
            PUSH(arena, all, listing_of(arena, file));
    return all;
}

/* One row for those of a family that take equally many arguments, from the first of them on. */
static void print_row(Text *out, Catalogue all, int first)
{
    const Listing *own = &all.items[first];
    bool started = false;
    for (int k = 0; k < all.count; k++) {
        if (all.items[k].family != own->family || strcmp(all.items[k].form, own->form) != 0)
            continue;
        if (k < first)
            return;
        if (!started)
            text_printf(out, "| %s | %s | `", own->family, own->form);
        text_printf(out, "%s%s", started ? " " : "", all.items[k].name);
        started = true;
    }
    text_append(out, "` |\n");
}

void print_builtins(Arena *arena, Text *out)
{
    const Catalogue all = all_builtins(arena);
    text_append(out, "# Builtins\n\n"
                     "Each means what it does in Octave; [the language](language.md) has the "
                     "differences. A function of the\nsame name in the spec's file or folder comes "
                     "first. `moac -builtins` prints this page, and `make docs`\nrewrites it.\n\n"
                     "## In the compiler\n\n| Family | Arguments | Functions |\n|---|---|---|\n");
    for (int k = 0; k < all.count; k++)
        if (all.items[k].family)
            print_row(out, all, k);
    text_append(out, "\n## In specs/lib\n\nThese are MATLAB files that are built into moac, and "
                     "inlined like a spec's own functions. Later\narguments and results may be "
                     "left out as in Octave.\n\n| Longest form | Gives |\n|---|---|\n");
    for (int k = 0; k < all.count; k++)
        if (!all.items[k].family)
            text_printf(out, "| `%s` | %s |\n", all.items[k].form, all.items[k].help);
}
