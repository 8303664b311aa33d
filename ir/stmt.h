/* Statements and programs: one form for the array IR, the DNF and the ONF. Statements are
 * immutable, so a rewrite that is refused leaves its program as it was. */
#ifndef MOAC_IR_STMT_H
#define MOAC_IR_STMT_H

#include "ir/placement.h"
#include "ir/tensor.h"
#include "support/source.h"

typedef struct Stmt Stmt;

/* What a statement binds or declares is in scope for the rest of its block. */
typedef LIST(const Stmt *) Block;

typedef enum {
    LOOP_SERIAL,
    LOOP_LANES,   /* 2^lane_bits iterations in lockstep, of lets and stores only */
    LOOP_THREADS, /* the iterations run in any order, or at once; a barrier follows */
    LOOP_RANKS,   /* the ranks take blocks of iterations, which touch only per-rank arrays */
    LOOP_WHILE,   /* serial, from 0 by 1; it ends early at a turn before which the proviso fails */
} LoopKind;

/* The names of moa_status values. */
typedef enum {
    FAIL_SIZE,     /* the spec rejects these sizes */
    FAIL_OPTION,   /* a setting is illegal for these sizes */
    FAIL_ARGUMENT, /* an argument is not the value that -D fixed */
    FAIL_INDEX,    /* an index or extent that depends on the data is not whole, or out of range */
    FAIL_ASSERT,   /* the spec's own assert or error, on the data */
    FAIL_RANGE,    /* as FAIL_SIZE, but by a bad index and not by the spec's intent */
    FAIL_DEPTH,    /* more than MAX_NESTED_CALLS nested calls */
} Failure;

enum { MAX_NESTED_CALLS = 500 };

typedef enum {
    ST_DECLARE, /* `size` unset elements: an int, known in create unless the array is dynamic */
    ST_LET,     /* the value is widened to the variable's type */
    ST_CHOOSE,  /* var = wish, clamped to [low, high]. Rules rely on the range alone. */
    ST_STORE,   /* the value is widened to the array's type */
    ST_ASSIGN,  /* array IR only: the whole value is read, then stored in row-major order */
    ST_FOR,     /* index = start + step * k, for 0 <= k < count; the count may be negative */
    ST_IF,
    /* Ends the call unless the condition holds. If the condition and all the loops and ifs around
     * it are known in create, create makes the check, before it allocates, and run does not. */
    ST_CHECK,
    /* Create runs the body, which fills a table declared just before, and run skips it. The loops
     * and ifs around it are known in create, and each loop is over ranks or as in ir/setups.h. */
    ST_SETUP,
    /* Copies elements of an array of `size` between placements. The arrays differ, copies are never
     * the source, and no per-rank array is whole. Sections move only to or from a whole array, and
     * those that move to one do not overlap. As the last statement of a loop on ranks it moves
     * just that iteration's piece, to an array that the loop does not otherwise use. */
    ST_MOVE,
    /* Gives a dynamic array `size` elements, in the fields of `declare`. Those that it had stay,
     * and new ones are unset. */
    ST_RESIZE,
    /* Runs a function on these arrays. An output is distinct from every other operand, and is
     * dynamic exactly if its parameter is. */
    ST_CALL,
    /* No effect: a vector's worth of elements from `offset` on is wanted soon. They need not exist.
     */
    ST_PREFETCH,
    /* No effect: from here on, no element of the argument `under` is read once that of the result
     * `array` is written, and none is written yet. So a caller's array may serve as both. */
    ST_OVERLAY,
} StmtKind;

/* What a digest sums up; see ir/digest.h. */
typedef enum { USE_READ, USE_WRITE, USE_MENTION, USE_BINDING, USE_KIND, USE_COUNT } Use;

/* What has been worked out about a statement. Steps share the statements that they leave alone, so
 * this spares each of them a walk over the whole program. */
typedef struct {
    const Stmt *owner;           /* another statement, in a copy that may have been changed */
    uint64_t digests[USE_COUNT]; /* 0 until it is asked for */
    const void *simple_under;    /* facts under which simplifying leaves it as it is */
    int holders;                 /* how many blocks of the census have it */
    bool is_tidy;                /* nothing in its blocks is idle, unless an array goes unread */
} Notes;

struct Stmt {
    StmtKind kind;
    Span span; /* survives rewriting, so that late messages point at the spec */
    union {
        struct {
            const Array *array;
            const Expr *size;
            Home home; /* of a spread array */
        } declare;
        struct {
            const Var *var;
            const Expr *value;
        } let;
        struct {
            const Var *var;
            const Expr *wish;
            const Poly *low, *high;
            const Var *original; /* in a copy, the variable that the step named; or null */
        } choose;
        struct {
            const Ref *ref;
            const Expr *value;
        } store;
        struct {
            const Tensor *target; /* TN_ARRAY, or TN_INDEX of one */
            const Tensor *value;  /* of the target's shape */
        } assign;
        struct {
            const Var *index;
            const Poly *start, *step, *count;
            LoopKind kind;
            Block body;
            const Expr *proviso; /* of LOOP_WHILE alone: a bool that does not mention the index */
        } loop;
        struct {
            const Expr *condition;
            Block then, otherwise;
        } branch;
        struct {
            const Expr *condition;
            Failure failure;
            const char *message; /* what must hold, in words; it may quote the spec */
        } check;
        Block setup;
        struct {
            Placement to, from;
            const Poly *size, *pieces;
            /* From its declaration on, the per-rank side may lie within the whole one. */
            bool in_place;
        } move;
        struct {
            const char *function;
            Arrays inputs, outputs;
        } call;
        struct {
            const Array *array, *under;
            const Poly *offset;
        } hint;
    };
    Notes notes;
};

/* An argument or a result. */
typedef struct {
    const char *name; /* in the spec; an argument and a result may share one */
    Type type;
    /* Over the sizes, and for a result also what the body's outermost block binds in create. */
    Vector shape;       /* rank 0 for a scalar; otherwise the spec's extents in reverse */
    const Array *array; /* an array argument, which is never written, or any result */
    const Var *var;     /* a scalar argument; for one declared `size`, it is among the sizes too */
    /* Only for a result that is handed over, as its shape depends on the data: `shape.rank` ints in
     * MATLAB's order, which the body fills. `array` is then dynamic and starts empty, and the
     * extents in `shape` are 0 and mean nothing. */
    const Array *extents;
    bool is_text; /* its ints are chars in C */
    Home home;    /* of a spread array */
} Port;

/* What recursion needs; all other calls are inlined. The body sees only the parameters, which are
 * passed by reference, and what it declares, which each activation has for itself. All of it
 * happens in run, and it never writes an input. */
typedef struct {
    const char *name;
    Arrays inputs, outputs;
    Block body;
} Function;

/* The spec's name for a size or index expression, for printers to use where it fits. */
typedef struct {
    const char *name;
    const Poly *value;
} Alias;

typedef struct {
    Ir *ir;
    const char *name;
    Span span;
    LIST(const Var *) sizes; /* in the order first named; each is at least 0 */
    LIST(Port) arguments;
    LIST(Port) results;
    LIST(Alias) aliases;
    LIST(Function) functions;
    Block body; /* it may assume that no result overlaps an argument */
} Program;

const Stmt *stmt_copy(Ir *ir, const Stmt *stmt);
Notes *stmt_notes(const Stmt *stmt); /* null unless stmt_copy made it */
const Stmt *stmt_declare(Span span, const Array *array, const Expr *size);
const Stmt *stmt_resize(Span span, const Array *array, const Expr *size);
const Stmt *stmt_let(Span span, const Var *var, const Expr *value);
const Stmt *stmt_store(Span span, const Ref *ref, const Expr *value);
const Stmt *stmt_assign(Span span, const Tensor *target, const Tensor *value);
const Stmt *stmt_for(Span span, const Var *index, const Poly *count, Block body); /* from 0 by 1 */
const Stmt *stmt_while(Span span, const Var *index, const Poly *count, const Expr *proviso,
                       Block body);
const Stmt *stmt_call(Ir *ir, Span span, const char *name, Arrays inputs, Arrays outputs);
const Stmt *stmt_if(Span span, const Expr *condition, Block then, Block otherwise);
const Stmt *stmt_check(Span span, const Expr *condition, Failure failure, const char *message);

const Stmt *stmt_move(Span span, Placement to, Placement from, const Poly *size,
                      const Poly *pieces);

/* Whether a move may take elements from one rank to another. */
bool is_exchange(const Stmt *move);

/* The move, in place, that lends storage to a per-rank array; or null. */
const Stmt *loan_in(Block block, const Array *array);

/* The side of such a move that is the whole array. */
const Placement *lender_of(const Stmt *move);

/* The move that ends a loop on ranks, or null. */
const Stmt *overlapped_move(const Stmt *loop);

/* The Home of each spread array. */
Table spread_homes(Arena *arena, const Program *program);

/* By MATLAB's axes, which go on with ones. */
const Poly *port_extent(Ir *ir, const Port *port, int axis);

/* The axis, in MATLAB's order, along which an array is dealt to ranks. */
int port_shared_axis(const Port *port);

/* The blocks directly inside a statement: returns how many. */
int stmt_blocks(const Stmt *stmt, Block inner[2]);
const Stmt *stmt_with_blocks(Ir *ir, const Stmt *stmt, const Block inner[2]);

/* The variable that a let, a choice or a loop binds, or null. */
const Var *stmt_bound_var(const Stmt *stmt);

bool stmt_is_hint(const Stmt *stmt);

/* The same for a choice and for all copies of it. */
const Var *choice_origin(const Stmt *choice);

bool stmt_is_while(const Stmt *stmt);
bool stmt_is_dealt(const Stmt *stmt); /* a loop on lanes, threads or ranks */

/* When a loop's turns are known. */
Time loop_time(const Stmt *loop);

/* Whether only run knows a loop's turns, or the value of any other statement's expression. */
bool is_decided_in_run(const Stmt *stmt);

Block block_of(Ir *ir, const Stmt *only);
Block block_slice(Block block, int from, int to); /* shares the items: do not push to it */
void block_extend(Ir *ir, Block *block, Block more);

/* With `middle` in place of the statements from `from` up to `to`. Do not push to it either. */
Block block_spliced(Ir *ir, Block block, int from, int to, Block middle);

/* A block that is put together from an older one, and shares its items until the two differ. */
typedef struct {
    Ir *ir;
    Block old, block;
} BlockEdit;
void edit_append(BlockEdit *edit, const Stmt *stmt);

/* How many statements the two have in common at their start, and at their end. */
int common_start(Block a, Block b);
int common_end(Block a, Block b);
bool are_same_block(Block a, Block b);

/* The place of a variable among the sizes, or NO_SIZE. */
enum { NO_SIZE = -1 };
int place_of_size(const Program *program, const Var *var);

const Function *program_function(const Program *program, const char *name); /* or null */
bool is_in_a_result_shape(const Program *program, const Var *var);
bool is_in_an_argument_shape(const Program *program, const Var *var);

#endif
