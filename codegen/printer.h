/* The state that the parts of the code generator share, and their ways to add lines. */
#ifndef MOAC_CODEGEN_PRINTER_H
#define MOAC_CODEGEN_PRINTER_H

#include "codegen/codegen.h"
#include "codegen/lives.h"
#include "codegen/names.h"
#include "codegen/wide_arrays.h"

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

/* The body is printed three times, as three functions. */
typedef enum {
    SLICE_MEASURE,  /* create, before it allocates: checks, kept values and sizes */
    SLICE_TABULATE, /* create, after it allocates: the bodies of setups */
    SLICE_COMPUTE,  /* run */
} Slice;

/* A name in C, and the line that declares it. */
typedef struct {
    const char *name;
    Line *line;
} Named;

typedef struct {
    Named c;
    Line *scope;             /* where values made from this one may be named; null for nowhere */
    bool nonnegative;        /* plainly so, with no proof needed */
    bool large;              /* it may be as large as a size, unlike a count of digits */
    bool is_index;           /* of a loop, and so far from overflow */
    bool constant;           /* the C compiler knows it */
    bool varying;            /* it differs from lane to lane */
    const Poly *unsaturated; /* its value, if that may be too large for it */
    Line *broadcast;         /* if only rank 0 computes it: the line that gives it to the others */
} Binding;

typedef struct {
    Named c;
    bool scalar;          /* a C variable, not a pointer */
    const char *text_of;  /* if its elements are chars: the address of its port in the plan */
    Named room, capacity; /* if it may be resized here */
} Storage;

/* Where the next line goes, and what is around it. */
typedef struct {
    Line *scope;
    Block block;
    int position; /* in the block */
    Table *uses;  /* of the block's arrays: see uses.h */
    bool looped;
    bool data_dependent; /* under a loop or an if that is known only in run */
    bool in_setup;
    const Stmt *rank_loop;
    Named turn;          /* which of the rank's pieces, counted from 0 */
    bool collective;     /* all ranks of an MPI program come here together */
    Line *verdict;       /* on rank 0 alone: the line at which the others hear of a failure */
    const Stmt *threads; /* the loop that runs in parallel */
    Named thread;        /* the number of the thread, from 0 */
    const Var *lane;
    const Atom *reversal; /* one that the lane loop computes just once, into `reversals` */
    Named reversals;
} Place;

typedef struct {
    Ir *ir;
    Arena *arena;
    const Program *program;
    const CodegenOptions *options;
    Slice slice;
    Place at;
    Lines needs; /* of the line that is being put together */
    Namer names, field_names;
    Table bindings, storage, fields;
    Table hoisted; /* the Named of each power and ratio, by its scope and its value */
    Line *plan_struct;
    Line *plan;      /* the function's parameter */
    Named depth;     /* of calls, inside a recursive function */
    Table functions; /* their names in C, by their own */
    Named status;    /* the function's variable */
    Table dealt;     /* the Dealt of each array that is dealt out */
    Table works;     /* estimated, of each loop on threads */
    const Lives *lives;
    Precision *precision;
    LIST(const char *) function_names; /* of all but the entry points */
    bool has_lanes, has_moves, has_rooms;
    bool may_narrow; /* create may measure again, for a version with fewer lanes */
} Printer;

const char *format(Printer *p, const char *pattern, ...) PRINTF_LIKE(2);
const char *c_type(Type type);

/* Whether the slice does the work that stands here. */
bool is_executing(const Printer *p);

/* The next line needs this one. */
void need(Printer *p, Line *line);
const char *use(Printer *p, Named named);
const char *use_plan(Printer *p);

/* Lines that are added in the middle of another go between these two. */
Lines suspend_line(Printer *p);
void resume_line(Printer *p, Lines needs);

/* The line is shown only if it is kept, or a kept line needs it. */
Line *add_line(Printer *p, const char *pattern, ...) PRINTF_LIKE(2);

/* A block joins its parent when it is left. So a line that is added to an outer scope in the
 * meantime comes before it. */
Place enter(Printer *p, const char *pattern, ...) PRINTF_LIKE(2);
Place enter_bare(Printer *p);
void enter_else(Printer *p);
Line *leave(Printer *p, Place outside);

/* Returns the line of the return. */
Line *add_return_if(Printer *p, const char *condition, const char *status);

/* The same for a failure in run, which rank 0 tells the others of if it is alone here. */
Line *add_failure_if(Printer *p, const char *condition, const char *status);

/* Returns the line that stands for the parameter. If nothing uses that, the C says so. */
Line *declare_parameter(Printer *p, const char *name);

/* Starts a function of the plan, with nothing bound but the settings, and ends it. */
Place enter_function(Printer *p, Slice slice, const char *head);
Line *leave_function(Printer *p, Place outside);

Named declare_constant(Printer *p, const char *type, const char *stem, const char *value);

/* A variable that starts as `initial`, and a line that changes it. They are kept together. */
Named declare_mutable(Printer *p, const char *type, const char *stem, const char *initial);
void changes(Printer *p, Named variable, Line *line);

/* A member of the plan, for a variable or an array. The first call makes it. */
Named field_for(Printer *p, const void *owner, const char *type, const char *stem);
const char *use_field(Printer *p, Named field);

Binding *bind_var(Printer *p, const Var *var, Named c);
const Binding *binding_for(Printer *p, const Var *var); /* null if there is none */
const char *use_var(Printer *p, const Var *var);

/* Whether the next line may use it. The binding may be null. */
bool is_open(const Binding *binding);
bool is_in_scope(Printer *p, const Poly *poly);

/* Whether the test holds for the binding of some variable that is mentioned. */
typedef bool BindingTest(const Binding *binding);
bool is_variable(const Binding *binding); /* not constant */
bool is_varying(const Binding *binding);
bool poly_any_binding(Printer *p, const Poly *poly, BindingTest *test);
bool expr_any_binding(Printer *p, const Expr *e, BindingTest *test);

void set_storage(Printer *p, const Array *array, Storage storage);
const Storage *storage_of(Printer *p, const Array *array);

#endif
