#include "parser/recovery.h"

#include <string.h>

bool failed_within_statement(const Parser *parser)
{
    const Lexer *lexer = parser->lexer;
    const TokenKind first = lexer->statement.kind;
    if (lexer->depth == 0)
        return false;
    const bool may_lack_case = lexer_innermost(lexer)->opener.kind == TOKEN_SWITCH &&
                               lexer->statement.span.start == lexer->latest.span.start;
    return !may_lack_case && lexer->scanner.block_comment_depth == 0 &&
           (!token_ends_body(first) || first == TOKEN_ELSEIF || first == TOKEN_CASE) &&
           !token_ends_body(lexer->latest.kind);
}

static bool is_open_string(Token token)
{
    return token.kind == TOKEN_ERROR && strchr("'\"", token.span.source->text[token.span.start]);
}

bool is_separate_fault(const Parser *parser, Token earlier)
{
    const Lexer *lexer = parser->lexer;
    const int lines_on = span_line(lexer->statement.span) - span_line(earlier.span);
    const bool is_one_string = is_open_string(earlier) && is_open_string(lexer->latest);
    return failed_within_statement(parser) && lines_on > (is_one_string ? 1 : 0);
}

/* What keeps the blocks in balance in a header's place. */
static const char *stand_in_for(TokenKind first)
{
    static const struct {
        TokenKind kind;
        const char *text;
    } headers[] = {
        {TOKEN_IF, "if 1"},       {TOKEN_ELSEIF, "elseif 1"}, {TOKEN_WHILE, "while 1"},
        {TOKEN_FOR, "for k = 1"}, {TOKEN_SWITCH, "switch 1"}, {TOKEN_CASE, "case 1"},
    };
    for (int k = 0; k < COUNT_OF(headers); k++)
        if (headers[k].kind == first)
            return headers[k].text;
    return "";
}

/* Tokens cannot be trusted here, so this goes by looks: a statement goes on after `...`, within
 * square brackets or braces, and after a comma or an operator within parentheses. */
static int end_of_statement(const char *text, int at, int fault)
{
    for (int brackets = 0, parentheses = 0; text[at];) {
        char last = ' ';
        bool continues = false;
        for (const int end = at + (int)strcspn(text + at, "\r\n"); at < end; at++) {
            brackets += (text[at] == '[' || text[at] == '{') - (text[at] == ']' || text[at] == '}');
            parentheses += (text[at] == '(') - (text[at] == ')');
            continues = continues || strncmp(text + at, "...", 3) == 0;
            if (text[at] != ' ' && text[at] != '\t')
                last = text[at];
        }
        if (at >= fault && !continues && brackets <= 0 &&
            !(parentheses > 0 && strchr(" ,(+-*/&|", last)))
            return at;
        at += (int)strspn(text + at, "\r\n");
    }
    return -1;
}

const Source *without_failed_statement(Arena *arena, const Parser *parser)
{
    const Token first = parser->lexer->statement;
    const Source *source = first.span.source;
    const int end =
        end_of_statement(source->text, first.span.start, parser->lexer->latest.span.start);
    if (end < 0)
        return NULL;
    Text text = text_new(arena);
    text_printf(&text, "%.*s%s", first.span.start, source->text, stand_in_for(first.kind));
    const int lines = lines_between(source, first.span.start, end);
    for (int k = 0; k < lines; k++)
        text_append(&text, " \n");
    text_printf(&text, " %s", source->text + end);
    return source_from_text(arena, source->path, text.chars);
}
