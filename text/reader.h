/* The state of reading IR text: the names in scope, and the way out at the first error. */
#ifndef MOAC_TEXT_READER_H
#define MOAC_TEXT_READER_H

#include <setjmp.h>

#include "ir/stmt.h"
#include "parser/ir_syntax.h"

typedef struct {
    const char *name;
    const Var *var; /* or else one of these two */
    const Array *array;
    const Poly *value;
} Meaning;

typedef struct {
    Ir *ir;
    Diag *diag;
    jmp_buf way_out;
    LIST(Meaning) scope;    /* innermost last */
    const Program *program; /* as far as it is read; null in a schedule */
    const Syntax *latest;   /* takes the blame if one of moac's limits is met */
} Reader;

/* The settings are in scope from the start. The reader lives in the arena, out of longjmp's way. */
Reader *reader_new(Ir *ir, Diag *diag);

/* Runs `read`, and tells whether it ended without an error. */
bool reader_run(Reader *r, const Syntax *syntax,
                void (*read)(Reader *r, const Syntax *syntax, void *out), void *out);

_Noreturn void reader_fail(Reader *r, const Syntax *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

bool spelt(const Syntax *syntax, const char *text);

/* The name that the node's text stands for. */
const char *read_name(Reader *r, const Syntax *syntax);

void reader_add_var(Reader *r, const Var *var);
void reader_add_array(Reader *r, const Array *array);
const Meaning *reader_find(Reader *r, const Syntax *name); /* null if it has none */

_Noreturn void fail_unknown(Reader *r, const Syntax *name);

/* A new variable in scope, until the caller restores `scope.count`. */
const Var *read_binding(Reader *r, const Syntax *name, Type type, Time time);
const Array *read_array(Reader *r, const Syntax *name);

/* A new array in scope, with the type and flags of `kind`. */
const Array *bind_array(Reader *r, const Syntax *name, Array kind);

const Syntax *part(const Syntax *syntax, int k);
Type read_type(Reader *r, const Syntax *syntax);

/* `syntax` is the word after `in`, or null. */
Time read_time(Reader *r, const Syntax *syntax, Time earliest);

/* Which of the words the node is. */
int read_word(Reader *r, const Syntax *syntax, const char *const *words, int count);

/* Fails unless a call has this many arguments. */
void expect_arguments(Reader *r, const Syntax *call, int count);

const Poly *read_poly(Reader *r, const Syntax *syntax);
bool looks_like_poly(Reader *r, const Syntax *syntax);
Vector read_vector(Reader *r, const Syntax *syntax);

const Ref *read_ref(Reader *r, const Syntax *syntax);
const Expr *read_expr(Reader *r, const Syntax *syntax);
const Expr *read_typed(Reader *r, const Syntax *syntax, Type widest);
Op read_op(Reader *r, const Syntax *syntax, int operands);
Op read_reduction_op(Reader *r, const Syntax *syntax);
void check_operands(Reader *r, const Syntax *at, Op op, const Type *types);

const Tensor *read_tensor(Reader *r, const Syntax *syntax);

Home read_home(Reader *r, const Syntax *syntax); /* which may be null */
void read_move(Reader *r, const Syntax *syntax, Stmt *stmt);

Block read_block(Reader *r, const Syntax *list);

void read_functions(Reader *r, const Syntax *functions, Program *program);
void read_invocation(Reader *r, const Syntax *syntax, Stmt *stmt);

/* The span after a first line that reads `moac KIND VERSION`, blank lines and comments aside. */
bool read_heading(Diag *diag, const Source *source, const char *kind, int version, Span *rest);

/* The next line of a span that has more than a comment on it; the span then starts after that. */
bool next_line(Span *rest, Span *line);

#endif
