/* Searching and rebuilding expressions and statements. Only stmt_any looks at array IR. */
#ifndef MOAC_IR_WALK_H
#define MOAC_IR_WALK_H

#include "ir/names.h"

/* Each search goes from the outside in, and stops at the first test that returns true. */
typedef bool ExprTest(const Expr *e, void *context);
typedef bool StmtTest(const Stmt *stmt, void *context);
typedef bool PolyTest(const Poly *p, void *context);
typedef bool ArrayTest(const Array *array, void *context);

bool expr_any(const Expr *e, ExprTest *test, void *context);
bool expr_any_poly(const Expr *e, PolyTest *test, void *context);
bool stmt_any(Block block, StmtTest *test, void *context);
bool block_any_expr(Block block, ExprTest *test, void *context);
bool block_any_poly(Block block, PolyTest *test, void *context);
bool block_any_written(Block block, ArrayTest *test, void *context);
bool block_any_used(Block block, ArrayTest *test, void *context);

/* These leave out the statement's blocks. */
bool stmt_any_own_poly(const Stmt *stmt, PolyTest *test, void *context);
bool stmt_any_own_read(const Stmt *stmt, ArrayTest *test, void *context);
bool stmt_any_own_written(const Stmt *stmt, ArrayTest *test, void *context);

bool is_reduction(const Expr *e, void *unused);        /* an ExprTest */
bool is_declaration_of(const Stmt *stmt, void *array); /* a StmtTest */
bool expr_mentions(const Expr *e, const Var *var);
bool expr_reads(const Expr *e, const Array *array);
bool block_mentions(Block block, const Var *var);
bool block_reads(Block block, const Array *array);
bool block_writes(Block block, const Array *array);
bool block_uses(Block block, const Array *array);
bool block_decides(Block block, const Expr *e); /* a let or a store of it feeds the value */
bool block_has(Block block, StmtKind kind);
bool block_has_loop(Block block, LoopKind kind);
bool block_declares(Block block, const Array *array);
bool block_allocates(Block block);     /* it declares or resizes a dynamic array, or makes a call */
bool block_needs_scratch(Block block); /* it declares an array that is more than a scalar */

/* A statement's own expression, apart from its blocks, or null: there is at most one. */
const Expr *stmt_expr(const Stmt *stmt);

/* Hooks for rebuilding; any may be null. `before` may return a replacement, which is final. The
 * others get a node whose parts are rebuilt already. `ref` sees loads and stores alike. */
typedef struct {
    const Expr *(*before)(const Expr *e, void *context);
    const Expr *(*expr)(const Expr *e, void *context);
    const Ref *(*ref)(const Ref *ref, void *context);
    const Poly *(*poly)(const Poly *p, void *context);
    void *context;
} Mapper;

const Expr *map_expr(const Mapper *mapper, const Expr *e);
const Ref *map_ref(const Mapper *mapper, const Ref *ref);
const Stmt *map_stmt_head(Ir *ir, const Mapper *mapper, const Stmt *stmt); /* not its blocks */
Block map_block(Ir *ir, const Mapper *mapper, Block block);

const Expr *expr_substitute(const Expr *e, const Var *var, const Poly *value);
Block block_substitute(Block block, const Var *var, const Poly *value);

/* A copy in which all that the block binds or declares has a fresh name. */
Block block_clone(Names *names, Block block);

/* Puts one array for another in accesses, moves, calls and declarations. */
Block block_replace_array(Block block, const Array *old, const Array *replacement);

#endif
