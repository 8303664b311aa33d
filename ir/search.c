/* The searches of ir/walk.h. */
#include "ir/digest.h"
#include "support/effort.h"

bool expr_any(const Expr *e, ExprTest *test, void *context)
{
    effort_spend(1);
    if (test(e, context))
        return true;
    for (int k = 0; e->kind == EX_OP && k < op_info(e->op.op)->operands; k++)
        if (expr_any(e->op.args[k], test, context))
            return true;
    return e->kind == EX_REDUCE && expr_any(e->reduce.body, test, context);
}

bool stmt_any(Block block, StmtTest *test, void *context)
{
    effort_spend(block.count);
    for (int k = 0; k < block.count; k++) {
        if (test(block.items[k], context))
            return true;
        Block inner[2];
        for (int b = 0, count = stmt_blocks(block.items[k], inner); b < count; b++)
            if (stmt_any(inner[b], test, context))
                return true;
    }
    return false;
}

const Expr *stmt_expr(const Stmt *stmt)
{
    switch (stmt->kind) {
    case ST_DECLARE:
    case ST_RESIZE:
        return stmt->declare.size;
    case ST_LET:
        return stmt->let.value;
    case ST_CHOOSE:
        return stmt->choose.wish;
    case ST_STORE:
        return stmt->store.value;
    case ST_IF:
        return stmt->branch.condition;
    case ST_CHECK:
        return stmt->check.condition;
    case ST_FOR:
        return stmt->loop.proviso;
    case ST_ASSIGN:
    case ST_CALL:
    case ST_SETUP:
    case ST_MOVE:
    case ST_PREFETCH:
    case ST_OVERLAY:
        break;
    }
    return NULL;
}

typedef struct {
    ExprTest *test;
    void *context;
} ExprSearch;

static bool stmt_has_expr(const Stmt *stmt, void *context)
{
    const ExprSearch *search = context;
    const Expr *e = stmt_expr(stmt);
    return e && expr_any(e, search->test, search->context);
}

bool block_any_expr(Block block, ExprTest *test, void *context)
{
    return stmt_any(block, stmt_has_expr, &(ExprSearch){test, context});
}

typedef struct {
    PolyTest *test;
    void *context;
} PolySearch;

static bool any_of(const PolySearch *search, const Poly *const *polys, int count)
{
    for (int k = 0; k < count; k++)
        if (polys[k] && search->test(polys[k], search->context))
            return true;
    return false;
}

static bool ref_has_poly(const PolySearch *search, const Ref *ref)
{
    return any_of(search, ref->index.at, ref->index.rank) ||
           any_of(search, ref->shape.at, ref->shape.rank);
}

static bool node_has_poly(const Expr *e, void *search)
{
    switch (e->kind) {
    case EX_EXACT:
        return any_of(search, &e->exact.poly, 1);
    case EX_ROOT:
        return any_of(search, &e->turns, 1);
    case EX_TEST:
        return any_of(search, &e->test.poly, 1);
    case EX_LOAD:
        return ref_has_poly(search, e->load);
    case EX_REDUCE:
        return any_of(search, &e->reduce.count, 1);
    case EX_NUMBER:
    case EX_ZERO:
    case EX_VAR:
    case EX_OP:
        break;
    }
    return false;
}

bool expr_any_poly(const Expr *e, PolyTest *test, void *context)
{
    return expr_any(e, node_has_poly, &(PolySearch){test, context});
}

static bool stmt_has_poly(const Stmt *s, void *search)
{
    if (stmt_expr(s) && expr_any(stmt_expr(s), node_has_poly, search))
        return true;
    if (s->kind == ST_STORE)
        return ref_has_poly(search, s->store.ref);
    if (s->kind == ST_PREFETCH)
        return any_of(search, &s->hint.offset, 1);
    if (s->kind == ST_CHOOSE)
        return any_of(search, (const Poly *[]){s->choose.low, s->choose.high}, 2);
    if (s->kind == ST_FOR)
        return any_of(search, (const Poly *[]){s->loop.start, s->loop.step, s->loop.count}, 3);
    const Poly *polys[2 * PLACEMENT_POLYS];
    if (s->kind == ST_DECLARE) {
        home_polys(&s->declare.home, polys);
        return any_of(search, polys, HOME_POLYS);
    }
    if (s->kind != ST_MOVE)
        return false;
    placement_polys(&s->move.to, polys);
    placement_polys(&s->move.from, polys + PLACEMENT_POLYS);
    return any_of(search, (const Poly *[]){s->move.size, s->move.pieces}, 2) ||
           any_of(search, polys, COUNT_OF(polys));
}

bool stmt_any_own_poly(const Stmt *stmt, PolyTest *test, void *context)
{
    return stmt_has_poly(stmt, &(PolySearch){test, context});
}

bool block_any_poly(Block block, PolyTest *test, void *context)
{
    return stmt_any(block, stmt_has_poly, &(PolySearch){test, context});
}

static bool poly_has_var(const Poly *p, void *var)
{
    return poly_mentions(p, var);
}

static bool is_var(const Expr *e, void *var)
{
    return e->kind == EX_VAR && e->var == var;
}

bool expr_mentions(const Expr *e, const Var *var)
{
    return var->type == TYPE_INT ? expr_any_poly(e, poly_has_var, (void *)var)
                                 : expr_any(e, is_var, (void *)var);
}

static bool stmt_mentions(const Stmt *stmt, void *var)
{
    if (((const Var *)var)->type == TYPE_INT)
        return stmt_any_own_poly(stmt, poly_has_var, var);
    return stmt_expr(stmt) && expr_mentions(stmt_expr(stmt), var);
}

bool block_mentions(Block block, const Var *var)
{
    return stmt_any_with(block, USE_MENTION, var->bits, stmt_mentions, (void *)var);
}

static bool is_load_of(const Expr *e, void *array)
{
    return e->kind == EX_LOAD && e->load->array == array;
}

bool expr_reads(const Expr *e, const Array *array)
{
    return e->loads && expr_any(e, is_load_of, (void *)array);
}

typedef struct {
    ArrayTest *test;
    void *context;
} ArraySearch;

static bool any_array_of(const ArraySearch *search, Arrays arrays)
{
    for (int k = 0; k < arrays.count; k++)
        if (search->test(arrays.items[k], search->context))
            return true;
    return false;
}

static bool node_reads(const Expr *e, void *context)
{
    const ArraySearch *search = context;
    return e->kind == EX_LOAD && search->test(e->load->array, search->context);
}

static bool stmt_reads(const Stmt *stmt, void *context)
{
    const ArraySearch *search = context;
    if (stmt->kind == ST_MOVE)
        return search->test(stmt->move.from.array, search->context);
    if (stmt->kind == ST_PREFETCH) /* so that the array stays declared */
        return search->test(stmt->hint.array, search->context);
    if (stmt->kind == ST_CALL) /* the function may read back what it writes */
        return any_array_of(search, stmt->call.inputs) || any_array_of(search, stmt->call.outputs);
    const Expr *e = stmt_expr(stmt);
    return e && e->loads && expr_any(e, node_reads, context);
}

static bool stmt_writes(const Stmt *stmt, void *context)
{
    const ArraySearch *search = context;
    if (stmt->kind == ST_CALL)
        return any_array_of(search, stmt->call.outputs);
    const Array *written = stmt->kind == ST_STORE    ? stmt->store.ref->array
                           : stmt->kind == ST_MOVE   ? stmt->move.to.array
                           : stmt->kind == ST_RESIZE ? stmt->declare.array
                                                     : NULL;
    return written && search->test(written, search->context);
}

bool stmt_any_own_read(const Stmt *stmt, ArrayTest *test, void *context)
{
    return stmt_reads(stmt, &(ArraySearch){test, context});
}

bool stmt_any_own_written(const Stmt *stmt, ArrayTest *test, void *context)
{
    return stmt_writes(stmt, &(ArraySearch){test, context});
}

bool block_any_written(Block block, ArrayTest *test, void *context)
{
    return stmt_any(block, stmt_writes, &(ArraySearch){test, context});
}

bool block_any_used(Block block, ArrayTest *test, void *context)
{
    return block_any_written(block, test, context) ||
           stmt_any(block, stmt_reads, &(ArraySearch){test, context});
}

static bool is_array(const Array *array, void *wanted)
{
    return array == wanted;
}

bool block_reads(Block block, const Array *array)
{
    return stmt_any_with(block, USE_READ, array->bits, stmt_reads,
                         &(ArraySearch){is_array, (void *)array});
}

bool block_writes(Block block, const Array *array)
{
    return stmt_any_with(block, USE_WRITE, array->bits, stmt_writes,
                         &(ArraySearch){is_array, (void *)array});
}

bool block_uses(Block block, const Array *array)
{
    return block_writes(block, array) || block_reads(block, array);
}

static bool is_of_kind(const Stmt *stmt, void *kind)
{
    return stmt->kind == *(const StmtKind *)kind;
}

bool is_reduction(const Expr *e, void *unused)
{
    (void)unused;
    return e->kind == EX_REDUCE;
}

static bool decides(const Stmt *stmt, void *e)
{
    return stmt->kind == ST_STORE ? expr_reads(e, stmt->store.ref->array)
                                  : stmt->kind == ST_LET && expr_mentions(e, stmt->let.var);
}

bool block_decides(Block block, const Expr *e)
{
    return stmt_any(block, decides, (void *)e);
}

bool block_has(Block block, StmtKind kind)
{
    return stmt_any_with(block, USE_KIND, kind_bit(kind), is_of_kind, &kind);
}

static bool is_loop_of_kind(const Stmt *stmt, void *kind)
{
    return stmt->kind == ST_FOR && stmt->loop.kind == *(const LoopKind *)kind;
}

bool block_has_loop(Block block, LoopKind kind)
{
    return stmt_any_with(block, USE_KIND, loop_bit(kind), is_loop_of_kind, &kind);
}

bool is_declaration_of(const Stmt *stmt, void *array)
{
    return stmt->kind == ST_DECLARE && stmt->declare.array == array;
}

bool block_declares(Block block, const Array *array)
{
    return stmt_any_with(block, USE_BINDING, array->bits, is_declaration_of, (void *)array);
}

static bool allocates(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_RESIZE || stmt->kind == ST_CALL ||
           (stmt->kind == ST_DECLARE && stmt->declare.array->dynamic);
}

bool block_allocates(Block block)
{
    return stmt_any(block, allocates, NULL);
}

static bool declares_scratch(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_DECLARE && (stmt->declare.array->dynamic ||
                                        stmt->declare.size != expr_int(stmt->declare.size->ir, 1));
}

bool block_needs_scratch(Block block)
{
    return stmt_any(block, declares_scratch, NULL);
}
