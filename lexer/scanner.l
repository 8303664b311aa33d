%top{
#include "lexer/scanner.h"
#include "support/fatal.h"
}

%option reentrant nodefault noyywrap noinput nounput never-interactive 8bit warn
%option prefix="matlab_scanner_"

%{
#define YY_DECL static TokenKind scan(yyscan_t yyscanner, Scanner *scanner)
#define YY_USER_ACTION advance(scanner, yyleng);

static void advance(Scanner *scanner, int length)
{
    Span *span = &scanner->token.span;
    span->start = span->end;
    span->end += length;
}

static TokenKind operator(Scanner *scanner, TokenKind kind, AstOperator op)
{
    scanner->token.op = op;
    return kind;
}

static TokenKind refuse(Scanner *scanner, Span span, const char *cause)
{
    diag_error(scanner->diag, span, "%s", cause);
    return TOKEN_ERROR;
}

static TokenKind refuse_character(Scanner *scanner)
{
    Span span = scanner->token.span;
    const char *text = span.source->text + span.start;
    diag_error(scanner->diag, span, "unexpected %s",
               character_description(scanner->diag->log.arena, text));
    return TOKEN_ERROR;
}

/* A comment with a line to itself takes its line ending along, so it may follow a continuation. */
static int comment_state(Scanner *scanner, int alone, int trailing)
{
    Span span = scanner->token.span;
    int at = span_whole_line(span).start;
    at += (int)strspn(span.source->text + at, " \t");
    scanner->token.spaced = true;
    return at == span.start ? alone : trailing;
}

static void keep_declaration(Scanner *scanner)
{
    Span span = scanner->token.span;
    span.start += (int)strlen("%#moa");
    PUSH(scanner->arena, scanner->declarations, span);
}

static bool quote_transposes(const Scanner *scanner)
{
    return scanner->quote == QUOTE_TRANSPOSES ||
           (scanner->quote == QUOTE_TRANSPOSES_UNLESS_SPACED && !scanner->token.spaced);
}
%}

%x BLOCK_COMMENT AFTER_COMMENT_LINE QUOTED

BLANK     [ \t]
NEWLINE   \r\n|\n|\r
REST      [^\r\n]*
DIGITS    [0-9][0-9_]*
NUMBER    ({DIGITS}("."{DIGITS}?)?|"."{DIGITS})([eEdD][+-]?{DIGITS})?
NAME      [A-Za-z_][A-Za-z0-9_]*
OPEN_DQ   \"([^"\\\r\n]|\"\"|\\[^\r\n]|\\{NEWLINE})*
IN_QUOTES ([^'\r\n]|'')*

%%

{BLANK}+ |
"..."{REST}{NEWLINE}?       { scanner->token.spaced = true; }
{NEWLINE}                   { return TOKEN_NEWLINE; }

 /* As in Octave, code may precede the opener on its line. */
[%#]"{"{BLANK}*{NEWLINE}    {
                                scanner->block_comment = scanner->token.span;
                                scanner->block_comment_depth = 1;
                                scanner->token.spaced = true;
                                BEGIN(BLOCK_COMMENT);
                            }
 /* A pasted space must not turn a declaration into a plain comment. */
"%#moa"([ \t:\x80-\xFF]{REST})? {
                                keep_declaration(scanner);
                                BEGIN(comment_state(scanner, AFTER_COMMENT_LINE, INITIAL));
                            }
[%#]{REST}                  { BEGIN(comment_state(scanner, AFTER_COMMENT_LINE, INITIAL)); }
<AFTER_COMMENT_LINE>{NEWLINE}|. { BEGIN(INITIAL); }

<BLOCK_COMMENT>{
{BLANK}*[%#]"{"{BLANK}*{NEWLINE}    { scanner->block_comment_depth++; }
{BLANK}*[%#]"}"{BLANK}*{NEWLINE}?   { if (--scanner->block_comment_depth == 0) BEGIN(INITIAL); }
{REST}{NEWLINE}|[^\r\n]+            { }
<<EOF>>     { return refuse(scanner, scanner->block_comment, "this block comment has no '%}'"); }
}

 /* In 1./x the dot belongs to the operator. */
{DIGITS}/"."[*/\\^']        { return TOKEN_NUMBER; }
{NUMBER}[ijIJ]?             { return TOKEN_NUMBER; }
0[xX][0-9A-Fa-f_]+|0[bB][01_]+ {
                                return refuse(scanner, scanner->token.span,
                                              "hexadecimal and binary numbers are not supported");
                            }
{NUMBER}{NAME}              { return refuse(scanner, scanner->token.span, "malformed number"); }
{NAME}                      { return TOKEN_NAME; }

"'"                         {
                                if (quote_transposes(scanner))
                                    return operator(scanner, TOKEN_TRANSPOSE,
                                                    AST_OP_CONJUGATE_TRANSPOSE);
                                scanner->token.span.end--;
                                yyless(0);
                                BEGIN(QUOTED);
                            }
<QUOTED>'{IN_QUOTES}'       { BEGIN(INITIAL); return TOKEN_STRING; }
{OPEN_DQ}\"                 { return TOKEN_STRING; }
<QUOTED>'{IN_QUOTES}|.|\n   |
{OPEN_DQ}                   {
                                return refuse(scanner, scanner->token.span,
                                              "this string has no closing quote");
                            }

".'"        { return operator(scanner, TOKEN_TRANSPOSE, AST_OP_TRANSPOSE); }
"+"         { return operator(scanner, TOKEN_SIGN, AST_OP_ADD); }
"-"         { return operator(scanner, TOKEN_SIGN, AST_OP_SUBTRACT); }
"*"         { return operator(scanner, TOKEN_PRODUCT, AST_OP_MATRIX_MULTIPLY); }
"/"         { return operator(scanner, TOKEN_PRODUCT, AST_OP_MATRIX_DIVIDE); }
"\\"        { return operator(scanner, TOKEN_PRODUCT, AST_OP_MATRIX_LEFT_DIVIDE); }
".*"        { return operator(scanner, TOKEN_PRODUCT, AST_OP_MULTIPLY); }
"./"        { return operator(scanner, TOKEN_PRODUCT, AST_OP_DIVIDE); }
".\\"       { return operator(scanner, TOKEN_PRODUCT, AST_OP_LEFT_DIVIDE); }
"^"|"**"    { return operator(scanner, TOKEN_POWER, AST_OP_MATRIX_POWER); }
".^"|".**"  { return operator(scanner, TOKEN_POWER, AST_OP_POWER); }
"<"         { return operator(scanner, TOKEN_COMPARISON, AST_OP_LESS); }
"<="        { return operator(scanner, TOKEN_COMPARISON, AST_OP_LESS_EQUAL); }
">"         { return operator(scanner, TOKEN_COMPARISON, AST_OP_GREATER); }
">="        { return operator(scanner, TOKEN_COMPARISON, AST_OP_GREATER_EQUAL); }
"=="        { return operator(scanner, TOKEN_COMPARISON, AST_OP_EQUAL); }
[~!]"="     { return operator(scanner, TOKEN_COMPARISON, AST_OP_NOT_EQUAL); }
"&"         { return operator(scanner, TOKEN_AND, AST_OP_AND); }
"|"         { return operator(scanner, TOKEN_OR, AST_OP_OR); }
"&&"        { return operator(scanner, TOKEN_SHORT_AND, AST_OP_SHORT_AND); }
"||"        { return operator(scanner, TOKEN_SHORT_OR, AST_OP_SHORT_OR); }
[~!]        { return operator(scanner, TOKEN_NOT, AST_OP_NOT); }
"++"        { return operator(scanner, TOKEN_INCREMENT, AST_OP_ADD); }
"--"        { return operator(scanner, TOKEN_INCREMENT, AST_OP_SUBTRACT); }
"+="        { return operator(scanner, TOKEN_UPDATE, AST_OP_ADD); }
"-="        { return operator(scanner, TOKEN_UPDATE, AST_OP_SUBTRACT); }
"*="        { return operator(scanner, TOKEN_UPDATE, AST_OP_MATRIX_MULTIPLY); }
"/="        { return operator(scanner, TOKEN_UPDATE, AST_OP_MATRIX_DIVIDE); }
"\\="       { return operator(scanner, TOKEN_UPDATE, AST_OP_MATRIX_LEFT_DIVIDE); }
"^="        { return operator(scanner, TOKEN_UPDATE, AST_OP_MATRIX_POWER); }
".*="       { return operator(scanner, TOKEN_UPDATE, AST_OP_MULTIPLY); }
"./="       { return operator(scanner, TOKEN_UPDATE, AST_OP_DIVIDE); }
".\\="      { return operator(scanner, TOKEN_UPDATE, AST_OP_LEFT_DIVIDE); }
".^="       { return operator(scanner, TOKEN_UPDATE, AST_OP_POWER); }
"&="        { return operator(scanner, TOKEN_UPDATE, AST_OP_AND); }
"|="        { return operator(scanner, TOKEN_UPDATE, AST_OP_OR); }

"="         { return TOKEN_EQUALS; }
":"         { return TOKEN_COLON; }
","         { return TOKEN_COMMA; }
";"         { return TOKEN_SEMICOLON; }
"."         { return TOKEN_DOT; }
"@"         { return TOKEN_AT; }
"("         { return TOKEN_OPEN_PAREN; }
")"         { return TOKEN_CLOSE_PAREN; }
"["         { return TOKEN_OPEN_BRACKET; }
"]"         { return TOKEN_CLOSE_BRACKET; }
"{"         { return TOKEN_OPEN_BRACE; }
"}"         { return TOKEN_CLOSE_BRACE; }
.           { return refuse_character(scanner); }
<<EOF>>     { advance(scanner, 0); return TOKEN_END_OF_FILE; }

%%

void scanner_open(Scanner *scanner, Arena *arena, Diag *diag, const Source *source)
{
    *scanner = (Scanner){.arena = arena, .diag = diag, .token.span.source = source};
    if (yylex_init(&scanner->flex) != 0)
        fatal_limit("out of memory");
    yy_scan_bytes(source->text, (int)source->length, scanner->flex);
}

void scanner_close(Scanner *scanner)
{
    yylex_destroy(scanner->flex);
}

Token scanner_next(Scanner *scanner, QuoteMeaning quote)
{
    scanner->quote = quote;
    scanner->token.spaced = false;
    scanner->token.kind = scan(scanner->flex, scanner);
    return scanner->token;
}
