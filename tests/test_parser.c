#include <string.h>

#include "parser/parse.h"
#include "tests/support/suite.h"

static Arena *arena;
static Diag diag;
static Text out;

static void set_up(void)
{
    arena = arena_create();
    diag = diag_new(arena);
    out = text_new(arena);
}

static void tear_down(void)
{
    arena_destroy(arena);
}

/* Trees are shown as MATLAB, with every operation in parentheses and every body in braces. */

static void show_expr(const AstExpr *expr);

static void show(const char *before, const AstExpr *expr, const char *after)
{
    text_append(&out, before);
    show_expr(expr);
    text_append(&out, after);
}

static void show_list(const char *before, AstExprs list, const char *after)
{
    text_append(&out, before);
    for (int k = 0; k < list.count; k++)
        show(k > 0 ? "," : "", list.items[k], "");
    text_append(&out, after);
}

static void show_names(const char *before, AstNames names, const char *after)
{
    text_append(&out, before);
    for (int k = 0; k < names.count; k++)
        text_printf(&out, "%s%s", k > 0 ? "," : "", names.items[k].text);
    text_append(&out, after);
}

static void show_rows(const char *before, AstRows rows, const char *after)
{
    text_append(&out, before);
    for (int k = 0; k < rows.count; k++)
        show_list(k > 0 ? ";" : "", rows.items[k], "");
    text_append(&out, after);
}

static void show_unary(AstOperator op, const AstExpr *operand)
{
    bool postfix = op == AST_OP_TRANSPOSE || op == AST_OP_CONJUGATE_TRANSPOSE;
    text_append(&out, "(");
    show(postfix ? "" : ast_operator_text(op), operand, postfix ? ast_operator_text(op) : "");
    text_append(&out, ")");
}

static void show_expr(const AstExpr *expr)
{
    switch (expr->kind) {
    case AST_NUMBER:
        text_printf(&out, "%g%s", expr->number.value, expr->number.imaginary ? "i" : "");
        break;
    case AST_STRING:
        text_printf(&out, expr->string.double_quoted ? "\"%s\"" : "'%s'", expr->string.chars);
        break;
    case AST_NAME:
    case AST_HANDLE:
        text_printf(&out, "%s%s", expr->kind == AST_HANDLE ? "@" : "", expr->name);
        break;
    case AST_COLON:
    case AST_END:
    case AST_TILDE:
        text_printf(&out, "<%s>", span_text(arena, expr->span));
        break;
    case AST_UNARY:
        show_unary(expr->unary.op, expr->unary.operand);
        break;
    case AST_BINARY:
        show("(", expr->binary.left, " ");
        text_append(&out, ast_operator_text(expr->binary.op));
        show(" ", expr->binary.right, ")");
        break;
    case AST_RANGE:
        show("(", expr->range.first, ":");
        if (expr->range.step)
            show("", expr->range.step, ":");
        show("", expr->range.last, ")");
        break;
    case AST_INDEX:
    case AST_DYNAMIC_FIELD:
        show("", expr->index.base, expr->kind == AST_INDEX ? "" : ".");
        show_list("(", expr->index.args, ")");
        break;
    case AST_CELL_INDEX:
        show_expr(expr->index.base);
        show_list("{", expr->index.args, "}");
        break;
    case AST_FIELD:
        show("", expr->field.base, ".");
        text_append(&out, expr->field.name.text);
        break;
    case AST_MATRIX:
        show_rows("[", expr->rows, "]");
        break;
    case AST_CELL:
        show_rows("{", expr->rows, "}");
        break;
    case AST_LAMBDA:
        show_names("(@(", expr->lambda.parameters, ")");
        show("", expr->lambda.body, ")");
        break;
    }
}

static void show_stmt(const AstStmt *stmt);

static void show_block(const char *before, AstBlock block)
{
    text_printf(&out, "%s{", before);
    for (int k = 0; k < block.count; k++) {
        text_append(&out, k > 0 ? "; " : "");
        show_stmt(block.items[k]);
    }
    text_append(&out, "}");
}

static void show_choice(const AstStmt *stmt)
{
    if (stmt->kind == AST_SWITCH)
        show("switch ", stmt->choice.subject, " ");
    for (int k = 0; k < stmt->choice.clauses.count; k++) {
        show("when ", stmt->choice.clauses.items[k].test, "");
        show_block("", stmt->choice.clauses.items[k].body);
    }
    show_block("else", stmt->choice.otherwise);
}

static void show_variables(const AstStmt *stmt)
{
    text_append(&out, stmt->kind == AST_GLOBAL ? "global" : "persistent");
    for (int k = 0; k < stmt->variables.names.count; k++) {
        text_printf(&out, " %s", stmt->variables.names.items[k].text);
        if (stmt->variables.values.items[k])
            show("=", stmt->variables.values.items[k], "");
    }
}

static void show_stmt(const AstStmt *stmt)
{
    switch (stmt->kind) {
    case AST_EXPRESSION:
        show_expr(stmt->expression);
        break;
    case AST_ASSIGN:
        show_list("", stmt->assign.targets, "=");
        show_expr(stmt->assign.value);
        break;
    case AST_IF:
    case AST_SWITCH:
        show_choice(stmt);
        break;
    case AST_FOR:
        text_printf(&out, "for %s=", stmt->for_loop.variable.text);
        show_expr(stmt->for_loop.values);
        show_block("", stmt->for_loop.body);
        break;
    case AST_WHILE:
    case AST_DO_UNTIL:
        show(stmt->kind == AST_WHILE ? "while " : "until ", stmt->loop.condition, "");
        show_block("", stmt->loop.body);
        break;
    case AST_BREAK:
        text_append(&out, "break");
        break;
    case AST_CONTINUE:
        text_append(&out, "continue");
        break;
    case AST_RETURN:
        text_append(&out, "return");
        break;
    case AST_TRY:
    case AST_UNWIND_PROTECT:
        show_block(stmt->kind == AST_TRY ? "try" : "protect", stmt->guarded.body);
        show_block("", stmt->guarded.handler);
        break;
    case AST_GLOBAL:
    case AST_PERSISTENT:
        show_variables(stmt);
        break;
    }
}

static void show_declaration(const AstDeclaration *declaration)
{
    static const char *const types[] = {"real", "complex", "int", "logical", "char", "size"};
    text_printf(&out, "<%s%s %s", declaration->is_result ? "result " : "", declaration->name.text,
                types[declaration->type]);
    for (int k = 0; k < declaration->extents.count; k++) {
        AstExtent extent = declaration->extents.items[k];
        if (extent.name)
            text_printf(&out, " %s", extent.name);
        else
            text_printf(&out, " %lld", (long long)extent.value);
    }
    text_append(&out, ">");
}

static void show_function(const AstFunction *function)
{
    show_names("[", function->results, "]");
    text_append(&out, function->name.text);
    show_names("(", function->parameters, ")");
    for (int k = 0; k < function->declarations.count; k++)
        show_declaration(&function->declarations.items[k]);
    show_block("", function->body);
}

static const AstFile *parse(const char *text)
{
    return parse_file(arena, &diag, source_from_text(arena, "f.m", text));
}

static const AstFile *parse_valid(const char *text)
{
    const AstFile *file = parse(text);
    ck_assert_str_eq(diag.log.chars, "");
    return file;
}

static AstBlock parse_body(const char *body)
{
    return parse_valid(arena_printf(arena, "function f\n%s", body))->functions.items[0].body;
}

typedef struct {
    const char *text, *expected;
} Case;

static const Case expressions[] = {
    /* Blanks in brackets */
    {"[a -b]", "[a,(-b)]"},
    {"[a +b]", "[a,(+b)]"},
    {"[a - b, a-b, a- b, (a -b)]", "[(a - b),(a - b),(a - b),(a - b)]"},
    {"[a - -b]", "[(a - (-b))]"},
    {"[x (2) x(2) x(a -4)]", "[x,2,x(2),x((a - 4))]"},
    {"[a ~b ! c]", "[a,(~b),(~c)]"},
    {"[a ~=b]", "[(a ~= b)]"},
    {"[a .5 .^2 :3]", "[a,((0.5 .^ 2):3)]"},
    {"[1 2\n3 4;\n\n5 6,;]", "[1,2;3,4;5,6]"},
    {"[1 % one\n2]", "[1;2]"},
    {"[[] [;] [,1]]", "[[],[],[1]]"},
    {"{x {1} x{a -1}}", "{x,{1},x{(a - 1)}}"},
    {"{@(x) x +1, a -1; @sin @cos}", "{(@(x)(x + 1)),a,(-1);@sin,@cos}"},
    /* Quotes */
    {"[a' b']", "[(a'),(b')]"},
    {"[a ' b']", "[a,' b']"},
    {"[a .' x(1 ')]", "[(a.'),x((1'))]"},
    {"a '", "(a')"},
    {"'it''s % \"\\n'", "'it's % \"\\n'"},
    {"''", "''"},
    {"\"a\"\"b\\\"\\t\\x41\\101\\\\'\\\nc\"", "\"a\"b\"\tAA\\'c\""},
    {"z''.'", "(((z')').')"},
    {"z.^2'", "((z .^ 2)')"},
    {"z'(1)", "(z')(1)"},
    {"@() 'a'", "(@()'a')"},
    /* Numbers */
    {"1./x", "(1 ./ x)"},
    {"[1.^x 1.*x 1.\\x 1.']", "[(1 .^ x),(1 .* x),(1 .\\ x),(1.')]"},
    {"1..^2", "(1 .^ 2)"},
    {"[1.e1 1d2 .5 1E-2 1_000 2. 1e999]", "[10,100,0.5,0.01,1000,2,inf]"},
    {"1/2i + 1e2J'", "((1 / 2i) + (100i'))"},
    /* Precedence */
    {"2^-1", "(2 ^ (-1))"},
    {"-2^2", "(-(2 ^ 2))"},
    {"2^3**2", "((2 ^ 3) ^ 2)"},
    {"2^-3^2", "((2 ^ (-3)) ^ 2)"},
    {"2^-x(1)'", "((2 ^ (-x(1)))')"},
    {"-a*b - c/d\\e", "(((-a) * b) - ((c / d) \\ e))"},
    {"-1:2+3", "((-1):(2 + 3))"},
    {"1:2:3'", "(1:2:(3'))"},
    {"(1:2):3", "((1:2):3)"},
    {"!a == 1:2 != b", "(((~a) == (1:2)) ~= b)"},
    {"a || b && c | d & e <= f", "(a || (b && (c | (d & (e <= f)))))"},
    /* Indices, fields and handles */
    {"x(end-1, :)", "x((<end> - 1),<:>)"},
    {"x([1 end end'])", "x([1,<end>,(<end>')])"},
    {"x(min(end, 2))()", "x(min(<end>,2))()"},
    {"c{end}.end.(k)", "c{<end>}.end.(k)"},
    {"moa.psi (i, A)", "moa.psi(i,A)"},
    {"f(@moa.take, @(~, y) y + 1)", "f(@moa.take,(@(~,y)(y + 1)))"},
    /* Continuations */
    {"[1 ... 'rest\n-2]", "[1,(-2)]"},
    {"[a...\r\nb]", "[a,b]"},
    {"1 + ...\n  % remark\n2", "(1 + 2)"},
    {"f(1, % remark\n2\n-3)", "f(1,(2 - 3))"},
};

START_TEST(an_expression_has_its_tree)
{
    AstBlock body = parse_body(arena_printf(arena, "y = %s;", expressions[_i].text));
    ck_assert_int_eq(body.count, 1);
    show_expr(body.items[0]->assign.value);
    ck_assert_str_eq(out.chars, expressions[_i].expected);
}
END_TEST

static const Case bodies[] = {
    {"a = 1, b(2).c = 3;; f", "{a=1; b(2).c=3; f}"},
    {"[a, ~, b(1)] = f; [~] = g; [c d] = h", "{a,<~>,b(1)=f; <~>=g; c,d=h}"},
    {"a += 1; b(2) .*= c - d; k++; --k",
     "{a=(a + 1); b(2)=(b(2) .* (c - d)); k=(k + 1); k=(k - 1)}"},
    {"if a, b\nelseif c\nelse d, end", "{when a{b}when c{}else{d}}"},
    {"if a\nelse if b\nend\nend", "{when a{}else{when b{}else{}}}"},
    {"if (!a) break; endif", "{when (~a){break}else{}}"},
    {"if a b = x(end) else return end", "{when a{b=x(<end>)}else{return}}"},
    {"if (a) [b, c] = f; end", "{when a{b,c=f}else{}}"},
    {"for k = 1:3, continue, endfor", "{for k=(1:3){continue}}"},
    {"for (k = x) y = k; end\nparfor k = x\nend", "{for k=x{y=k}; for k=x{}}"},
    {"while a < 1 if b c; end endwhile", "{while (a < 1){when b{c}else{}}}"},
    {"do a--; until a < 1", "{until (a < 1){a=(a - 1)}}"},
    {"switch a\n\n case 'x'\n b\n case {1 2} c\n otherwise d\nendswitch",
     "{switch a when 'x'{b}when {1,2}{c}else{d}}"},
    {"try, a, catch, b, end_try_catch", "{try{a}{b}}"},
    {"unwind_protect\na\nunwind_protect_cleanup\nb\nend_unwind_protect", "{protect{a}{b}}"},
    {"global a b\npersistent c = 1 d", "{global a b; persistent c=1 d}"},
    {"pkg load signal; disp 'a b'", "{pkg('load','signal'); disp('a b')}"},
    {"a # b\nc % d\n% e\nf", "{a; c; f}"},
    {"a\n %{\n  #{\n%}\nb ' (\n %} \nc", "{a; c}"},
    {"%{ a line comment\na\n%}\nb", "{a; b}"},
    {"a; %{\nb\n%}\nc\n%{\n%}", "{a; c}"},
    {"a\r\n%{\r\nb\r\n%}\r\nc % d\r\ne\rf", "{a; c; e; f}"},
};

START_TEST(a_body_has_its_tree)
{
    show_block("", parse_body(bodies[_i].text));
    ck_assert_str_eq(out.chars, bodies[_i].expected);
}
END_TEST

static const Case files[] = {
    {"function f", "[]f(){}"},
    {"\xEF\xBB\xBF% é\r\nfunction y = f(x);\r\ny = x;\r\nend\r\n", "[y]f(x){y=x}"},
    {"function [a b, c] = f(~, x) a = 1; endfunction", "[a,b,c]f(~,x){a=1}"},
    {"function [] = f()\nend\n\nfunction g\nend", "[]f(){}[]g(){}"},
    {"function f\nif a\nend\nfunction g\nb", "[]f(){when a{}else{}}[]g(){b}"},
    {"function f\n%#moa x: complex(n, 2) % why\n  %#moa result y : real\r\n%#moa result: size",
     "[]f()<x complex n 2><result y real><result size>{}"},
    {"%#moa a: int\nfunction f\nend\n%#moa b: char(1)\nfunction g %#moa c: logical\nend",
     "[]f()<a int>{}[]g()<b char 1><c logical>{}"},
    {"function f\n%#moa a: int\nfunction g\n%#moa b: int", "[]f()<a int>{}[]g()<b int>{}"},
    {"function f\n%#moab\n% %#moa x\n%{\n%#moa x\n%}", "[]f(){}"},
};

START_TEST(a_file_has_its_tree)
{
    const AstFile *file = parse_valid(files[_i].text);
    for (int k = 0; k < file->functions.count; k++)
        show_function(&file->functions.items[k]);
    ck_assert_str_eq(out.chars, files[_i].expected);
}
END_TEST

START_TEST(spans_cover_their_text)
{
    const AstStmt *stmt = parse_body("y(1) = (a + b) .* 'it''s' ; % remark").items[0];
    const AstExpr *product = stmt->assign.value;
    ck_assert(span_spells(stmt->span, "y(1) = (a + b) .* 'it''s'"));
    ck_assert(span_spells(product->span, "(a + b) .* 'it''s'"));
    ck_assert(span_spells(product->binary.op_span, ".*"));
    ck_assert(span_spells(product->binary.left->span, "a + b"));
    ck_assert(span_spells(product->binary.right->span, "'it''s'"));
}
END_TEST

/* The log without its excerpts of source and without the file's name. */
static const char *messages(void)
{
    for (char *line = strtok(diag.log.chars, "\n"); line; line = strtok(NULL, "\n"))
        if (line[0] != ' ')
            text_printf(&out, "%s%s", out.length > 0 ? " | " : "",
                        strncmp(line, "f.m:", 4) == 0 ? line + 4 : line);
    return out.chars;
}

#define F "function f\n"
#define START_HINT " | hint: a spec is a function file, and starts like 'function y = f(x)'"
#define DECLARATION_HINT " | hint: a declaration looks like 'x: complex(n)' or 'result y: real'"

static const Case errors[] = {
    {"", "1:1: error: expected 'function', but found the end of the file" START_HINT},
    {"x = 1", "1:1: error: expected 'function', but found 'x'" START_HINT},
    {"function = f", "1:10: error: expected a name or '[', but found '='"},
    {"function f(a b)", "1:14: error: expected ',' or ')', but found 'b'"
                        " | 1:11: note: this '(' is still open"},
    {F "end\nend", "3:1: error: expected 'function' or the end of the file, but found 'end'"},
    {F "function g\nend\nend", "4:1: error: expected 'function' or the end of the file, but found "
                               "'end' | hint: nested functions are not supported"},
    {"function f(a = 1)",
     "1:14: error: expected ',' or ')', but found '=' | 1:11: note: this '(' is still open"
     " | hint: a default value goes in an `arguments` block"},
    {F "function g\nend",
     "1:10: error: function 'f' has no 'end', though 'g' has one"
     " | hint: close every function or none; nested functions are not supported"},
    {F "y = 1 +\n", "2:8: error: expected an expression, but found the end of the line"},
    {F "y = end", "2:5: error: expected an expression, but found 'end'"},
    {F "y = 1 2", "2:7: error: expected an operator or the end of the statement, but found '2'"},
    {F "y = 1)", "2:6: error: expected an operator or the end of the statement, but found ')'"},
    {F "y = (1 + 2;", "2:11: error: expected an operator or ')', but found ';'"
                      " | 2:5: note: this '(' is still open"},
    {F "y = x(1]", "2:8: error: expected an operator, ',' or ')', but found ']'"
                   " | 2:6: note: this '(' is still open"},
    {F "y = [1 2\nend", "3:1: error: expected ']', but found 'end'"
                        " | 2:5: note: this '[' is still open"},
    {F "if a\n  b\n", "3:4: error: expected 'end', but found the end of the file"
                      " | 2:1: note: this 'if' is still open"},
    {F "for k = 1\nendif", "3:1: error: expected 'end', but found 'endif'"
                           " | 2:1: note: this 'for' is still open"},
    {F "else", "2:1: error: expected a statement, but found 'else'"},
    {F "switch a\nb\nend", "3:1: error: expected 'case', but found 'b'"},
    {F "for k in x", "2:7: error: expected '=', but found 'in'"},
    {F "if a = 1", "2:6: error: expected an operator or the end of the statement, but found '='"
                   " | hint: an assignment is a statement of its own; '==' compares"},
    {F "y = a--b", "2:6: error: expected an operator or the end of the statement, but found '--'"
                   " | hint: '++' and '--' are statements; put a blank between two signs"},
    {F "a + b = 1", "2:1: error: only a variable, or a part of one, can be assigned to"},
    {F "[a; b] = f", "2:1: error: only a variable, or a part of one, can be assigned to"},
    {F "[a, b] += f", "2:1: error: only a variable, or a part of one, can be assigned to"},
    {F "[~, a] = [1, ~]",
     "2:14: error: a lone '~' can only stand for an ignored result, left of '='"},
    {F "y = 'it''s\n'", "2:5: error: this string has no closing quote"},
    {F "y = \"a\\\"", "2:5: error: this string has no closing quote"},
    {F "%{\n%{\n%}\n", "2:1: error: this block comment has no '%}'"},
    {F "y = 2x", "2:5: error: malformed number"},
    {F "y = 0x1F", "2:5: error: hexadecimal and binary numbers are not supported"},
    {F "y = 2 − 1", "2:7: error: unexpected typographic minus (U+2212): type -"},
    {F "y = \xff", "2:5: error: unexpected byte 0xFF: save the text as UTF-8"},
    {F "y = \x93", "2:5: error: unexpected curly quote (0x93 in Windows-1252): type \""},
    {F "y =\xA0x",
     "2:4: error: unexpected non-breaking space (0xA0 in Windows-1252): type a plain space"},
    {F "%#moa\xC2\xA0x: real",
     "2:6: error: unexpected non-breaking space (U+00A0): type a plain space" DECLARATION_HINT},
    {F "%#moa", "2:6: error: expected a name, but the declaration ends" DECLARATION_HINT},
    {F "%#moa x real", "2:9: error: expected ':', but found 'real'" DECLARATION_HINT},
    {F "%#moa x: double", "2:10: error: expected real, complex, int, logical, char or size,"
                          " but found 'double'" DECLARATION_HINT},
    {F "%#moa x: real(-1)",
     "2:15: error: expected a name or a whole number, but found '-'" DECLARATION_HINT},
    {F "%#moa x: real(n\n",
     "2:16: error: expected ',' or ')', but the declaration ends" DECLARATION_HINT},
    {F "%#moa x: real(9223372036854775808)", "2:15: error: expected an extent below 2^63,"
                                             " but found '9223372036854775808'" DECLARATION_HINT},
    {F "%#moa x: real y",
     "2:15: error: expected the end of the declaration, but found 'y'" DECLARATION_HINT},
    {F "%#moa p: size(n)", "2:10: error: a size is a scalar, and has no extents"},
    {F "end\n%#moa x: real",
     "3:6: error: this declaration comes after the end of the last function"},
};

START_TEST(an_error_gives_its_place_and_cause)
{
    ck_assert_ptr_null(parse(errors[_i].text));
    ck_assert_msg(diag.errors == 1, "%s", diag.log.chars);
    const char *log = messages();
    ck_assert_str_eq(log, errors[_i].expected);
}
END_TEST

START_TEST(a_nul_does_not_end_the_file)
{
    static const char text[] = F "a\0+++";
    const Source source = {"f.m", text, sizeof text - 1};
    ck_assert_ptr_null(parse_file(arena, &diag, &source));
    ck_assert_str_eq(messages(),
                     "2:2: error: unexpected NUL byte: save the file as text in ASCII or UTF-8");
}
END_TEST

static const struct {
    const char *before, *after, *cause;
} nestings[] = {
    {"(", ")", "nested more than 256 deep"},
    {"if a\n", "\nend", "nested more than 256 deep"},
    {"", "+1", "more than 256 operations deep"},
    {"", "(1)", "more than 256 operations deep"},
    {"~", "", "nested too deeply"},
};

static const AstFile *parse_nested(int kind, int depth)
{
    Text text = text_new(arena);
    text_append(&text, F);
    for (int k = 0; k < depth; k++)
        text_append(&text, nestings[kind].before);
    text_append(&text, "x");
    for (int k = 0; k < depth; k++)
        text_append(&text, nestings[kind].after);
    return parse(text.chars);
}

START_TEST(depth_is_bounded)
{
    ck_assert_ptr_nonnull(parse_nested(_i, AST_MAX_DEPTH - 1));
    ck_assert_ptr_null(parse_nested(_i, AST_MAX_DEPTH));
    diag = diag_new(arena);
    ck_assert_ptr_null(parse_nested(_i, 200000));
    ck_assert_ptr_nonnull(strstr(diag.log.chars, nestings[_i].cause));
}
END_TEST

/* Whatever is cut off or left out, there is either a tree or exactly one error. */
START_TEST(damaged_text_gets_a_tree_or_an_error)
{
    const char *text = arena_printf(arena, F "%s", bodies[_i].text);
    for (int at = 0; text[at]; at++) {
        const char *tails[] = {"", text + at + 1};
        for (int k = 0; k < COUNT_OF(tails); k++) {
            diag = diag_new(arena);
            const AstFile *file = parse(arena_printf(arena, "%.*s%s", at, text, tails[k]));
            ck_assert_msg(diag.errors == (file ? 0 : 1), "%s", diag.log.chars);
        }
    }
}
END_TEST

START_TEST(an_option_declares_as_a_comment_does)
{
    show_declaration(
        parse_declaration(arena, &diag, source_from_text(arena, "-arg", "x:real(1,n)")));
    ck_assert_str_eq(out.chars, "<x real 1 n>");
    ck_assert_ptr_null(parse_declaration(arena, &diag, source_from_text(arena, "-arg", "x")));
    ck_assert_ptr_nonnull(strstr(diag.log.chars, "-arg:1:2: error: expected ':'"));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("parser");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, an_expression_has_its_tree, 0, COUNT_OF(expressions));
    tcase_add_loop_test(tests, a_body_has_its_tree, 0, COUNT_OF(bodies));
    tcase_add_loop_test(tests, a_file_has_its_tree, 0, COUNT_OF(files));
    tcase_add_test(tests, spans_cover_their_text);
    tcase_add_loop_test(tests, an_error_gives_its_place_and_cause, 0, COUNT_OF(errors));
    tcase_add_test(tests, a_nul_does_not_end_the_file);
    tcase_add_loop_test(tests, depth_is_bounded, 0, COUNT_OF(nestings));
    tcase_add_loop_test(tests, damaged_text_gets_a_tree_or_an_error, 0, COUNT_OF(bodies));
    tcase_add_test(tests, an_option_declares_as_a_comment_does);
    Suite *suite = suite_create("parser");
    suite_add_tcase(suite, tests);
    return suite;
}
