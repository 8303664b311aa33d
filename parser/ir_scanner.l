%top{
#include "parser/ir_scanner.h"
#include "parser/ir_grammar.h"
#include "support/fatal.h"
}

%option reentrant nodefault noyywrap noinput nounput never-interactive 8bit warn
%option prefix="ir_flex_"

%{
#define YY_DECL static int scan(yyscan_t yyscanner, IrScanner *scanner)
#define YY_USER_ACTION                                                                             \
    scanner->span.start = scanner->span.end;                                                       \
    scanner->span.end += (int)yyleng;
%}

%x RULE

NAME [A-Za-z_][A-Za-z_0-9]*("."[0-9]+)?

%%

<RULE>[A-Za-z][-A-Za-z_0-9]* { BEGIN(INITIAL); return IR_NAME; }
<*>[ \t]+|"#"[^\r\n]*   { }
<*>\r\n|\r|\n           { return IR_NEWLINE; }

    /* ir/print.c lists these too, and keeps names apart from them. */
"and"       { return IR_AND; }
"argument"  { return IR_ARGUMENT; }
"array"     { return IR_ARRAY; }
"as"        { return IR_AS; }
"at"        { return IR_AT; }
"begin"     { return IR_BEGIN; }
"by"        { return IR_BY; }
"call"      { return IR_CALL; }
"check"     { return IR_CHECK; }
"choose"    { return IR_CHOOSE; }
"count"     { return IR_COUNT; }
"else"      { return IR_ELSE; }
"end"       { return IR_END; }
"for"       { return IR_FOR; }
"from"      { return IR_FROM; }
"function"  { return IR_FUNCTION; }
"if"        { return IR_IF; }
"in"        { return IR_IN; }
"let"       { return IR_LET; }
"move"      { return IR_MOVE; }
"named"     { return IR_NAMED; }
"on"        { return IR_ON; }
"or"        { return IR_OR; }
"per"[ \t]+"rank" { return IR_PER_RANK; }
"pieces"    { return IR_PIECES; }
"planar"    { return IR_PLANAR; }
"resize"    { return IR_RESIZE; }
"result"    { return IR_RESULT; }
"setup"     { return IR_SETUP; }
"size"      { return IR_SIZE; }
"to"        { return IR_TO; }
"while"     { return IR_WHILE; }
"with"      { return IR_WITH; }
"within"    { return IR_WITHIN; }
"pi"|"1i"|"true"|"false"|"zero"|"Inf"|"NaN" { return IR_CONSTANT; }

    /* A name with a shape and an index after it is not the left side of a comparison. */
{NAME}/"<"[^<>\r\n]*">["                { return IR_VIEWED_NAME; }
{NAME}                                  { return IR_NAME; }
[0-9]+("."[0-9]+)?([eE][-+]?[0-9]+)?    { return IR_NUMBER; }
\"[^"\r\n\0]*\"                         { return IR_STRING; }
"<="                                    { return IR_AT_MOST; }
">="                                    { return IR_AT_LEAST; }
"=="                                    { return IR_EQUALS; }
[-+*/^<>=:,()\[\]]                      { return yytext[0]; }
<*>.                                    { return IR_IR_UNDEF; }

%%

void ir_scanner_open(IrScanner *scanner, Span span)
{
    if (yylex_init(&scanner->flex) != 0)
        fatal_limit("out of memory");
    yy_scan_bytes(span.source->text + span.start, span.end - span.start, scanner->flex);
    scanner->span = (Span){span.source, span.start, span.start};
}

void ir_scanner_close(IrScanner *scanner)
{
    yylex_destroy(scanner->flex);
}

int ir_scanner_next(IrScanner *scanner)
{
    struct yyguts_t *yyg = scanner->flex;
    if (!scanner->has_started) {
        scanner->has_started = true;
        BEGIN(scanner->goal == IR_A_STEP ? RULE : INITIAL);
        return scanner->goal;
    }
    const int token = scan(scanner->flex, scanner);
    if (token == 0)
        scanner->span.start = scanner->span.end;
    return token;
}
