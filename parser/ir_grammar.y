/* IR files, and the steps of schedules. docs/ir.md describes them. */

%require "3.6"
%expect 0
%define api.pure full
%define api.prefix {ir_}
%define api.token.prefix {IR_}
%define api.value.type {Syntax *}
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%param {IrScanner *scanner}

%code requires {
#include "parser/ir_scanner.h"
}

%code {
#include <string.h>

#include "parser/locations.h"

#define NODE(kind, span, head, ...)                                                                \
    node(scanner, kind, span, head, (Syntax *[]){__VA_ARGS__}, COUNT_OF(((Syntax *[]){__VA_ARGS__})))
#define EMPTY(kind, span) node(scanner, kind, span, NULL, NULL, 0)
#define LEAF(kind, token) node(scanner, kind, (token)->span, token, NULL, 0)

/* The readers recurse over the tree. */
enum { MAX_DEPTH = 1000 };

static int yylex(Syntax **value, Span *span, IrScanner *scanner);
static void yyerror(const Span *span, IrScanner *scanner, const char *cause);
static Syntax *node(IrScanner *scanner, SyntaxKind kind, Span span, const Syntax *head,
                    Syntax *const *parts, int count);
static Syntax *append(IrScanner *scanner, Syntax *list, const Syntax *part);
}

%token A_PROGRAM A_LINE A_STEP NEWLINE "end of line"
%token NAME "name" VIEWED_NAME "shaped array" NUMBER "number" STRING "string" CONSTANT "constant"
%token AND "'and'" ARGUMENT "'argument'" ARRAY "'array'" AS "'as'" AT "'at'" BEGIN "'begin'"
%token BY "'by'" CHECK "'check'" CHOOSE "'choose'" COUNT "'count'" ELSE "'else'" END "'end'"
%token FOR "'for'" FROM "'from'" FUNCTION "'function'" IF "'if'" IN "'in'" LET "'let'"
%token MOVE "'move'" NAMED "'named'" ON "'on'" OR "'or'" PER_RANK "'per rank'" PIECES "'pieces'"
%token PLANAR "'planar'" RESULT "'result'" SETUP "'setup'" SIZE "'size'" TO "'to'" WITH "'with'"
%token CALL "'call'" RESIZE "'resize'" WHILE "'while'"
%token WITHIN "'within'" AT_MOST "'<='" AT_LEAST "'>='" EQUALS "'=='"

%%

start
    : A_PROGRAM blank_lines program { scanner->result = $program; }
    | A_LINE line
    | A_STEP step { scanner->result = $step; }
    ;

blank_lines: %empty { $$ = NULL; } | blank_lines NEWLINE;
line_end: NEWLINE blank_lines;

line
    : simple_statement | loop_head | IF expr | ELSE | SETUP | END
    | FUNCTION NAME | FUNCTION STRING | port | role NAME ':' NAME IN NAME | BEGIN
    ;

step
    : NAME first_loop last_loop on_array with_value at_sizes as_stem
        { $$ = NODE(SYN_STEP, @$, $1, $2, $3, $4, $5, $6, $7); }
    ;

first_loop: %empty { $$ = NULL; } | NAME;
last_loop: %empty { $$ = NULL; } | TO NAME { $$ = $2; };
on_array: %empty { $$ = NULL; } | ON NAME { $$ = $2; };
with_value: %empty { $$ = NULL; } | WITH expr { $$ = $2; };
at_sizes: %empty { $$ = NULL; } | AT some_sums { $$ = $2; };
as_stem: %empty { $$ = NULL; } | AS NAME { $$ = $2; };

program
    : FUNCTION NAME line_end ports BEGIN line_end block END blank_lines functions
        { $$ = NODE(SYN_PROGRAM, @2, $NAME, $ports, $block, $functions); }
    ;

functions
    : %empty { $$ = EMPTY(SYN_LIST, @$); }
    | functions function blank_lines { $$ = append(scanner, $1, $2); }
    ;

function
    : FUNCTION STRING line_end parameters BEGIN line_end block END
        { $$ = NODE(SYN_FUNCTION, @2, $1, $2, $parameters, $block); }
    ;

parameters
    : %empty { $$ = EMPTY(SYN_LIST, @$); }
    | parameters parameter line_end { $$ = append(scanner, $1, $2); }
    ;

parameter: role NAME ':' NAME time { $$ = NODE(SYN_PARAMETER, @$, $1, $2, $4, $5); };

ports
    : %empty { $$ = EMPTY(SYN_LIST, @$); }
    | ports port line_end { $$ = append(scanner, $1, $2); }
    ;

port
    : SIZE NAME { $$ = NODE(SYN_SIZE, @$, $1, $2); }
    | role NAME ':' NAME shape spread spec_name
        { $$ = NODE(SYN_PORT, @$, $1, $2, $4, $5, $7, NULL, $6); }
    | role NAME ':' NAME extents spec_name
        { $$ = NODE(SYN_PORT, @$, $1, $2, $4, NULL, $6, $5, NULL); }
    ;

extents: WITH NAME '[' sum ']' { $$ = NODE(SYN_EXTENTS, @$, $1, $2, $4); };
role: ARGUMENT | RESULT;
shape: %empty { $$ = NULL; } | vector;
spec_name: %empty { $$ = NULL; } | NAMED NAME { $$ = $2; };

block
    : %empty { $$ = EMPTY(SYN_LIST, @$); }
    | block statement line_end { $$ = append(scanner, $1, $2); }
    ;

statement
    : simple_statement
    | loop_head line_end block END { $$ = append(scanner, $1, $block); }
    | IF expr line_end block otherwise END { $$ = NODE(SYN_IF, @2, $1, $2, $4, $5); }
    | SETUP line_end block END { $$ = NODE(SYN_SETUP, @1, $1, $3); }
    ;

loop_head
    : FOR NAME '<' sum level time { $$ = NODE(SYN_FOR, @2, $1, $2, $4, NULL, NULL, $5, $6, NULL); }
    | FOR NAME '<' sum WHILE expr
        { $$ = NODE(SYN_FOR, @2, $1, $2, $4, NULL, NULL, NULL, NULL, $6); }
    | FOR NAME FROM sum BY sum COUNT sum level time
        { $$ = NODE(SYN_FOR, @2, $1, $2, $8, $4, $6, $9, $10, NULL); }
    ;

simple_statement
    : ARRAY NAME ':' NAME '[' expr ']' home time spread
        { $$ = NODE(SYN_DECLARE, @$, $1, $2, $4, $6, $8, $9, $10); }
    | RESIZE NAME '[' expr ']' { $$ = NODE(SYN_RESIZE, @$, $1, $2, $4); }
    | NAME NAME '[' sum ']' { $$ = NODE(SYN_PREFETCH, @$, $1, $2, $4); }
    | NAME NAME ON NAME { $$ = NODE(SYN_OVERLAY, @$, $1, $2, $4); }
    | CALL STRING operands TO operands { $$ = NODE(SYN_INVOKE, @$, $1, $2, $3, $5); }
    | LET NAME ':' NAME '=' expr time { $$ = NODE(SYN_LET, @$, $1, $2, $4, $6, $7); }
    | CHOOSE NAME '=' expr WITHIN sum TO sum { $$ = NODE(SYN_CHOOSE, @$, $1, $2, $4, $6, $8); }
    | target '=' expr { $$ = NODE(SYN_STORE, @$, $2, $1, $3); }
    | CHECK expr ELSE failure STRING
        { $$ = NODE(SYN_CHECK, @$, $1, $2, $4, LEAF(SYN_STRING, $5)); }
    | MOVE sum IN sum PIECES FROM placement TO placement time
        { $$ = NODE(SYN_MOVE, @$, $1, $2, $4, $7, $9, $10); }
    ;

home: %empty { $$ = NULL; } | PER_RANK;
spread: %empty { $$ = NULL; } | ON call { $$ = $2; };
time: %empty { $$ = NULL; } | IN NAME { $$ = $2; };
level: %empty { $$ = NULL; } | ON NAME { $$ = $2; };
otherwise: %empty { $$ = EMPTY(SYN_LIST, @$); } | ELSE line_end block { $$ = $3; };
failure: NAME | SIZE | ARGUMENT;
target: access | call;
operands: '(' ')' { $$ = EMPTY(SYN_LIST, @$); } | '(' names ')' { $$ = $2; };
names: NAME { $$ = NODE(SYN_LIST, @$, NULL, $1); } | names ',' NAME { $$ = append(scanner, $1, $3); };

placement
    : NAME { $$ = NODE(SYN_PLACEMENT, @$, $1, EMPTY(SYN_LIST, @$), NULL); }
    | NAME '(' words stride ')' { $$ = NODE(SYN_PLACEMENT, @$, $1, $3, $4); }
    | NAME '(' clauses ')' { $$ = NODE(SYN_PLACEMENT, @$, $1, $3, NULL); }
    ;

clauses
    : call { $$ = NODE(SYN_LIST, @$, NULL, $1); }
    | clauses ',' call { $$ = append(scanner, $1, $3); }
    | clauses ',' NAME { $$ = append(scanner, $1, $3); }
    ;

words: NAME { $$ = NODE(SYN_LIST, @$, NULL, $1); } | words NAME { $$ = append(scanner, $1, $2); };
stride: %empty { $$ = NULL; } | BY sum { $$ = $2; };

expr: conjunction | expr OR conjunction { $$ = NODE(SYN_OPERATOR, @$, $2, $1, $3); };

conjunction
    : comparison
    | conjunction AND comparison { $$ = NODE(SYN_OPERATOR, @$, $2, $1, $3); }
    ;

comparison
    : sum
    | sum relation sum { $$ = NODE(SYN_OPERATOR, @$, $2, $1, $3); }
    | sum converse sum { $$ = NODE(SYN_OPERATOR, @$, $2, $3, $1); }
    ;

relation: '<' | AT_MOST | EQUALS;
converse: '>' { $$ = $1; $$->text = "<"; } | AT_LEAST { $$ = $1; $$->text = "<="; };

sum
    : term
    | sum sign term { $$ = NODE(SYN_OPERATOR, @$, $2, $1, $3); }
    ;

sign: '+' | '-';
term: product | '-' product { $$ = NODE(SYN_OPERATOR, @$, $1, $2); };
product: power | product scaling factor { $$ = NODE(SYN_OPERATOR, @$, $2, $1, $3); };
scaling: '*' | '/';
factor: power | '-' power { $$ = NODE(SYN_OPERATOR, @$, $1, $2); };
power: primary | primary '^' exponent { $$ = NODE(SYN_OPERATOR, @$, $2, $1, $3); };
exponent: primary | '-' primary { $$ = NODE(SYN_OPERATOR, @$, $1, $2); };

primary
    : NAME
    | NUMBER { $$ = LEAF(SYN_NUMBER, $1); }
    | CONSTANT { $$ = LEAF(SYN_CONSTANT, $1); }
    | access
    | call
    | '(' expr ')' { $$ = $2; }
    ;

access
    : VIEWED_NAME vector '[' sums ']' { $$ = NODE(SYN_ACCESS, @$, $1, $2, $4, NULL); }
    | PLANAR VIEWED_NAME vector '[' sums ']' { $$ = NODE(SYN_ACCESS, @$, $2, $3, $5, $1); }
    ;

call: NAME '(' arguments ')' { $$ = $3; $$->kind = SYN_CALL; $$->text = $1->text; $$->span = @$; };

arguments
    : argument { $$ = NODE(SYN_LIST, @$, NULL, $1); }
    | arguments ',' argument { $$ = append(scanner, $1, $3); }
    ;

argument: expr | vector | symbol { $$ = LEAF(SYN_SYMBOL, $1); };
symbol: '+' | '-' | scaling | relation | AND | OR | ':';
vector: '<' sums '>' { $$ = $2; $$->kind = SYN_VECTOR; $$->span = @$; };
sums: %empty { $$ = EMPTY(SYN_LIST, @$); } | some_sums;

some_sums
    : sum { $$ = NODE(SYN_LIST, @$, NULL, $1); }
    | some_sums ',' sum { $$ = append(scanner, $1, $3); }
    ;

%%

static Syntax *append(IrScanner *scanner, Syntax *list, const Syntax *part)
{
    PUSH(scanner->arena, list->parts, part);
    if (part && part->depth >= list->depth)
        list->depth = part->depth + 1;
    return list;
}

static Syntax *node(IrScanner *scanner, SyntaxKind kind, Span span, const Syntax *head,
                    Syntax *const *parts, int count)
{
    Syntax *made = NEW(scanner->arena, Syntax);
    *made = (Syntax){.kind = kind, .span = span, .text = head ? head->text : ""};
    for (int k = 0; k < count; k++)
        append(scanner, made, parts[k]);
    return made;
}

static int yylex(Syntax **value, Span *span, IrScanner *scanner)
{
    const int token = ir_scanner_next(scanner);
    *span = scanner->span;
    *value = EMPTY(SYN_NAME, *span);
    (*value)->text = span_text(scanner->arena, *span);
    return token;
}

/* Called only when the parser's stack is full. */
static void yyerror(const Span *span, IrScanner *scanner, const char *cause)
{
    diag_error(scanner->diag, *span, "this is nested too deep (%s)", cause);
}

static bool allows(const yysymbol_kind_t *allowed, int count, yysymbol_kind_t kind)
{
    for (int k = 0; k < count; k++)
        if (allowed[k] == kind)
            return true;
    return false;
}

static bool is_operator(yysymbol_kind_t kind)
{
    const char *name = yysymbol_name(kind);
    return kind == YYSYMBOL_AND || kind == YYSYMBOL_OR || kind == YYSYMBOL_EQUALS ||
           (name[0] == '\'' && strchr("+-*/^<>", name[1]));
}

static const char *token_text(Arena *arena, yysymbol_kind_t kind, bool one_line)
{
    if (kind == YYSYMBOL_YYEOF || kind == YYSYMBOL_NEWLINE)
        return kind == YYSYMBOL_NEWLINE || one_line ? "the end of the line" : "the end of the file";
    const char *name = yysymbol_name(kind);
    return name[0] == '\'' ? name : arena_printf(arena, "a %s", name);
}

/* Where an operand has just ended, the operators go without saying. */
static const char *expected_text(Arena *arena, const yypcontext_t *context, bool one_line)
{
    yysymbol_kind_t allowed[YYNTOKENS];
    const int count = yypcontext_expected_tokens(context, allowed, YYNTOKENS);
    if (allows(allowed, count, YYSYMBOL_FOR))
        return "a statement or 'end'";
    if (allows(allowed, count, YYSYMBOL_NUMBER))
        return "an expression";
    bool after_operand = false;
    for (int k = 0; k < count; k++)
        after_operand |= strcmp(yysymbol_name(allowed[k]), "'*'") == 0;
    LIST(const char *) choices = {0};
    for (int k = 0; k < count; k++)
        if (!after_operand || (!is_operator(allowed[k]) && yysymbol_name(allowed[k])[1] != '('))
            PUSH(arena, choices, token_text(arena, allowed[k], one_line));
    return alternatives_text(arena, choices.items, choices.count);
}

static int yyreport_syntax_error(const yypcontext_t *context, IrScanner *scanner)
{
    Arena *arena = scanner->arena;
    const yysymbol_kind_t found = yypcontext_token(context);
    const Span span = *yypcontext_location(context);
    const char *text = span.source->text + span.start;
    if (found == YYSYMBOL_YYUNDEF) {
        diag_error(scanner->diag, span, "unexpected %s", character_description(arena, text));
        if (strchr("%&|!~\"", *text))
            diag_hint(scanner->diag, "%s",
                      *text == '%'   ? "a comment starts with #"
                      : *text == '"' ? "a string ends on the line where it starts"
                                     : "conditions are built with and, or and not()");
        return 0;
    }
    diag_error(scanner->diag, span, "expected %s, but found %s",
               expected_text(arena, context, scanner->goal != IR_A_PROGRAM),
               found == YYSYMBOL_YYEOF || found == YYSYMBOL_NEWLINE
                   ? token_text(arena, found, scanner->goal != IR_A_PROGRAM)
                   : arena_printf(arena, "'%.40s'", span_text(arena, span)));
    if (*text == '[' && scanner->goal != IR_A_STEP)
        diag_hint(scanner->diag, "an element is written with its array's shape, as in x<n>[i]");
    return 0;
}

static bool parse(IrScanner *scanner, Span span)
{
    ir_scanner_open(scanner, span);
    const bool parsed = yyparse(scanner) == 0;
    ir_scanner_close(scanner);
    return parsed;
}

static const Syntax *tree_of(Arena *arena, Diag *diag, Span span, int goal)
{
    IrScanner scanner = {.arena = arena, .diag = diag, .goal = goal};
    if (!parse(&scanner, span))
        return NULL;
    if (scanner.result->depth <= MAX_DEPTH)
        return scanner.result;
    diag_error(diag, scanner.result->span, "this is nested more than %d deep", MAX_DEPTH);
    return NULL;
}

const Syntax *parse_ir_program(Arena *arena, Diag *diag, Span span)
{
    return tree_of(arena, diag, span, IR_A_PROGRAM);
}

const Syntax *parse_ir_step(Arena *arena, Diag *diag, Span span)
{
    return tree_of(arena, diag, span, IR_A_STEP);
}

bool check_ir_line(Arena *arena, Diag *diag, Span line)
{
    return parse(&(IrScanner){.arena = arena, .diag = diag, .goal = IR_A_LINE}, line);
}
