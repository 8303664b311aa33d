/* Rules that turn a reduction into loops, which can then be cut into pieces. */
#include "ir/digest.h"
#include "rewrite/cut.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

enum { LEAST_TERMS = 16 };

typedef struct {
    const Expr *reduction;
    const Expr *guard; /* when it is evaluated */
} Found;

static bool suits(const Expr *e, const Array *array)
{
    int64_t count = LEAST_TERMS;
    poly_as_int(e->reduce.count, &count);
    return count >= LEAST_TERMS && (array ? expr_reads(e, array) : e->loads) &&
           identity_of(e->ir, e->reduce.op, e->type);
}

/* An outermost one that reads the array, or if that is null any array. */
static Found reduction_in(const Expr *e, const Array *array)
{
    if (e->kind == EX_REDUCE && suits(e, array))
        return (Found){e, expr_bool(e->ir, true)};
    for (int k = 0; e->reduces && e->kind == EX_OP && k < op_info(e->op.op)->operands; k++) {
        const Expr *condition = e->op.args[0];
        const bool is_guarded = k > 0 && op_is_lazy(e->op.op);
        Found found = reduction_in(e->op.args[k], array);
        if (!found.reduction)
            continue;
        if (is_guarded)
            found.guard =
                expr_select(k == 1 && e->op.op != OP_OR ? condition : expr_unary(OP_NOT, condition),
                            found.guard, expr_bool(e->ir, false));
        return found;
    }
    return (Found){0};
}

typedef struct {
    const Expr *old, *replacement;
} Replacing;

static const Expr *replaced(const Expr *e, void *context)
{
    const Replacing *r = context;
    return e == r->old ? r->replacement : NULL;
}

static bool select_reduction(Site *site, const Array *array, Found *found)
{
    const Block block = site->block;
    const uint64_t bits = array->bits;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (!may_use(stmt, USE_KIND, trait_bit(TRAIT_SERIAL_REDUCTION)) ||
            !may_use(stmt, USE_READ, bits))
            continue;
        const bool has_value =
            stmt->kind == ST_LET || stmt->kind == ST_STORE || stmt->kind == ST_IF;
        *found = has_value ? reduction_in(stmt_expr(stmt), array) : (Found){0};
        if (found->reduction) {
            site_select(site, k, k + 1);
            return true;
        }
        Block inner[2];
        for (int b = 0, count = stmt_is_dealt(stmt) ? 0 : stmt_blocks(stmt, inner); b < count;
             b++) {
            Site inside = *site;
            if (!block_reads(inner[b], array))
                continue;
            site_descend(&inside, k, b);
            if (select_reduction(&inside, array, found)) {
                *site = inside;
                return true;
            }
        }
    }
    return false;
}

typedef struct {
    const Expr *reduction;
    int times;
} Counting;

static bool count_occurrence(const Expr *e, void *context)
{
    Counting *counting = context;
    counting->times += e == counting->reduction;
    return false;
}

static bool is_not_read_by(const Expr *e, void *other)
{
    return e->kind == EX_LOAD && !expr_reads(other, e->load->array);
}

static bool is_sure_unless_empty(const Site *site, Found found)
{
    const Expr *has_terms = expr_lt(poly_int(site->ir, 0), found.reduction->reduce.count);
    return prove(facts_assume(site->facts, has_terms), found.guard);
}

/* A reduction in the statement at `position` that can share the first one's pass over its arrays.
 * Only lets and stores lie between them. */
static const Expr *companion_at(const Site *site, int position, const Stmt *stmt, Found first)
{
    const Found found = reduction_in(stmt_expr(stmt), NULL);
    const Expr *e = found.reduction, *lead = first.reduction;
    const bool shares = e && e->reduce.count == lead->reduce.count &&
                        !expr_any(e, is_not_read_by, (void *)lead) &&
                        !block_decides(block_slice(site->block, site->from, position), e) &&
                        is_sure_unless_empty(site, first) && is_sure_unless_empty(site, found);
    return shares ? e : NULL;
}

/* Emits an accumulator, adds its term to the body, and returns the statement that reads it. */
static const Stmt *accumulated(Site *site, const Expr *e, const Stmt *stmt, Block *body)
{
    Ir *ir = site->ir;
    const Ref *total = ref_scalar(declare_scratch(site, "total", e->type, expr_int(ir, 1)));
    const Expr *term = expr_substitute(e->reduce.body, e->reduce.index, poly_var(site->made));
    site_emit(site, stmt_store(site->span, total, identity_of(ir, e->reduce.op, e->type)));
    PUSH(ir->arena, *body,
         stmt_store(site->span, total, expr_binary(e->reduce.op, expr_load(total), term)));
    const Mapper mapper = {.before = replaced, .context = &(Replacing){e, expr_load(total)}};
    return map_stmt_head(ir, &mapper, stmt);
}

/* accumulate on X
 *   before  ... reduce(+, k < N, f(k)) ...
 *   after   total = 0; for k < N: total = total + f(k); ... total ...
 *   when    it is the first long reduction that reads X, outside the loops that are dealt out
 *   also    the next reductions of N terms from the same arrays join the loop */
bool rule_accumulate(Site *site, const Step *step)
{
    Ir *ir = site->ir;
    Found found;
    if (!select_reduction(site, step->array, &found))
        return site_refuse(site, "no long reduction reads %s outside the loops that are dealt out",
                           step->array->name);
    const Expr *e = found.reduction;
    Counting counting = {e, 0};
    expr_any(stmt_expr(site_first(site)), count_occurrence, &counting);
    if (counting.times > 1 && !expr_is_bool(found.guard, true))
        return site_refuse(site, "the reduction of %s stands under several conditions",
                           step->array->name);
    site->made =
        fresh_var(site_names(site), e->reduce.index->stem, TYPE_INT, poly_time(e->reduce.count));
    Block body = {0};
    Block users = block_of(ir, accumulated(site, e, site_first(site), &body));
    int end = site->from + 1;
    for (int k = site->from;
         k < site->block.count && is_straight(block_slice(site->block, k, k + 1)); k++) {
        if (k > site->from)
            PUSH(ir->arena, users, site->block.items[k]);
        const Stmt **user = &users.items[users.count - 1];
        for (const Expr *more; (more = companion_at(site, k, *user, found)); end = k + 1)
            *user = accumulated(site, more, *user, &body);
    }
    const Stmt *loop = stmt_for(site->span, site->made, e->reduce.count, body);
    site_emit(site, stmt_if(site->span, found.guard, block_of(ir, loop), (Block){0}));
    site_emit_all(site, block_slice(users, 0, end - site->from));
    site->to = end;
    return true;
}

static Block nest_storing(const Nest *nest, const Stmt *store)
{
    return nest_around(nest, 0, block_of(store->store.value->ir, store));
}

/* The element for each iteration of the nest, in a new array. */
static const Ref *element_for(Site *site, const Nest *nest, Type type)
{
    Vector shape = {0}, index = {0};
    for (int k = 0; k < nest->loops.count; k++) {
        const Stmt *loop = nest->loops.items[k];
        if (k == MAX_RANK || !is_plain_loop(loop) || poly_time(loop->loop.count) != TIME_CREATE ||
            !site_sees_poly(site, loop->loop.count) ||
            !prove_nonnegative(site->facts, loop->loop.count))
            return NULL;
        vector_append(&shape, loop->loop.count);
        vector_append(&index, poly_var(loop->loop.index));
    }
    return ref_new(
        declare_scratch(site, "total", type, expr_whole(vector_product(site->ir, &shape))), &shape,
        &index, false);
}

/* panels LOOP at M as P
 *   before  for i, j: Y[i, j] = g(reduce(+, k < K, f(i, j, k)))
 *   after   total = 0; for P < M: for i, j: total[i, j] += the terms of block P
 *           for i, j: Y[i, j] = g(total[i, j])
 *   when    the nest is a rectangular sweep with one store, M > 0, and K >= 0 never varies */
bool rule_panels(Site *site, const Step *step)
{
    Ir *ir = site->ir;
    const Nest nest = nest_of(ir, site_first(site));
    const Stmt *store =
        nest.body.count == 1 && nest.body.items[0]->kind == ST_STORE ? nest.body.items[0] : NULL;
    const Found found = store ? reduction_in(store->store.value, NULL) : (Found){0};
    const Expr *e = found.reduction;
    if (!e || !expr_is_bool(found.guard, true) || !is_sweep(site->facts, site_first(site)))
        return site_refuse(site, "%s is not a sweep that stores one long reduction",
                           step->loop->name);
    const Ref *total = element_for(site, &nest, e->type);
    if (!total || !site_sees_poly(site, e->reduce.count) ||
        !prove_whole(site->facts, e->reduce.count) ||
        !prove_nonnegative(site->facts, e->reduce.count) ||
        !prove_lt(site->facts, poly_int(ir, 0), step->sizes[0]))
        return site_refuse(site, "a count varies in the nest, or may be negative");
    const Stmt *terms = stmt_for(site->span, e->reduce.index, e->reduce.count, (Block){0});
    const Cut cut = cut_of(site, terms, step->sizes[0], (Blocks){e->reduce.count, poly_int(ir, 0)},
                           stem_or(step, "panel"));
    const Expr *term = expr_substitute(e->reduce.body, e->reduce.index,
                                       poly_add(cut.first, poly_var(e->reduce.index)));
    const Expr *more =
        expr_binary(e->reduce.op, expr_load(total),
                    expr_reduce_as(e->type, e->reduce.op, e->reduce.index, cut.count, term));
    const Block clearing = block_clone(
        site_names(site), nest_storing(&nest, stmt_store(store->span, total,
                                                         identity_of(ir, e->reduce.op, e->type))));
    Block panel = cut.lets;
    const Block adding =
        block_clone(site_names(site), nest_storing(&nest, stmt_store(store->span, total, more)));
    PUSH(ir->arena, panel,
         stmt_if(site->span, expr_lt(poly_int(ir, 0), cut.count), adding, (Block){0}));
    site_emit_all(site, clearing);
    site_emit(site, stmt_for(site->span, cut.piece, cut.pieces, panel));
    const Mapper mapper = {.before = replaced, .context = &(Replacing){e, expr_load(total)}};
    site_emit_all(site, map_block(ir, &mapper, site_run(site)));
    site->made = cut.piece;
    return true;
}
