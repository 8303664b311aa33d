/* The evaluator's state: variables, scopes and the way out. Private to verify/. */
#ifndef MOAC_VERIFY_MACHINE_H
#define MOAC_VERIFY_MACHINE_H

#include <setjmp.h>

#include "verify/eval.h"

enum { MAX_LANES = 1 << MAX_LANE_BITS, ROOT = -1 };

/* A value of all zero bytes is a structural zero. */
typedef struct {
    bool present;
    Type type;
    union {
        int64_t whole; /* an int or a bool */
        Shadowed real; /* or complex */
    };
} Value;

typedef struct {
    bool in_scope;
    bool per_lane;   /* bound in a lane loop; otherwise only the first value counts */
    bool run_time;   /* create does not know it */
    uint64_t change; /* the clock when it was last bound */
    Value values[MAX_LANES];
} Binding;

/* A loop over threads that is under way: the clock at its start, and at its iteration's. */
typedef struct Team Team;
struct Team {
    const Team *outer;
    uint64_t began, iteration_began;
    const Stmt *loop;
    int64_t iteration;
};

typedef struct {
    const void *node;
    void *state;
} NodeEntry;

/* What is known of the nodes at one depth of calls. */
typedef struct {
    NodeEntry *nodes;
    size_t count, capacity;
} Frame;

typedef struct Buffer Buffer;

typedef struct {
    Arena *arena; /* lives as long as the machine */
    Arena *lasting;
    Outcome outcome;
    jmp_buf way_out;
    Span span; /* of the current statement */

    const Program *program;
    Table homes; /* of its spread arrays, once an observer needs them */
    const Instance *instance;
    Arithmetic arithmetic;
    int64_t work;

    Frame *frames;
    int depth; /* of calls */
    Buffer *buffers;
    bool **scope; /* the flags to clear when blocks end */
    int scope_count, scope_capacity;

    uint64_t clock;
    uint64_t setup_began; /* the clock when the last setup began */
    bool in_setup;
    int64_t lanes;
    int64_t rank; /* the iteration of `rank_loop`, or ROOT outside one */
    const Stmt *rank_loop;
    const Team *team;
    uint64_t lane_loop; /* the clock when the current lane loop began, or 0 */
    int lane;
} Machine;

Machine *machine_create(Arena *lasting, const Program *program, const Instance *instance);
void machine_destroy(Machine *m);

/* These set the outcome and jump to `way_out`. */
_Noreturn void machine_trap(Machine *m, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void machine_refuse(Machine *m, Failure failure, const char *message);
_Noreturn void machine_give_up(Machine *m, const char *why);

/* Leaves by `way_out` once the work is past its limit. */
void machine_charge(Machine *m, int64_t work);

/* Tells the observer. */
void machine_computed(const Machine *m, const Value *value, bool kept);

/* Zeroed memory that a trap does not leak. */
void *machine_allocate(Machine *m, int64_t count, size_t item_bytes);
void machine_release(Machine *m, void *memory);

/* What the machine keeps about a node at this depth: zeroed at first, and it never moves. */
void *machine_state(Machine *m, const void *node, size_t bytes);

/* Goes one call deeper, where nothing is in scope. Decrementing `depth` goes back. */
void machine_descend(Machine *m);

/* Sets a flag until the scope is left, which goes back to an earlier `scope_count`. */
void scope_enter(Machine *m, bool *flag, const char *name);
void scope_leave(Machine *m, int count);

Binding *machine_binding(Machine *m, const Var *var);
Binding *binding_open(Machine *m, const Var *var);
void binding_set(Machine *m, Binding *binding, Value value);
Value variable_value(Machine *m, const Var *var);

Value value_int(int64_t whole);
Value value_bool(bool truth);
Shadowed value_number(const Machine *m, Value value);

/* Traps if that would lose anything. */
Value value_from_number(Machine *m, Shadowed number, Type type);
Value value_convert(Machine *m, Value value, Type type);

const char *extents_text(Arena *arena, const Extents *extents);
bool extents_equal(const Extents *a, const Extents *b);
int64_t extents_count(Machine *m, const Extents *shape);

#endif
