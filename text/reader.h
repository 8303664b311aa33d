/* Gives meaning to the syntax of IR files and steps. Private to this folder. */
#ifndef MOAC_TEXT_READER_H
#define MOAC_TEXT_READER_H

#include <setjmp.h>

#include "parser/ir_syntax.h"
#include "rewrite/site.h"
#include "rewrite/step.h"
#include "support/table.h"

typedef struct Meaning Meaning;
struct Meaning {
    const char *name;
    const Var *var; /* or else one of these three */
    const Array *array;
    const Poly *value;
    bool is_spoilt;
    const Meaning *earlier; /* in the scope */
    const Meaning *hidden;  /* what the name meant before */
};

typedef struct {
    Ir *ir;
    Diag *diag;
    int errors;
    jmp_buf *way_out;       /* of the innermost reader_try */
    const Syntax *latest;   /* takes the blame if one of moac's limits is met */
    const Program *program; /* as far as it is read, or as it stands before a step */
    Table meanings;         /* by name */
    const Meaning *scope, *last_setting;
} Reader;

/* reader.c: errors, and the small parts of syntax */

Reader *reader_new(Ir *ir, Diag *diag);

typedef void Read(Reader *r, const Syntax *syntax, void *out);

/* False if `read` gives up, and the scope is then as before. Tries may nest. */
bool reader_try(Reader *r, const Syntax *syntax, Read *read, void *out);

/* Both leave the innermost try; the first has no message, as an earlier error explains it. */
_Noreturn void reader_give_up(Reader *r);
_Noreturn void reader_fail(Reader *r, const Syntax *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

_Noreturn void fail_on_type(Reader *r, const Syntax *at, Type found, Type wanted);
void expect_arguments(Reader *r, const Syntax *call, int count);
void expect_rank(Reader *r, const Syntax *at, int rank); /* at most MAX_RANK */

bool spelt(const Syntax *syntax, const char *text);
const Syntax *part(const Syntax *syntax, int k);
Type read_type(Reader *r, const Syntax *syntax);

/* `syntax` is the word after `in`, or null. */
Time read_time(Reader *r, const Syntax *syntax, Time earliest);

/* Which of the words the node is. */
int read_word(Reader *r, const Syntax *syntax, const char *const *words, int count);

/* scope.c */

/* The name that the node's text stands for. */
const char *read_name(Reader *r, const Syntax *syntax);

void scope_add_var(Reader *r, const Var *var);
void scope_add_array(Reader *r, const Array *array);
void scope_add_settings(Reader *r);
void scope_add_alias(Reader *r, const char *name, const Poly *value); /* if the name is free */
void scope_add_spoilt(Reader *r, const Syntax *name);
void scope_return_to(Reader *r, const Meaning *outer); /* an earlier value of `r->scope` */

/* Null if the name has no meaning. Gives up if it is spoilt. */
const Meaning *scope_find(Reader *r, const Syntax *name);
bool means_a_size(const Meaning *meaning);

void spoil_if_unknown(Reader *r, const Syntax *name);
_Noreturn void fail_unknown_size(Reader *r, const Syntax *name);
const Array *read_array(Reader *r, const Syntax *name);

/* Each adds a name that must be free. The array has the type and flags of `kind`. */
const Var *scope_bind_var(Reader *r, const Syntax *name, Type type, Time time);
const Array *scope_bind_array(Reader *r, const Syntax *name, Array kind);

/* read_poly.c */
const Poly *read_poly(Reader *r, const Syntax *syntax);
bool looks_like_poly(Reader *r, const Syntax *syntax);
Vector read_vector(Reader *r, const Syntax *syntax);
int read_axis(Reader *r, const Syntax *syntax, int rank);

/* read_expr.c */
const Ref *read_ref(Reader *r, const Syntax *syntax);
const Expr *read_expr(Reader *r, const Syntax *syntax);
const Expr *read_typed(Reader *r, const Syntax *syntax, Type widest);
Op read_op(Reader *r, const Syntax *syntax, int operands);
Op read_reduction_op(Reader *r, const Syntax *syntax);
void check_operands(Reader *r, const Syntax *at, Op op, const Type *types);

/* read_tensor.c */
const Tensor *read_tensor(Reader *r, const Syntax *syntax);

/* read_move.c */
Home read_home(Reader *r, const Syntax *syntax); /* which may be null */
void read_move(Reader *r, const Syntax *syntax, Stmt *stmt);

/* read_stmt.c: goes on after a faulty statement, and leaves the names in scope. */
Block read_statements(Reader *r, const Syntax *list);

/* read_function.c */
void read_functions(Reader *r, const Syntax *functions, Program *program);
void read_invocation(Reader *r, const Syntax *syntax, Stmt *stmt);

/* read_program.c: of use only if `r->errors` stays 0. */
const Program *read_program(Reader *r, const Syntax *syntax);

/* read_step.c: the form is what can be checked without knowing the program. */
Step read_step_form(Reader *r, const Syntax *syntax);
Step read_step(Reader *r, const Syntax *syntax);

/* False if the step names no loops, or they make no run of statements. */
bool site_of_step(Site *site, const Program *program, const Step *step);

#endif
