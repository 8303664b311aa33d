#include "lexer/lexer.h"

#include <string.h>

enum {
    OPENS_BLOCK = 1,
    CLOSES_BLOCK = 2,
    ENDS_BODY = 4,
    HAS_HEADER = 8,   /* an expression or a signature follows it */
    STARTS_BODY = 16, /* a statement may follow it at once */
};

static const struct {
    const char *text;
    TokenKind kind;
    unsigned roles;
} keywords[] = {
    {"function", TOKEN_FUNCTION, OPENS_BLOCK | HAS_HEADER | ENDS_BODY},
    {"if", TOKEN_IF, OPENS_BLOCK | HAS_HEADER},
    {"switch", TOKEN_SWITCH, OPENS_BLOCK | HAS_HEADER},
    {"for", TOKEN_FOR, OPENS_BLOCK | HAS_HEADER},
    {"parfor", TOKEN_FOR, OPENS_BLOCK | HAS_HEADER},
    {"while", TOKEN_WHILE, OPENS_BLOCK | HAS_HEADER},
    {"do", TOKEN_DO, OPENS_BLOCK | STARTS_BODY},
    {"try", TOKEN_TRY, OPENS_BLOCK | STARTS_BODY},
    {"unwind_protect", TOKEN_PROTECT, OPENS_BLOCK | STARTS_BODY},
    {"elseif", TOKEN_ELSEIF, ENDS_BODY | HAS_HEADER},
    {"case", TOKEN_CASE, ENDS_BODY | HAS_HEADER},
    {"else", TOKEN_ELSE, ENDS_BODY | STARTS_BODY},
    {"otherwise", TOKEN_OTHERWISE, ENDS_BODY | STARTS_BODY},
    {"catch", TOKEN_CATCH, ENDS_BODY | STARTS_BODY},
    {"unwind_protect_cleanup", TOKEN_CLEANUP, ENDS_BODY | STARTS_BODY},
    {"until", TOKEN_UNTIL, ENDS_BODY | CLOSES_BLOCK},
    {"end", TOKEN_END, ENDS_BODY | CLOSES_BLOCK},
    {"endfunction", TOKEN_END_FUNCTION, ENDS_BODY | CLOSES_BLOCK},
    {"endif", TOKEN_END_IF, ENDS_BODY | CLOSES_BLOCK},
    {"endswitch", TOKEN_END_SWITCH, ENDS_BODY | CLOSES_BLOCK},
    {"endfor", TOKEN_END_FOR, ENDS_BODY | CLOSES_BLOCK},
    {"endparfor", TOKEN_END_FOR, ENDS_BODY | CLOSES_BLOCK},
    {"endwhile", TOKEN_END_WHILE, ENDS_BODY | CLOSES_BLOCK},
    {"end_try_catch", TOKEN_END_TRY, ENDS_BODY | CLOSES_BLOCK},
    {"end_unwind_protect", TOKEN_END_PROTECT, ENDS_BODY | CLOSES_BLOCK},
    {"arguments", TOKEN_ARGUMENTS, OPENS_BLOCK}, /* only in its place */
    {"break", TOKEN_BREAK, 0},
    {"continue", TOKEN_CONTINUE, 0},
    {"return", TOKEN_RETURN, 0},
    {"global", TOKEN_GLOBAL, 0},
    {"persistent", TOKEN_PERSISTENT, 0},
};

static TokenKind keyword_or_name(Span span)
{
    for (int k = 0; k < COUNT_OF(keywords); k++)
        if (span_spells(span, keywords[k].text) && keywords[k].kind != TOKEN_ARGUMENTS)
            return keywords[k].kind;
    return TOKEN_NAME;
}

static bool has_role(TokenKind kind, unsigned role)
{
    for (int k = 0; k < COUNT_OF(keywords); k++)
        if (keywords[k].kind == kind)
            return (keywords[k].roles & role) != 0;
    return false;
}

bool token_ends_body(TokenKind kind)
{
    return kind == TOKEN_END_OF_FILE || has_role(kind, ENDS_BODY);
}

static bool is_separator(TokenKind kind)
{
    return kind == TOKEN_COMMA || kind == TOKEN_SEMICOLON || kind == TOKEN_NEWLINE;
}

static bool opens_bracket(TokenKind kind)
{
    return kind == TOKEN_OPEN_PAREN || kind == TOKEN_OPEN_BRACKET || kind == TOKEN_OPEN_BRACE;
}

static bool closes_bracket(TokenKind kind)
{
    return kind == TOKEN_CLOSE_PAREN || kind == TOKEN_CLOSE_BRACKET || kind == TOKEN_CLOSE_BRACE;
}

static bool is_whole_operand(TokenKind kind)
{
    return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_STRING ||
           kind == TOKEN_LAST_INDEX;
}

/* It starts an operand, and could not continue one. */
static bool only_starts_operand(TokenKind kind)
{
    return is_whole_operand(kind) || kind == TOKEN_OPEN_BRACKET || kind == TOKEN_AT ||
           kind == TOKEN_NOT;
}

const Nest *lexer_innermost(const Lexer *lexer)
{
    return lexer->depth > 0 ? &lexer->nests[lexer->depth - 1] : NULL;
}

static NestKind innermost_kind(const Lexer *lexer)
{
    return lexer->depth > 0 ? lexer_innermost(lexer)->kind : NEST_BLOCK;
}

static bool within_index(const Lexer *lexer)
{
    return lexer->depth > 0 && lexer_innermost(lexer)->within_index;
}

static bool blanks_separate(const Lexer *lexer)
{
    return innermost_kind(lexer) == NEST_LITERAL && !lexer_innermost(lexer)->in_lambda;
}

static NestKind kind_opened_by(const Lexer *lexer, TokenKind kind)
{
    if (!opens_bracket(kind))
        return NEST_BLOCK;
    if (lexer->after_operand)
        return NEST_INDEX;
    if (kind != TOKEN_OPEN_PAREN)
        return NEST_LITERAL;
    return lexer->given == TOKEN_AT ? NEST_PARAMETERS : NEST_GROUP;
}

static bool opens_nest(TokenKind kind)
{
    return opens_bracket(kind) || has_role(kind, OPENS_BLOCK);
}

static void update_nests(Lexer *lexer, TokenKind kind)
{
    if (kind == TOKEN_FUNCTION)
        lexer->depth = 0; /* the function before may have no `end` */
    if (opens_nest(kind)) {
        Nest nest = {.kind = kind_opened_by(lexer, kind), .opener = lexer->latest};
        nest.within_index = nest.kind == NEST_INDEX || within_index(lexer);
        lexer->nests[lexer->depth++] = nest;
    } else if (closes_bracket(kind) || has_role(kind, CLOSES_BLOCK)) {
        if (lexer->nests[--lexer->depth].kind == NEST_PARAMETERS)
            lexer->nests[lexer->depth - 1].in_lambda = true;
    } else if (is_separator(kind) && lexer->depth > 0) {
        lexer->nests[lexer->depth - 1].in_lambda = false;
    }
}

/* Moves the context past a token that the grammar allows here, so brackets are known to match. */
static void pass_over(Lexer *lexer, TokenKind kind)
{
    bool ends_operand = is_whole_operand(kind) || kind == TOKEN_TRANSPOSE ||
                        (closes_bracket(kind) && innermost_kind(lexer) != NEST_PARAMETERS);
    if (kind == TOKEN_FUNCTION || (lexer->at_statement_start && lexer->depth == 1 &&
                                   !is_separator(kind) && kind != TOKEN_ARGUMENTS))
        lexer->in_preamble = kind == TOKEN_FUNCTION;
    update_nests(lexer, kind);
    bool ends_statement = is_separator(kind) && innermost_kind(lexer) == NEST_BLOCK;
    lexer->in_command = kind == TOKEN_WORD ||
                        (kind == TOKEN_NAME && lexer->at_statement_start && !lexer->in_preamble);
    lexer->in_header = has_role(kind, HAS_HEADER) || (lexer->in_header && !ends_statement);
    lexer->at_statement_start = ends_statement || has_role(kind, STARTS_BODY);
    lexer->after_operand = ends_operand;
    lexer->given = kind;
}

static QuoteMeaning quote_meaning(const Lexer *lexer)
{
    if (!lexer->after_operand)
        return QUOTE_OPENS_STRING;
    return blanks_separate(lexer) || lexer->in_command ? QUOTE_TRANSPOSES_UNLESS_SPACED
                                                       : QUOTE_TRANSPOSES;
}

/* Before a function's first statement, alone or with an attribute; otherwise it is a name. */
static bool opens_arguments_block(const Lexer *lexer, Span word)
{
    if (!lexer->in_preamble || !lexer->at_statement_start || lexer->depth != 1 ||
        !span_spells(word, "arguments"))
        return false;
    const char *next = word.source->text + word.end;
    next += strspn(next, " \t");
    if (*next == '(') {
        next += strcspn(next, ")\r\n");
        next += *next == ')' ? 1 + strspn(next + 1, " \t") : 0;
    }
    return strchr(",;%#\r\n", *next) != NULL;
}

static Token scan(Lexer *lexer)
{
    NestKind nest = innermost_kind(lexer);
    Token token;
    do
        token = scanner_next(&lexer->scanner, quote_meaning(lexer));
    while (token.kind == TOKEN_NEWLINE && nest != NEST_BLOCK && nest != NEST_LITERAL);

    if (token.kind == TOKEN_NAME && lexer->given != TOKEN_DOT)
        token.kind = keyword_or_name(token.span);
    if (token.kind == TOKEN_NAME && opens_arguments_block(lexer, token.span))
        token.kind = TOKEN_ARGUMENTS;
    if (token.kind == TOKEN_END && within_index(lexer))
        token.kind = TOKEN_LAST_INDEX;
    if (lexer->in_command && token.spaced &&
        (token.kind == TOKEN_NAME || token.kind == TOKEN_STRING))
        token.kind = TOKEN_WORD;
    if (opens_nest(token.kind) && lexer->depth == lexer->max_depth) {
        diag_error(lexer->scanner.diag, token.span,
                   "brackets and blocks are nested more than %d deep", lexer->max_depth);
        token.kind = TOKEN_ERROR;
    }
    return token;
}

/* In [a -b] the sign starts an element; in [a - b] and [a-b] it subtracts. */
static bool starts_element(Token token)
{
    char next = token.span.source->text[token.span.end];
    if (token.kind == TOKEN_SIGN)
        return token.spaced && next != ' ' && next != '\t';
    return token.spaced && (only_starts_operand(token.kind) || opens_bracket(token.kind));
}

/* Commas are left out between elements, and around a body: `if (done) break end`. */
static bool comma_is_implied(const Lexer *lexer, Token token)
{
    if (innermost_kind(lexer) != NEST_BLOCK)
        return lexer->after_operand && blanks_separate(lexer) && starts_element(token);
    if (token_ends_body(token.kind))
        return !lexer->at_statement_start;
    bool is_keyword = token.kind != TOKEN_NAME && keyword_or_name(token.span) != TOKEN_NAME;
    return lexer->in_header && lexer->after_operand &&
           (only_starts_operand(token.kind) || is_keyword);
}

Token lexer_next(Lexer *lexer)
{
    if (lexer->latest_is_held) {
        lexer->latest_is_held = false;
        pass_over(lexer, TOKEN_COMMA);
        return lexer->latest;
    }
    pass_over(lexer, lexer->latest.kind);
    Token token = lexer->latest = scan(lexer);
    lexer->latest_is_held = comma_is_implied(lexer, token);
    if (lexer->at_statement_start || (lexer->latest_is_held && innermost_kind(lexer) == NEST_BLOCK))
        lexer->statement = token;
    if (lexer->latest_is_held)
        token.kind = TOKEN_COMMA;
    return token;
}

Lexer *lexer_open(Arena *arena, Diag *diag, const Source *source, int max_depth)
{
    Lexer *lexer = NEW(arena, Lexer);
    scanner_open(&lexer->scanner, arena, diag, source);
    lexer->nests = NEW_ARRAY(arena, Nest, max_depth);
    lexer->max_depth = max_depth;
    lexer->latest.kind = TOKEN_NEWLINE;
    return lexer;
}

void lexer_close(Lexer *lexer)
{
    scanner_close(&lexer->scanner);
}
