/* MATLAB's grammar, with Octave's additions. The lexer has already supplied the commas that
 * blanks imply, and one before each `end`, so every statement has a separator after it. */

%require "3.6"
%expect 0
%define api.pure full
%define api.prefix {matlab_}
%define api.token.prefix {GRAMMAR_}
%define api.token.raw
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%param {Parser *parser}

%code requires {
#include "parser/build.h"
}

%code {
#include "parser/literal.h"
#include "parser/locations.h"
#include "parser/syntax_error.h"

#define EXPR(kind_, span_, ...)                                                                    \
    build_expr(parser, (AstExpr){.kind = kind_, .span = span_, __VA_ARGS__})
#define STMT(kind_, ...) build_stmt(parser, (AstStmt){.kind = kind_, .span = __VA_ARGS__})
#define ONE(expr) build_append(parser, (AstExprs){0}, expr)

static int yylex(MATLAB_STYPE *value, Span *span, Parser *parser);
static void yyerror(const Span *span, Parser *parser, const char *cause);
}

%token END_OF_FILE 0
%token NAME NUMBER STRING WORD NEWLINE LAST_INDEX
%token EQUALS "=" COLON ":" COMMA "," SEMICOLON ";" DOT "." AT "@"
%token OPEN_PAREN "(" CLOSE_PAREN ")" OPEN_BRACKET "[" CLOSE_BRACKET "]"
%token OPEN_BRACE "{" CLOSE_BRACE "}"
%token FUNCTION IF ELSEIF ELSE SWITCH CASE OTHERWISE FOR WHILE DO UNTIL TRY CATCH PROTECT CLEANUP
%token BREAK CONTINUE RETURN GLOBAL PERSISTENT ARGUMENTS
%token END END_FUNCTION END_IF END_SWITCH END_FOR END_WHILE END_TRY END_PROTECT
%token <AstOperator> SHORT_OR SHORT_AND OR AND COMPARISON SIGN PRODUCT NOT POWER TRANSPOSE
%token <AstOperator> UPDATE INCREMENT

%left SHORT_OR
%left SHORT_AND
%left OR
%left AND
%left COMPARISON
%left SIGN
%left PRODUCT

%type <AstFunction> function signature
%type <AstName> name parameter class
%type <AstNames> results result_list parameters parameter_list
%type <AstBlock> block else otherwise catch cleanup
%type <AstClauses> if_clauses cases
%type <AstStmt> loop_range variables
%type <const AstStmt *> statement
%type <const AstExpr *> expression logical range sum unary power transposed exponent indexed
%type <const AstExpr *> primary argument element initial_value
%type <AstExprs> arguments argument_list row elements words extents validators
%type <AstRows> rows
%type <AstOperator> prefix
%type <AstStmtKind> storage
%type <const char *> dotted_name

%%

file: separators functions { build_file(parser); }

functions: definition | functions definition

definition:
    function                         { build_function(parser, $1, NULL); }
  | function end_function separators { build_function(parser, $1, &@2); }

function: FUNCTION signature separator block { $$ = $2; $$.body = $4; }

signature:
    name parameters             { $$ = (AstFunction){.name = $1, .parameters = $2}; }
  | results "=" name parameters { $$ = (AstFunction){.name = $3, .parameters = $4, .results = $1}; }

results:
    name                { $$ = (AstNames){0}; PUSH(parser->arena, $$, $1); }
  | "[" "]"             { $$ = (AstNames){0}; }
  | "[" result_list "]" { $$ = $2; }

result_list:
    name                 { $$ = (AstNames){0}; PUSH(parser->arena, $$, $1); }
  | result_list "," name { $$ = $1; PUSH(parser->arena, $$, $3); }

parameters:
    %empty                 { $$ = (AstNames){0}; }
  | "(" parameter_list ")" { $$ = $2; }
  | "(" ")"                { $$ = (AstNames){0}; }

parameter_list:
    parameter                    { $$ = (AstNames){0}; PUSH(parser->arena, $$, $1); }
  | parameter_list "," parameter { $$ = $1; PUSH(parser->arena, $$, $3); }

parameter: name | NOT { $$ = (AstName){"~", @1}; }

name: NAME { $$ = build_name(parser, @1); }

/* Statements */

separator: "," | ";" | NEWLINE
separators: %empty | separators separator

block:
    %empty                    { $$ = (AstBlock){0}; }
  | block separator
  | block statement separator { $$ = $1; PUSH(parser->arena, $$, $2); }
  | block ARGUMENTS attribute separator validations END separator

/* The lexer gives ARGUMENTS only before a function's first statement. */
attribute:
    %empty       { build_attribute(parser, NULL); }
  | "(" name ")" { build_attribute(parser, &$2); }

validations: %empty | validations separator | validations validation separator

validation:
    parameter extents class validators initial_value
        { build_validation(parser, (AstValidation){$1, false, $2, $3, $4, $5}); }
  | parameter "."
        { parser_fail(parser, @$, "name-value arguments are not supported, as they need a struct"); }

extents:    %empty { $$ = (AstExprs){0}; } | "(" argument_list ")" { $$ = $2; }
class:      %empty { $$ = (AstName){0}; }  | name
validators: %empty { $$ = (AstExprs){0}; } | "{" arguments "}"     { $$ = $2; }

statement:
    expression                   { $$ = STMT(AST_EXPRESSION, @$, .expression = $1); }
  | NAME words
        {
            const AstExpr *call = build_index(parser, AST_INDEX, @$, build_variable(parser, @1), $2);
            $$ = STMT(AST_EXPRESSION, @$, .expression = call);
        }
  | expression "=" expression    { $$ = build_assign(parser, @$, $1, $3); }
  | expression UPDATE expression { $$ = build_update(parser, @$, $1, $2, @2, $3); }
  | indexed INCREMENT            { $$ = build_update(parser, @$, $1, $2, @2, NULL); }
  | INCREMENT indexed            { $$ = build_update(parser, @$, $2, $1, @1, NULL); }
  | IF if_clauses else end_if    { $$ = STMT(AST_IF, @1, .choice = {NULL, $2, $3}); }
  | SWITCH expression separator separators cases otherwise end_switch
                                 { $$ = STMT(AST_SWITCH, @1, .choice = {$2, $5, $6}); }
  | FOR loop_range separator block end_for
                                 { $2.span = @1; $2.for_loop.body = $4; $$ = build_stmt(parser, $2); }
  | WHILE expression separator block end_while
                                 { $$ = STMT(AST_WHILE, @1, .loop = {$2, $4}); }
  | DO block UNTIL expression    { $$ = STMT(AST_DO_UNTIL, @1, .loop = {$4, $2}); }
  | TRY block catch end_try      { $$ = STMT(AST_TRY, @1, .guarded = {$2, $3}); }
  | PROTECT block cleanup end_protect
                                 { $$ = STMT(AST_UNWIND_PROTECT, @1, .guarded = {$2, $3}); }
  | BREAK                        { $$ = STMT(AST_BREAK, @1); }
  | CONTINUE                     { $$ = STMT(AST_CONTINUE, @1); }
  | RETURN                       { $$ = STMT(AST_RETURN, @1); }
  | variables                    { $1.span = @1; $$ = build_stmt(parser, $1); }

words:
    WORD       { $$ = ONE(build_expr(parser, literal_string(parser->arena, @1))); }
  | words WORD { $$ = build_append(parser, $1, build_expr(parser, literal_string(parser->arena, @2))); }

if_clauses:
    expression separator block
        { $$ = (AstClauses){0}; PUSH(parser->arena, $$, (AstClause){$1, $3}); }
  | if_clauses ELSEIF expression separator block
        { $$ = $1; PUSH(parser->arena, $$, (AstClause){$3, $5}); }

cases:
    %empty                                { $$ = (AstClauses){0}; }
  | cases CASE expression separator block { $$ = $1; PUSH(parser->arena, $$, (AstClause){$3, $5}); }

else:      %empty { $$ = (AstBlock){0}; } | ELSE block      { $$ = $2; }
otherwise: %empty { $$ = (AstBlock){0}; } | OTHERWISE block { $$ = $2; }
catch:     %empty { $$ = (AstBlock){0}; } | CATCH block     { $$ = $2; }
cleanup:   %empty { $$ = (AstBlock){0}; } | CLEANUP block   { $$ = $2; }

loop_range:
    name "=" expression { $$ = (AstStmt){.kind = AST_FOR, .for_loop = {.variable = $1, .values = $3}}; }
  | "(" loop_range ")"  { $$ = $2; }

variables:
    storage name initial_value
        {
            $$ = (AstStmt){.kind = $1, .variables.values = ONE($3)};
            PUSH(parser->arena, $$.variables.names, $2);
        }
  | variables name initial_value
        {
            $$ = $1;
            PUSH(parser->arena, $$.variables.names, $2);
            PUSH(parser->arena, $$.variables.values, $3);
        }

storage: GLOBAL { $$ = AST_GLOBAL; } | PERSISTENT { $$ = AST_PERSISTENT; }
initial_value: %empty { $$ = NULL; } | "=" expression { $$ = $2; }

end_function: END | END_FUNCTION
end_if:       END | END_IF
end_switch:   END | END_SWITCH
end_for:      END | END_FOR
end_while:    END | END_WHILE
end_try:      END | END_TRY
end_protect:  END | END_PROTECT

/* Expressions, from the loosest binding to the tightest */

expression:
    logical
  | "@" dotted_name                       { $$ = EXPR(AST_HANDLE, @$, .name = $2); }
  | "@" "(" ")" expression                { $$ = EXPR(AST_LAMBDA, @$, .lambda.body = $4); }
  | "@" "(" parameter_list ")" expression { $$ = EXPR(AST_LAMBDA, @$, .lambda = {$3, $5}); }

dotted_name:
    name                 { $$ = $1.text; }
  | name "." dotted_name { $$ = arena_printf(parser->arena, "%s.%s", $1.text, $3); }

logical:
    range
  | logical SHORT_OR logical   { $$ = build_binary(parser, @$, $1, $2, @2, $3); }
  | logical SHORT_AND logical  { $$ = build_binary(parser, @$, $1, $2, @2, $3); }
  | logical OR logical         { $$ = build_binary(parser, @$, $1, $2, @2, $3); }
  | logical AND logical        { $$ = build_binary(parser, @$, $1, $2, @2, $3); }
  | logical COMPARISON logical { $$ = build_binary(parser, @$, $1, $2, @2, $3); }

range:
    sum
  | sum ":" sum         { $$ = EXPR(AST_RANGE, @$, .range = {$1, NULL, $3}); }
  | sum ":" sum ":" sum { $$ = EXPR(AST_RANGE, @$, .range = {$1, $3, $5}); }

sum:
    unary
  | sum SIGN sum    { $$ = build_binary(parser, @$, $1, $2, @2, $3); }
  | sum PRODUCT sum { $$ = build_binary(parser, @$, $1, $2, @2, $3); }

unary: power | prefix unary { $$ = build_unary(parser, @$, $1, @1, $2); }

prefix: NOT | SIGN { $$ = $1 == AST_OP_ADD ? AST_OP_PLUS : AST_OP_NEGATE; }

/* Powers and transposes bind alike, from the left; a sign in an exponent binds tighter still. */
power:
    indexed
  | transposed
  | power POWER exponent { $$ = build_binary(parser, @$, $1, $2, @2, $3); }

transposed:
    power TRANSPOSE              { $$ = build_unary(parser, @$, $2, @2, $1); }
  | transposed "(" arguments ")" { $$ = build_index(parser, AST_INDEX, @$, $1, $3); }

exponent: indexed | prefix exponent { $$ = build_unary(parser, @$, $1, @1, $2); }

indexed:
    primary
  | indexed "(" arguments ")"      { $$ = build_index(parser, AST_INDEX, @$, $1, $3); }
  | indexed "{" arguments "}"      { $$ = build_index(parser, AST_CELL_INDEX, @$, $1, $3); }
  | indexed "." "(" expression ")" { $$ = build_index(parser, AST_DYNAMIC_FIELD, @$, $1, ONE($4)); }
  | indexed "." name               { $$ = build_field(parser, @$, $1, $3); }

primary:
    NAME               { $$ = build_variable(parser, @1); }
  | NUMBER             { $$ = build_expr(parser, literal_number(parser->arena, @1)); }
  | STRING             { $$ = build_expr(parser, literal_string(parser->arena, @1)); }
  | LAST_INDEX         { $$ = build_leaf(parser, AST_END, @1); }
  | "(" expression ")" { $$ = $2; }
  | "[" rows "]"       { $$ = EXPR(AST_MATRIX, @$, .rows = $2); }
  | "{" rows "}"       { $$ = EXPR(AST_CELL, @$, .rows = $2); }

arguments: %empty { $$ = (AstExprs){0}; } | argument_list

argument_list:
    argument                   { $$ = ONE($1); }
  | argument_list "," argument { $$ = build_append(parser, $1, $3); }

argument: expression | ":" { $$ = build_leaf(parser, AST_COLON, @1); }

rows:
    row              { $$ = (AstRows){0}; if ($1.count > 0) PUSH(parser->arena, $$, $1); }
  | rows row_end row { $$ = $1; if ($3.count > 0) PUSH(parser->arena, $$, $3); }

row_end: ";" | NEWLINE

row:
    optional_comma                         { $$ = (AstExprs){0}; }
  | optional_comma elements optional_comma { $$ = $2; }

optional_comma: %empty | ","

elements:
    element              { $$ = ONE($1); }
  | elements "," element { $$ = build_append(parser, $1, $3); }

element: expression | NOT { $$ = build_tilde(parser, @1); }

%%

#define SYMBOL(name) GRAMMAR_##name,
static const matlab_token_kind_t symbols[] = {TOKEN_KINDS(SYMBOL) GRAMMAR_MATLAB_error};

static int yylex(MATLAB_STYPE *value, Span *span, Parser *parser)
{
    if (parser->failed)
        return GRAMMAR_MATLAB_error;
    Token token = lexer_next(parser->lexer);
    value->GRAMMAR_SIGN = token.op; /* every token with a value has an operator */
    *span = token.span;
    return symbols[token.kind];
}

/* Syntax errors go elsewhere, so only a full stack comes here. */
static void yyerror(const Span *span, Parser *parser, const char *cause)
{
    (void)cause;
    parser_fail(parser, *span, "this expression is nested too deeply; split it up");
}

static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser)
{
    yysymbol_kind_t expected[YYNTOKENS];
    bool allowed[COUNT_OF(symbols)] = {false};
    int count = yypcontext_expected_tokens(context, expected, YYNTOKENS);
    for (int k = 0; k < count; k++)
        for (int kind = 0; kind < COUNT_OF(symbols); kind++)
            allowed[kind] |= (int)symbols[kind] == (int)expected[k];
    report_syntax_error(parser, allowed);
    return 0;
}
