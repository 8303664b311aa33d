/* factor-roots LOOP
 *   before  for i: for j: ... root(a(i) + b(j)) ...
 *   after   for i: { let w = root(a(i)); for j: ... w * root(b(j)) ... }
 *   when    every turn of i surely comes to the root
 *
 * Two short tables then serve where one would have an entry for each i and j. */
#include "ir/walk.h"
#include "rewrite/invariants.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

typedef struct {
    Site *site;
    Site inside; /* at the start of the loop's body */
    const Var *index;
    Block lets;
} Factoring;

static const Expr *outer_factor(Factoring *f, const Expr *root)
{
    for (int k = 0; k < f->lets.count; k++)
        if (f->lets.items[k]->let.value == root)
            return expr_var(f->lets.items[k]->let.var);
    const Var *var = fresh_var(site_names(f->site), "w", TYPE_COMPLEX, TIME_RUN);
    PUSH(root->ir->arena, f->lets, stmt_let(f->site->span, var, root));
    return expr_var(var);
}

static const Expr *factored(const Expr *e, void *context)
{
    Factoring *f = context;
    if (e->kind == EX_REDUCE || (e->kind == EX_OP && op_is_lazy(e->op.op)))
        return e;
    if (e->kind != EX_ROOT)
        return NULL;
    const Poly *outer = poly_int(e->ir, 0);
    for (int k = 0; k < e->turns->count; k++) {
        const Poly *term = poly_term(e->ir, e->turns->terms[k]);
        if (!poly_is_constant(term) && site_sees_poly(&f->inside, term))
            outer = poly_add(outer, term);
    }
    const Poly *inner = poly_sub(e->turns, outer);
    if (!poly_mentions(outer, f->index) || poly_mentions(inner, f->index) ||
        poly_is_constant(inner))
        return e;
    return expr_binary(OP_MUL, outer_factor(f, expr_root(outer)), expr_root(inner));
}

/* The factors are named in run, so nothing that create works out may come to use them. */
static Block factored_block(Factoring *f, const Facts *facts, Block block)
{
    Ir *ir = f->site->ir;
    Block out = {0};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt->kind == ST_FOR && !stmt_is_while(stmt) &&
            prove_lt(facts, poly_int(ir, 0), stmt->loop.count))
            stmt = loop_with_body(stmt,
                                  factored_block(f, facts_inside(facts, stmt, 0), stmt->loop.body));
        else if (may_read_tables(stmt))
            stmt = map_stmt_head(ir, &(Mapper){.before = factored, .context = f}, stmt);
        PUSH(ir->arena, out, stmt);
        facts = facts_after(facts, stmt);
    }
    return out;
}

bool rule_factor_roots(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    if (block_has(loop->loop.body, ST_CHECK))
        return site_refuse(site, "loop %s holds a check", step->loop->name);
    Factoring f = {site, *site, step->loop, {0}};
    site_descend(&f.inside, site->from, 0);
    const Block body = factored_block(&f, f.inside.facts, loop->loop.body);
    if (f.lets.count == 0)
        return site_refuse(site, "no root has a term in %s, and another in an inner index",
                           step->loop->name);
    block_extend(site->ir, &f.lets, body);
    site_emit(site, loop_with_body(loop, f.lets));
    return true;
}
