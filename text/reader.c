#include "text/reader.h"

#include <stdio.h>
#include <string.h>

#include "ir/print.h"
#include "support/fatal.h"

Reader *reader_new(Ir *ir, Diag *diag)
{
    Reader *r = NEW(ir->arena, Reader);
    r->ir = ir;
    r->diag = diag;
    for (Setting setting = 0; setting < SETTING_COUNT; setting++)
        reader_add_var(r, var_setting(ir, setting));
    return r;
}

static void fail_at_limit(void *reader, const char *what)
{
    Reader *r = reader;
    reader_fail(r, r->latest, "%s", what);
}

bool reader_run(Reader *r, const Syntax *syntax,
                void (*read)(Reader *r, const Syntax *syntax, void *out), void *out)
{
    const int errors = r->diag->errors;
    r->latest = syntax;
    fatal_handle_limit(fail_at_limit, r);
    if (setjmp(r->way_out) == 0)
        read(r, syntax, out);
    fatal_handle_limit(NULL, NULL);
    return r->diag->errors == errors;
}

void reader_fail(Reader *r, const Syntax *at, const char *format, ...)
{
    Text cause = text_new(r->ir->arena);
    va_list args;
    va_start(args, format);
    text_vprintf(&cause, format, args);
    va_end(args);
    diag_error(r->diag, at->span, "%s", cause.chars);
    longjmp(r->way_out, 1);
}

bool spelt(const Syntax *syntax, const char *text)
{
    return strcmp(syntax->text, text) == 0;
}

const char *read_name(Reader *r, const Syntax *syntax)
{
    const char *dot = strchr(syntax->text, '.');
    if (dot && strcmp(dot, ".1") == 0)
        return arena_strndup(r->ir->arena, syntax->text, (size_t)(dot - syntax->text));
    return syntax->text;
}

void reader_add_var(Reader *r, const Var *var)
{
    PUSH(r->ir->arena, r->scope, (Meaning){var->name, .var = var});
}

void reader_add_array(Reader *r, const Array *array)
{
    PUSH(r->ir->arena, r->scope, (Meaning){array->name, .array = array});
}

const Meaning *reader_find(Reader *r, const Syntax *name)
{
    const char *wanted = read_name(r, name);
    for (int k = r->scope.count - 1; k >= 0; k--)
        if (strcmp(r->scope.items[k].name, wanted) == 0)
            return &r->scope.items[k];
    return NULL;
}

/* The arrays in scope, or else the sizes and indices, with a blank before each. */
static const char *names_in_scope(Reader *r, bool arrays)
{
    Text names = text_new(r->ir->arena);
    for (int k = SETTING_COUNT; k < r->scope.count; k++) {
        const Meaning *meaning = &r->scope.items[k];
        if (arrays ? meaning->array != NULL
                   : meaning->value || (meaning->var && meaning->var->type == TYPE_INT))
            text_printf(&names, " %s", name_text(r->ir, meaning->name));
    }
    return names.length ? names.chars : " none";
}

void fail_unknown(Reader *r, const Syntax *name)
{
    reader_fail(r, name, "'%s' is not known here; the sizes and indices are:%s", name->text,
                names_in_scope(r, false));
}

const Var *read_binding(Reader *r, const Syntax *name, Type type, Time time)
{
    if (name->kind != SYN_NAME)
        reader_fail(r, name, "a name must stand here");
    if (reader_find(r, name))
        reader_fail(r, name, "'%s' is in use here already", name->text);
    const Var *var = var_named(r->ir, read_name(r, name), type, time);
    reader_add_var(r, var);
    return var;
}

const Array *read_array(Reader *r, const Syntax *name)
{
    const Meaning *meaning = reader_find(r, name);
    if (!meaning || !meaning->array)
        reader_fail(r, name, "there is no array '%s' here; the arrays are:%s", name->text,
                    names_in_scope(r, true));
    return meaning->array;
}

const Array *bind_array(Reader *r, const Syntax *name, Array kind)
{
    if (reader_find(r, name))
        reader_fail(r, name, "'%s' is in use here already", name->text);
    kind.ir = r->ir;
    const Array *array = array_renamed(&kind, read_name(r, name));
    reader_add_array(r, array);
    return array;
}

const Syntax *part(const Syntax *syntax, int k)
{
    return syntax->parts.items[k];
}

Type read_type(Reader *r, const Syntax *syntax)
{
    const char *const names[] = {type_name(TYPE_BOOL), type_name(TYPE_INT), type_name(TYPE_REAL),
                                 type_name(TYPE_COMPLEX)};
    return (Type)read_word(r, syntax, names, COUNT_OF(names));
}

Time read_time(Reader *r, const Syntax *syntax, Time earliest)
{
    if (syntax)
        read_word(r, syntax, (const char *const[]){"run"}, 1);
    return syntax ? TIME_RUN : earliest;
}

int read_word(Reader *r, const Syntax *syntax, const char *const *words, int count)
{
    Text choices = text_new(r->ir->arena);
    for (int k = 0; k < count; k++) {
        if (spelt(syntax, words[k]))
            return k;
        text_printf(&choices, "%s%s", k == 0 ? "" : k + 1 < count ? ", " : " or ", words[k]);
    }
    reader_fail(r, syntax, "expected %s, not '%s'", choices.chars, syntax->text);
}

void expect_arguments(Reader *r, const Syntax *call, int count)
{
    if (call->parts.count != count)
        reader_fail(r, call, "%s takes %d argument%s here, not %d", call->text, count,
                    count == 1 ? "" : "s", call->parts.count);
}

bool next_line(Span *rest, Span *line)
{
    const char *text = rest->source->text;
    while (rest->start < rest->end) {
        *line = (Span){rest->source, rest->start, rest->start};
        while (line->end < rest->end && text[line->end] != '\n' && text[line->end] != '\r')
            line->end++;
        rest->start = line->end < rest->end ? line->end + 1 : rest->end;
        line->start += (int)strspn(text + line->start, " \t");
        if (line->start < line->end && text[line->start] != '#')
            return true;
    }
    return false;
}

bool read_heading(Diag *diag, const Source *source, const char *kind, int version, Span *rest)
{
    enum { MAX_MEGABYTES = 16 };
    if (!check_program_text(diag, source, MAX_MEGABYTES))
        return false;
    *rest = (Span){source, 0, (int)source->length};
    Span line = {source, 0, 0};
    const char *text = next_line(rest, &line) ? span_text(diag->log.arena, line) : "";
    char stated[16] = "", after = '#';
    int number = 0;
    const bool states =
        sscanf(text, "moac %15s %8d %c", stated, &number, &after) >= 2 && strcmp(stated, kind) == 0;
    if (states && number > version) {
        diag_error(diag, line, "this is format version %d, and this moac reads up to %d", number,
                   version);
        diag_hint(diag, "a later moac wrote the file, and is needed to read it");
        return false;
    }
    if (states && number >= 1 && after == '#')
        return true;
    diag_error(diag, line, "the first line must state the format: moac %s %d", kind, version);
    while (*text == '\t' || (*text >= ' ' && *text <= '~'))
        text++;
    if (*text)
        diag_hint(diag, "unexpected %s", character_description(diag->log.arena, text));
    return false;
}
