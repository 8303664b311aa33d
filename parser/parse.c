#include "parser/parse.h"

#include "parser/build.h"
#include "parser/declaration.h"
#include "parser/grammar.h"
#include "parser/recovery.h"

enum { MAX_SPEC_MEGABYTES = 2 };

static Parser parse_once(Arena *arena, Diag *diag, const Source *source)
{
    Parser parser = {.arena = arena,
                     .diag = diag,
                     .lexer = lexer_open(arena, diag, source, AST_MAX_DEPTH),
                     .variables = table_new(arena),
                     .file = NEW(arena, AstFile)};
    parser.file->source = source;
    parser.failed = matlab_parse(&parser) != 0 || parser.failed;
    lexer_close(parser.lexer);
    return parser;
}

/* Each reading has an arena of its own, so that twenty take no more memory than two. */
static void report_later_errors(Diag *diag, Parser parser)
{
    Arena *previous = NULL;
    for (bool goes_on = failed_within_statement(&parser); goes_on && diag->errors < MAX_ERRORS;) {
        Arena *arena = arena_create();
        const Source *rest = without_failed_statement(arena, &parser);
        const Token fault = parser.lexer->latest;
        Diag said = diag_new(arena);
        if (rest)
            parser = parse_once(arena, &said, rest);
        goes_on = rest && parser.failed && is_separate_fault(&parser, fault);
        if (goes_on) {
            text_append(&diag->log, said.log.chars);
            diag->errors += said.errors;
        }
        arena_destroy(previous);
        previous = arena;
    }
    arena_destroy(previous);
}

const AstFile *parse_file(Arena *arena, Diag *diag, const Source *source)
{
    if (!check_program_text(diag, source, MAX_SPEC_MEGABYTES))
        return NULL;
    const Parser parser = parse_once(arena, diag, source);
    if (!parser.failed)
        return parser.file;
    report_later_errors(diag, parser);
    return NULL;
}

const AstDeclaration *parse_declaration(Arena *arena, Diag *diag, const Source *source)
{
    return declaration_read(arena, diag, (Span){source, 0, (int)source->length});
}
