/* The state of one lowering. */
#ifndef MOAC_LOWER_STATE_H
#define MOAC_LOWER_STATE_H

#include <setjmp.h>

#include "ir/facts.h"
#include "lower/lower.h"
#include "lower/mentions.h"

typedef struct Runs Runs;

typedef enum {
    CLASS_PLAIN, /* logical if the elements are bools, and otherwise double */
    CLASS_TEXT,
    CLASS_UNSURE, /* logical or char on some paths only, so good for arithmetic alone */
    CLASS_HANDLE,
    CLASS_UNSET, /* of a variable that has no value */
} Class;

typedef struct Closure Closure;

/* A MATLAB value. The tensor has rank 2 or more, and beyond that no leading extent of 1. */
typedef struct {
    const Tensor *tensor;
    const Expr *scalar; /* the only element, if every extent is the constant 1 */
    /* Its shape changed in a loop, and the tensor is a column of its elements. If the shape turns
     * out to be needed, this flag is set and the lowering starts again. */
    bool *shapeless;
    const Runs *fields; /* see lower/fields.h; the flag is then set already */
    Class class;
    const char *literal;    /* text that is known at compile time */
    const Closure *closure; /* of a handle */
    const Expr *is_set;     /* in a variable that is set on only some paths: whether it is */
    bool is_counter;        /* and where it is not, a loop over it may have made no rounds */
} Value;

typedef LIST(Value) Values;

typedef struct {
    const char *name;
    Value value;        /* without a tensor if the variable may not be read */
    const char *reason; /* why it may not */
    const Array *home;  /* where the enclosing loop carries it */
} Binding;

/* An array that may be overwritten here, once the live variables that read it are copied. */
typedef struct Writable {
    const Array *array;
    const Poly *size; /* null if it may be resized */
    const struct Writable *next;
} Writable;

/* A real value that is checked to be whole, and its int. */
typedef struct Conversion {
    const Expr *from;
    const Var *to;
    const struct Conversion *next;
} Conversion;

/* A subscript that was read with, and so is in range for as long as its variables stay. */
typedef struct Lookup {
    const AstExpr *subscript;
    const Poly *extent;
    const struct Scope *scope;
    const struct Lookup *next;
} Lookup;

/* What may still run: statements, more rounds of a loop, or the return from a function. */
typedef struct Future {
    AstBlock rest;
    const AstStmt *loop;
    AstNames results;
    const struct Future *then;
} Future;

typedef struct Unit Unit;

typedef struct {
    const AstFunction *function;
    const Unit *unit;
} Callee;

typedef struct Routine Routine;

typedef struct Frame {
    Callee callee;
    const struct Frame *caller;
    Span site;
    int nargin, nargout;
    const struct Scope *around; /* the scope around the call's own */
    Routine *routine;           /* if this is the body of one, and not inlined */
    bool is_real_wanted;        /* the caller drops the imaginary part of the result */
} Frame;

/* Nothing that a scope points at is ever changed, so a copy of it is a snapshot. */
typedef struct Scope {
    const struct Scope *outer; /* null in the program's outermost block */
    const Var *index;          /* with `count`, if the block is a loop's body */
    const Poly *count;
    bool may_stop; /* that loop may end early */
    int branch_depth;
    Block block;
    const Facts *facts;
    Time time; /* when it is known whether the block runs */
    NameMap bindings;
    NameMap unread; /* for an array, the bindings when it last had no live reader */
    const Writable *writable;
    const Conversion *conversions;
    const Lookup *lookups;
    const Frame *frame;
    const Future *future;       /* what follows the statement at hand */
    const Poly *end;            /* what `end` stands for */
    const AstExpr *real_wanted; /* a call whose imaginary part will be dropped */
} Scope;

typedef enum {
    POWER_UNLIKELY,
    POWER_SUSPECTED, /* worth a version for powers of two */
    POWER_REQUIRED,  /* the spec rejects everything else */
} Power;

typedef struct {
    const Var *var;
    const Poly *value; /* in this version: the variable, a constant, or 2^bits */
    const Var *bits;
    Power power;
    bool is_undeclared;
    bool is_long;                /* in the data that `moac run` has, it is at least 2 */
    int64_t least_bits;          /* the version for powers of two covers the sizes from 2^this on */
    const Expr *without_low_bit; /* the latest bitand(n, n-1) */
    const Poly *radix;           /* if not null, the value is radix^bits */
    const Expr *tested_digits;   /* what the spec itself requires to equal `bits` */
} Size;

typedef enum {
    OUTCOME_DONE,
    OUTCOME_REFUSED, /* a compile-time error */
    OUTCOME_FAILS,   /* the spec surely raises an error if it gets here */
    OUTCOME_RESTART, /* a size must be a power of two, or a shape is needed after all */
} Outcome;

typedef struct {
    Span span;
    const char *message, *hint;
    bool is_run_time_error; /* Octave would fail too, but only if it got there */
    Failure failure;
    bool is_outright; /* nothing that is known of sizes or values could mend it */
} Complaint;

typedef LIST(Complaint) Complaints;

typedef struct {
    Ir *ir;
    Arena *arena;
    Diag *diag;
    const LowerOptions *options;
    const Unit *spec;
    const AstFile *file; /* the spec's */
    Table units;
    Table warned;        /* the calls of `warning` that have been reported */
    Table shapes_needed; /* for each loop and variable, the flag of Value.shapeless */
    LIST(Routine *) routines;
    Program *program;
    Names names;
    LIST(Size) sizes;
    LIST(const char *) guessed; /* the arguments of which nothing tells the shape */
    bool tuned;            /* this version covers only some of the sizes that the spec accepts */
    bool signs_are_unsure; /* see confirm_sign */
    Table kinds;           /* of syntax nodes */
    Table kinds_of_calls;  /* of results, by function and kinds of arguments */
    int guessed_kinds;     /* how often a recursive or too deep call was given a guess */
    Table costs;           /* of tensors */
    Table agendas;         /* of long blocks; see lower/liveness.c */
    Table locals;          /* of functions */
    Scope scope;
    Span span; /* the construct at hand */
    int64_t effort_at_start;
    int call_depth, restarts;
    int branches; /* around the code at hand that turn a sure error into a check */
    jmp_buf *escape;
    Outcome outcome;
    Complaint complaint;
    Complaint limit_met;     /* has a message once the spec is refused, whatever else is tried */
    Complaints *passed_over; /* if not null, a statement that is refused is noted and skipped */
} Lowering;

/* lower/escape.c */

/* Runs the work. Unless that ends normally, the scope is then as it was before. */
typedef void Work(Lowering *lw, void *context);
Outcome attempt(Lowering *lw, Work *work, void *context);
_Noreturn void escape(Lowering *lw, Outcome outcome);

/* False if the spec surely raises an error in the work. Other outcomes pass through. */
bool survives(Lowering *lw, Work *work, void *context);

/* The same, where a shape or an index that is surely wrong counts as an error of the spec's. */
bool survives_at_run_time(Lowering *lw, Work *work, void *context);

/* These report at lw->span. */
_Noreturn void refuse(Lowering *lw, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void refuse_with_hint(Lowering *lw, const char *message, const char *hint);
_Noreturn void refuse_outright(Lowering *lw, const char *message);
_Noreturn void refuse_depth_of_branches(Lowering *lw, int limit);
_Noreturn void unsupported(Lowering *lw, const char *what);
_Noreturn void refuse_as_error(Lowering *lw, Failure failure, const char *message);
_Noreturn void spec_fails(Lowering *lw, const char *message);

/* Inlining and retries multiply work, so that it needs a limit. */
void count_step(Lowering *lw);

/* The spec's text, on one line. */
const char *quote(Lowering *lw, Span span);

/* lower/scope.c */

void emit(Lowering *lw, const Stmt *stmt);
const Expr *emit_let(Lowering *lw, const char *stem, Type type, const Expr *value);

const Scope *scope_snapshot(Lowering *lw);
const Var *fresh_index(Lowering *lw, const char *stem, const Poly *count);
int loop_depth(const Scope *scope);
void enter_loop(Lowering *lw, const Var *index, const Poly *count);
void enter_branch(Lowering *lw, const Expr *condition);
Scope leave_scope(Lowering *lw);

/* Leaves a loop's body, and emits the loop unless it is empty. */
void finish_loop(Lowering *lw);

/* Whether the expression has a variable that the block binds. */
bool mentions_bound(const Expr *e, Block block);

/* Whether the expression has no meaning after the block. */
bool depends_on_block(const Expr *e, Block block);

#endif
