#include "parser/syntax_error.h"

#include <ctype.h>

static const char *describe_found(Arena *arena, Token token)
{
    if (token.kind == TOKEN_END_OF_FILE)
        return "the end of the file";
    if (token.kind == TOKEN_NEWLINE)
        return "the end of the line";
    if (token.kind == TOKEN_STRING)
        return "a string";
    if (span_spells(token.span, "'"))
        return "a transpose";
    return arena_printf(arena, "'%.40s'", span_text(arena, token.span));
}

/* The end of the file is shown where the text stops, not on the empty line after it. */
static Span place_of(Token token)
{
    Span span = token.span;
    if (token.kind == TOKEN_END_OF_FILE)
        while (span.start > 0 && isspace((unsigned char)span.source->text[span.start - 1]))
            span.end = --span.start;
    return span;
}

static const char *list_allowed(Arena *arena, const bool *allowed)
{
    bool after_operand = allowed[TOKEN_SIGN];
    bool ends_statement =
        allowed[TOKEN_NEWLINE] && !allowed[TOKEN_CLOSE_BRACKET] && !allowed[TOKEN_CLOSE_BRACE];
    const struct {
        bool fits;
        const char *text;
    } choices[] = {
        {after_operand, "an operator"},
        {allowed[TOKEN_NAME], "a name"},
        {allowed[TOKEN_EQUALS] && !after_operand, "'='"},
        {allowed[TOKEN_OPEN_PAREN] && !after_operand, "'('"},
        {allowed[TOKEN_OPEN_BRACKET], "'['"},
        {allowed[TOKEN_COMMA] && !ends_statement, "','"},
        {allowed[TOKEN_CLOSE_PAREN], "')'"},
        {allowed[TOKEN_CLOSE_BRACKET], "']'"},
        {allowed[TOKEN_CLOSE_BRACE], "'}'"},
        {ends_statement, "the end of the statement"},
    };
    LIST(const char *) fitting = {0};
    for (int k = 0; k < COUNT_OF(choices); k++)
        if (choices[k].fits)
            PUSH(arena, fitting, choices[k].text);
    return alternatives_text(arena, fitting.items, fitting.count);
}

/* The keyword or bracket that would close the innermost nest here, if one would. */
static const char *allowed_closer(const bool *allowed)
{
    if (allowed[TOKEN_CLOSE_PAREN])
        return "')'";
    if (allowed[TOKEN_CLOSE_BRACKET])
        return "']'";
    if (allowed[TOKEN_CLOSE_BRACE])
        return "'}'";
    if (allowed[TOKEN_UNTIL])
        return "'until'";
    return allowed[TOKEN_END] ? "'end'" : NULL;
}

static const char *describe_expected(Arena *arena, const bool *allowed, bool wants_closer)
{
    if (wants_closer && allowed_closer(allowed))
        return allowed_closer(allowed);
    if (allowed[TOKEN_IF])
        return "a statement";
    if (allowed[TOKEN_NUMBER])
        return "an expression";
    if (allowed[TOKEN_CASE])
        return "'case'";
    if (allowed[TOKEN_FUNCTION])
        return allowed[TOKEN_END_OF_FILE] ? "'function' or the end of the file" : "'function'";
    return list_allowed(arena, allowed);
}

static void add_hint(Parser *parser, const bool *allowed)
{
    Token found = parser->lexer->latest;
    bool between_functions = allowed[TOKEN_FUNCTION] && !allowed[TOKEN_IF];
    if (between_functions && !allowed[TOKEN_END_OF_FILE])
        diag_hint(parser->diag, "a spec is a function file, and starts like 'function y = f(x)'");
    else if (between_functions && parser->file->functions.count > 0 && !parser->functions_have_ends)
        diag_hint(parser->diag, "nested functions are not supported");
    else if (found.kind == TOKEN_EQUALS && allowed[TOKEN_CLOSE_PAREN] && !allowed[TOKEN_SIGN])
        diag_hint(parser->diag, "a default value goes in an `arguments` block");
    else if (found.kind == TOKEN_EQUALS && allowed[TOKEN_COMPARISON])
        diag_hint(parser->diag, "an assignment is a statement of its own; '==' compares");
    else if (found.kind == TOKEN_INCREMENT)
        diag_hint(parser->diag, "'++' and '--' are statements; put a blank between two signs");
}

void report_syntax_error(Parser *parser, const bool *allowed)
{
    if (parser->failed)
        return;
    Arena *arena = parser->arena;
    Token found = parser->lexer->latest;
    const Nest *nest = lexer_innermost(parser->lexer);
    bool in_bracket = nest && nest->kind != NEST_BLOCK;
    bool wants_closer = token_ends_body(found.kind) && nest && nest->opener.kind != TOKEN_FUNCTION;
    parser_fail(parser, place_of(found),
                arena_printf(arena, "expected %s, but found %s",
                             describe_expected(arena, allowed, wants_closer),
                             describe_found(arena, found)));
    bool left_open =
        allowed_closer(allowed) ? in_bracket || wants_closer : in_bracket && wants_closer;
    if (left_open)
        diag_note(parser->diag, nest->opener.span, "this '%s' is still open",
                  span_text(arena, nest->opener.span));
    add_hint(parser, allowed);
}
