#include "ir/digest.h"

#include "support/effort.h"

enum { FIRST_LOOP_BIT = 32, FIRST_TRAIT_BIT = 48 };
static const uint64_t KNOWN = UINT64_C(1) << NAME_BITS;

typedef struct {
    NameVisitor *visit;
    void *context;
} Visit;

static bool visit_array(const Array *array, void *context)
{
    const Visit *v = context;
    v->visit(array->name, v->context);
    return false;
}

static void visit_var(const Visit *v, const Var *var)
{
    if (var)
        v->visit(var->name, v->context);
}

static bool visit_atom(const Atom *atom, void *v)
{
    visit_var(v, atom->var);
    return false;
}

static bool visit_poly(const Poly *p, void *v)
{
    return poly_any_atom(p, visit_atom, v);
}

static bool visit_scalar(const Expr *e, void *v)
{
    visit_var(v, e->kind == EX_VAR ? e->var : NULL);
    return false;
}

static void visit_mentions(Visit *v, const Stmt *stmt)
{
    stmt_any_own_poly(stmt, visit_poly, v);
    if (stmt_expr(stmt))
        expr_any(stmt_expr(stmt), visit_scalar, v);
}

static bool visit_reduction(const Expr *e, void *v)
{
    visit_var(v, e->kind == EX_REDUCE ? e->reduce.index : NULL);
    return false;
}

static void visit_tensor_bindings(Visit *v, const Tensor *tensor)
{
    for (int axis = 0; axis < tensor->shape.rank; axis++) {
        if (tensor->kind == TN_FORMULA)
            visit_var(v, tensor->formula.indices[axis]);
        if (tensor->kind == TN_INDEX && tensor->picks[axis])
            visit_tensor_bindings(v, tensor->picks[axis]);
    }
    if (tensor->kind == TN_FORMULA)
        expr_any(tensor->formula.body, visit_reduction, v);
    for (int k = 0; k < COUNT_OF(tensor->args); k++)
        if (tensor->args[k])
            visit_tensor_bindings(v, tensor->args[k]);
}

static void visit_bindings(Visit *v, const Stmt *stmt)
{
    visit_var(v, stmt_bound_var(stmt));
    if (stmt_expr(stmt) && stmt_expr(stmt)->reduces)
        expr_any(stmt_expr(stmt), visit_reduction, v);
    if (stmt->kind == ST_DECLARE)
        visit_array(stmt->declare.array, v);
    if (stmt->kind == ST_ASSIGN) {
        visit_tensor_bindings(v, stmt->assign.target);
        visit_tensor_bindings(v, stmt->assign.value);
    }
}

void visit_own_names(const Stmt *stmt, Use use, NameVisitor *visit, void *context)
{
    Visit v = {visit, context};
    if (use == USE_READ)
        stmt_any_own_read(stmt, visit_array, &v);
    else if (use == USE_WRITE)
        stmt_any_own_written(stmt, visit_array, &v);
    else if (use == USE_MENTION)
        visit_mentions(&v, stmt);
    else if (use == USE_BINDING)
        visit_bindings(&v, stmt);
}

uint64_t kind_bit(StmtKind kind)
{
    return UINT64_C(1) << kind;
}

uint64_t loop_bit(LoopKind kind)
{
    return UINT64_C(1) << (FIRST_LOOP_BIT + kind);
}

uint64_t trait_bit(Trait trait)
{
    return UINT64_C(1) << (FIRST_TRAIT_BIT + trait);
}

uint64_t own_kinds(const Stmt *stmt)
{
    uint64_t bits = kind_bit(stmt->kind);
    if (stmt_expr(stmt) && stmt_expr(stmt)->reduces)
        bits |= trait_bit(TRAIT_SERIAL_REDUCTION);
    if (stmt->kind == ST_FOR)
        bits |= loop_bit(stmt->loop.kind) | (overlapped_move(stmt) ? trait_bit(TRAIT_OVERLAP) : 0);
    if (stmt->kind == ST_MOVE && (stmt->move.to.array->spread || stmt->move.from.array->spread))
        bits |= trait_bit(TRAIT_SPREAD_MOVE);
    if (stmt->kind == ST_MOVE && stmt->move.in_place)
        bits |= trait_bit(TRAIT_LOAN);
    return bits;
}

static void add_name(const char *name, void *digest)
{
    *(uint64_t *)digest |= name_bits(name);
}

static uint64_t work_out_digest(const Stmt *stmt, Use use)
{
    Notes *notes = stmt_notes(stmt);
    if (!notes)
        return UINT64_MAX;
    uint64_t digest = KNOWN | (use == USE_KIND ? own_kinds(stmt) : 0);
    visit_own_names(stmt, use, add_name, &digest);
    Block inner[2];
    for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
        for (int k = 0; k < inner[b].count; k++)
            digest |= stmt_digest(inner[b].items[k], use);
    if (use == USE_KIND && stmt_is_dealt(stmt))
        digest &= ~trait_bit(TRAIT_SERIAL_REDUCTION);
    return notes->digests[use] = digest;
}

uint64_t stmt_digest(const Stmt *stmt, Use use)
{
    const bool is_known = stmt->notes.owner == stmt && stmt->notes.digests[use];
    return is_known ? stmt->notes.digests[use] : work_out_digest(stmt, use);
}

bool may_use(const Stmt *stmt, Use use, uint64_t bits)
{
    return (stmt_digest(stmt, use) & bits) == bits;
}

bool may_access(const Stmt *stmt, uint64_t bits)
{
    return may_use(stmt, USE_READ, bits) || may_use(stmt, USE_WRITE, bits);
}

int end_of_uses(Block block, const Array *array)
{
    const uint64_t bits = array->bits;
    int end = block.count;
    while (end > 0 && !(may_access(block.items[end - 1], bits) &&
                        block_uses(block_slice(block, end - 1, end), array)))
        end--;
    effort_spend((block.count - end) / DIGESTS_PER_OPERATION);
    return end;
}

bool stmt_any_with(Block block, Use use, uint64_t bits, StmtTest *test, void *context)
{
    bool found = false;
    int k = 0;
    for (; !found && k < block.count; k++) {
        if (!may_use(block.items[k], use, bits))
            continue;
        found = test(block.items[k], context);
        Block inner[2];
        for (int b = 0, count = stmt_blocks(block.items[k], inner); !found && b < count; b++)
            found = stmt_any_with(inner[b], use, bits, test, context);
    }
    effort_spend(1 + k / DIGESTS_PER_OPERATION);
    return found;
}
