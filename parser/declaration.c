#include "parser/declaration.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

typedef struct {
    Arena *arena;
    Diag *diag;
    int end;
    Span token; /* a run of letters and digits, or one other character; empty at the end */
    int taken;  /* where the token before it ends */
} Reader;

static bool is_word_character(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static void advance(Reader *reader)
{
    const char *text = reader->token.source->text;
    int at = reader->taken = reader->token.end;
    while (at < reader->end && (text[at] == ' ' || text[at] == '\t'))
        at++;
    reader->token.start = at;
    while (at < reader->end && is_word_character(text[at]))
        at++;
    if (at == reader->token.start && at < reader->end && text[at] != '%')
        at += character_bytes(text + at);
    reader->token.end = at;
}

static bool at_end(const Reader *reader)
{
    return reader->token.start == reader->token.end;
}

static bool at_name(const Reader *reader)
{
    char first = reader->token.source->text[reader->token.start];
    return is_word_character(first) && !isdigit((unsigned char)first);
}

static bool take(Reader *reader, const char *text)
{
    if (!span_spells(reader->token, text))
        return false;
    advance(reader);
    return true;
}

static bool refuse(Reader *reader, const char *expected)
{
    const char *found = reader->token.source->text + reader->token.start;
    if (at_end(reader))
        diag_error(reader->diag, reader->token, "expected %s, but the declaration ends", expected);
    else if (!isprint((unsigned char)*found))
        diag_error(reader->diag, reader->token, "unexpected %s",
                   character_description(reader->arena, found));
    else
        diag_error(reader->diag, reader->token, "expected %s, but found '%.40s'", expected,
                   span_text(reader->arena, reader->token));
    diag_hint(reader->diag, "a declaration looks like 'x: complex(n)' or 'result y: real'");
    return false;
}

static bool read_name(Reader *reader, AstName *name)
{
    if (!at_name(reader))
        return refuse(reader, "a name");
    *name = (AstName){span_text(reader->arena, reader->token), reader->token};
    advance(reader);
    return true;
}

static bool read_subject(Reader *reader, AstDeclaration *declaration)
{
    if (!read_name(reader, &declaration->name))
        return false;
    declaration->is_result = span_spells(declaration->name.span, "result") && at_name(reader);
    if (declaration->is_result)
        read_name(reader, &declaration->name);
    return take(reader, ":") || refuse(reader, "':'");
}

static bool read_type(Reader *reader, AstDeclaration *declaration)
{
    static const char *const names[] = {
        [AST_TYPE_REAL] = "real",       [AST_TYPE_COMPLEX] = "complex", [AST_TYPE_INT] = "int",
        [AST_TYPE_LOGICAL] = "logical", [AST_TYPE_CHAR] = "char",       [AST_TYPE_SIZE] = "size",
    };
    declaration->type_span = reader->token;
    for (int type = 0; type < COUNT_OF(names); type++) {
        declaration->type = (AstType)type;
        if (take(reader, names[type]))
            return true;
    }
    return refuse(reader, "real, complex, int, logical, char or size");
}

static bool read_extent(Reader *reader, AstExtent *extent)
{
    *extent = (AstExtent){.span = reader->token};
    char *text = span_text(reader->arena, reader->token);
    if (at_name(reader)) {
        extent->name = text;
    } else {
        char *rest;
        errno = 0;
        extent->value = strtoll(text, &rest, 10);
        if (rest == text || *rest != '\0')
            return refuse(reader, "a name or a whole number");
        if (errno == ERANGE)
            return refuse(reader, "an extent below 2^63");
    }
    advance(reader);
    return true;
}

static bool read_extents(Reader *reader, AstDeclaration *declaration)
{
    if (!take(reader, "("))
        return true;
    if (declaration->type == AST_TYPE_SIZE) {
        diag_error(reader->diag, declaration->type_span, "a size is a scalar, and has no extents");
        return false;
    }
    do {
        AstExtent extent;
        if (!read_extent(reader, &extent))
            return false;
        PUSH(reader->arena, declaration->extents, extent);
    } while (take(reader, ","));
    return take(reader, ")") || refuse(reader, "',' or ')'");
}

const AstDeclaration *declaration_read(Arena *arena, Diag *diag, Span text)
{
    Reader reader = {arena, diag, text.end, {text.source, text.start, text.start}, text.start};
    advance(&reader);
    AstDeclaration *declaration = NEW(arena, AstDeclaration);
    declaration->span = reader.token;
    bool read = read_subject(&reader, declaration) && read_type(&reader, declaration) &&
                read_extents(&reader, declaration) &&
                (at_end(&reader) || refuse(&reader, "the end of the declaration"));
    declaration->span.end = reader.taken;
    return read ? declaration : NULL;
}
