#include "text/reader.h"

#include <string.h>

#include "ir/print.h"
#include "support/fatal.h"

Reader *reader_new(Ir *ir, Diag *diag)
{
    Reader *r = NEW(ir->arena, Reader);
    *r = (Reader){.ir = ir, .diag = diag, .meanings = table_new(ir->arena)};
    return r;
}

static void fail_at_limit(void *reader, const char *what)
{
    Reader *r = reader;
    reader_fail(r, r->latest, "%s", what);
}

static bool runs_to_its_end(Reader *r, const Syntax *syntax, Read *read, void *out)
{
    jmp_buf way_out;
    r->way_out = &way_out;
    if (setjmp(way_out) != 0)
        return false;
    read(r, syntax, out);
    return true;
}

bool reader_try(Reader *r, const Syntax *syntax, Read *read, void *out)
{
    if (r->errors == MAX_ERRORS)
        return false;
    jmp_buf *const outer_way = r->way_out;
    const Meaning *const outer_scope = r->scope;
    r->latest = syntax;
    fatal_handle_limit(fail_at_limit, r);
    const bool ended = runs_to_its_end(r, syntax, read, out);
    r->way_out = outer_way;
    fatal_handle_limit(outer_way ? fail_at_limit : NULL, r);
    if (!ended)
        scope_return_to(r, outer_scope);
    return ended;
}

void reader_give_up(Reader *r)
{
    longjmp(*r->way_out, 1);
}

void reader_fail(Reader *r, const Syntax *at, const char *format, ...)
{
    Text cause = text_new(r->ir->arena);
    va_list args;
    va_start(args, format);
    text_vprintf(&cause, format, args);
    va_end(args);
    diag_error(r->diag, at->span, "%s", cause.chars);
    r->errors++;
    reader_give_up(r);
}

bool spelt(const Syntax *syntax, const char *text)
{
    return strcmp(syntax->text, text) == 0;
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
    for (int k = 0; k < count; k++)
        if (spelt(syntax, words[k]))
            return k;
    reader_fail(r, syntax, "expected %s, not '%s'", alternatives_text(r->ir->arena, words, count),
                syntax->text);
}

void expect_arguments(Reader *r, const Syntax *call, int count)
{
    if (call->parts.count != count)
        reader_fail(r, call, "%s takes %d argument%s here, not %d", call->text, count,
                    count == 1 ? "" : "s", call->parts.count);
}

void expect_rank(Reader *r, const Syntax *at, int rank)
{
    if (rank > MAX_RANK)
        reader_fail(r, at, "an array has at most %d axes", MAX_RANK);
}

void fail_on_type(Reader *r, const Syntax *at, Type found, Type wanted)
{
    reader_fail(r, at, "this is %s, where it must be %s", type_name(found), type_name(wanted));
}
