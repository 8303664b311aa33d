#include "lower/library.h"

#include <errno.h>
#include <string.h>

#include "lower/builtin.h"
#include "lower/control.h"
#include "lower/validation.h"
#include "parser/parse.h"
#include "support/embedded.h"
#include "support/fatal.h"

static const Unit *unit_of(Lowering *lw, const AstFile *file, AstDeclarations declarations,
                           bool is_library)
{
    const char *path = file->source->path, *slash = strrchr(path, '/');
    file = with_validations(lw, with_plain_control(lw, file), declarations);
    Unit unit = {file, slash ? arena_strndup(lw->arena, path, (size_t)(slash - path + 1)) : "",
                 .is_library = is_library};
    for (const AstFunction *f = file->functions.items; f < END_OF(file->functions); f++)
        map_set(lw->arena, &unit.functions, f->name.text, f);
    return arena_copy(lw->arena, &unit, sizeof unit);
}

const Unit *unit_of_spec(Lowering *lw, const AstFile *file, AstDeclarations declarations)
{
    return unit_of(lw, file, declarations, false);
}

static Callee first_function(const Unit *unit)
{
    return (Callee){unit ? &unit->file->functions.items[0] : NULL, unit};
}

/* `package.name` is `+package/name.m`. */
static const char *file_name_of(Arena *arena, const char *name)
{
    const char *dot = strchr(name, '.');
    return dot ? arena_printf(arena, "+%.*s/%s", (int)(dot - name), name,
                              file_name_of(arena, dot + 1))
               : arena_printf(arena, "%s.m", name);
}

static const Unit *parsed(Lowering *lw, const Source *source, bool is_library)
{
    const AstFile *file = parse_file(lw->arena, lw->diag, source);
    if (!file && is_library)
        fatal_bug("%s does not parse:\n%s", source->path, lw->diag->log.chars);
    if (!file)
        refuse(lw, "this calls the function in '%s', which has an error", source->path);
    return unit_of(lw, file, (AstDeclarations){0}, is_library);
}

static const Unit *library_unit(Lowering *lw, const char *path)
{
    const EmbeddedFile *entry = embedded_file(library_files, path);
    if (!entry)
        return NULL;
    const void **slot = table_pointer_slot(&lw->units, entry);
    if (!*slot) {
        const Source *source =
            source_from_text(lw->arena, arena_printf(lw->arena, "specs/lib/%s", path), entry->text);
        *table_pointer_slot(&lw->units, source) = entry;
        *slot = parsed(lw, source, true);
    }
    return *slot;
}

static const Unit *users_unit(Lowering *lw, const char *folder, const char *file_name)
{
    const char *separator = folder[0] && folder[strlen(folder) - 1] != '/' ? "/" : "";
    const char *path = arena_printf(lw->arena, "%s%s%s", folder, separator, file_name);
    static const Unit absent = {0};
    const void **slot = table_string_slot(&lw->units, path);
    if (!*slot) {
        const Source *source = source_read(lw->arena, path);
        if (!source && errno != ENOENT && errno != ENOTDIR)
            refuse(lw, "cannot read '%s': %s", path, strerror(errno));
        if (source)
            PUSH(lw->diag->log.arena, lw->diag->called_files,
                 arena_printf(lw->diag->log.arena, "%s", path));
        *slot = &absent; /* an error in it is reported once */
        *slot = source ? parsed(lw, source, false) : &absent;
    }
    return *slot == &absent ? NULL : *slot;
}

static bool is_private(const Unit *unit)
{
    const size_t length = strlen(unit->folder), own = strlen("private/");
    return length >= own && strcmp(unit->folder + length - own, "private/") == 0 &&
           (length == own || unit->folder[length - own - 1] == '/');
}

/* In Octave's order, with the spec's folder for the current one. */
static const Unit *find_users_file(Lowering *lw, const Unit *from, const char *file_name)
{
    const char *own =
        is_private(from) ? from->folder : arena_printf(lw->arena, "%sprivate/", from->folder);
    const Unit *unit = users_unit(lw, own, file_name);
    unit = unit ? unit : users_unit(lw, lw->spec->folder, file_name);
    for (int k = 0; !unit && k < lw->options->search_path.count; k++)
        unit = users_unit(lw, lw->options->search_path.items[k], file_name);
    return unit;
}

Callee find_callee(Lowering *lw, const Unit *from, const char *name)
{
    const AstFunction *own = map_value(from->functions, name);
    /* A called file's first function goes by the name of the file, and of its package. */
    if (own && (own != first_function(from).function || from == lw->spec || from->is_library))
        return (Callee){own, from};
    /* The plain definitions of the psi calculus may lie beside a spec, for Octave's sake. */
    const bool is_reserved = strchr(name, ':') || strncmp(name, "moa.", strlen("moa.")) == 0;
    const char *file_name = file_name_of(lw->arena, name);
    const Unit *unit = from->is_library
                           ? library_unit(lw, arena_printf(lw->arena, "private/%s", file_name))
                       : is_reserved ? NULL
                                     : find_users_file(lw, from, file_name);
    return first_function(unit || find_builtin(name) ? unit : library_unit(lw, file_name));
}

Callee private_function(Lowering *lw, const char *name)
{
    const Unit *unit = library_unit(lw, arena_printf(lw->arena, "private/%s.m", name));
    if (!unit)
        fatal_bug("the library has no %s", name);
    return first_function(unit);
}

Span users_span(const Lowering *lw, Span span)
{
    for (const Frame *frame = lw->scope.frame; frame; frame = frame->caller) {
        if (!span.source || !*table_pointer_slot((Table *)&lw->units, span.source))
            break;
        span = frame->site;
    }
    return span;
}
