#include "codegen/lane_reductions.h"

#include "codegen/each_lane.h"
#include "codegen/exprs.h"
#include "codegen/loops.h"
#include "codegen/vectors.h"
#include "ir/walk.h"

typedef LIST(const Expr *) Reductions;

typedef struct {
    Printer *printer;
    Block statements;
    const Poly *count;
    Reductions found;
} Search;

static bool is_found(const Search *search, const Expr *e)
{
    for (int k = 0; k < search->found.count; k++)
        if (search->found.items[k] == e)
            return true;
    return false;
}

static void gather(const Expr *e, void *context)
{
    Search *search = context;
    if (e->kind == EX_REDUCE && e->type >= TYPE_REAL && e->reduce.count == search->count &&
        !is_found(search, e) && !block_decides(search->statements, e) &&
        expr_any_binding(search->printer, e, is_varying))
        PUSH(search->printer->arena, search->found, e);
}

/* Those of that count that the statements are sure to evaluate, that differ from lane to lane, and
 * that have their values already before the first statement. Each is listed once. */
static Reductions reductions_ready_in(Printer *p, Block statements, const Poly *count)
{
    Search search = {p, statements, count, {0}};
    for (int k = 0; k < statements.count; k++)
        visit_sure_parts(stmt_expr(statements.items[k]), gather, &search);
    return search.found;
}

static Code with_term(const LaneLoop *loop, const Expr *reduction, Named total, const Expr *term)
{
    Printer *p = loop->printer;
    if (reduction->type == TYPE_REAL && reduction->reduce.op == OP_ADD &&
        expr_is_op(term, OP_MUL)) {
        const char *a = vector_code(loop, term->op.args[0], TYPE_REAL).text;
        const char *b = vector_code(loop, term->op.args[1], TYPE_REAL).text;
        return primary(format(p, "moa_fused(%s, %s, %s)", a, b, use(p, total)));
    }
    const Var *so_far =
        var_named(p->ir, format(p, "%s.reduced", total.name), reduction->type, TIME_RUN);
    bind_varying(p, so_far, total);
    return vector_code(loop, expr_binary(reduction->reduce.op, expr_var(so_far), term),
                       reduction->type);
}

/* One loop in C for them all. Returns the first one's total. */
static Named print_reductions(const LaneLoop *loop, Reductions all, bool are_kept)
{
    Printer *p = loop->printer;
    Named *totals = NEW_ARRAY(p->arena, Named, all.count);
    Table origins = table_new(p->arena), known = table_new(p->arena);
    LaneLoop terms = {p, .origins = &origins, .known = &known, .is_reduction = true};
    for (int k = 0; k < all.count; k++) {
        const Expr *e = all.items[k];
        const Op op = e->reduce.op;
        const Expr *start = expr_number(p->ir, reduction_start(op));
        totals[k] = declare_mutable(p, vector_type(e->type), op == OP_ADD ? "sum" : "total",
                                    vector_code(loop, start, e->type).text);
    }
    /* A new name, since a reduction inside a term may have the old one. */
    const Var *old = all.items[0]->reduce.index;
    const Var *index =
        var_named(p->ir, format(p, "%s.of_%s", old->stem, totals[0].name), TYPE_INT, old->time);
    for (int k = 0; k < all.count; k++) {
        const Expr *e = all.items[k];
        PUSH(p->arena, terms.body,
             stmt_let((Span){0}, var_named(p->ir, "term.reduced", e->type, TIME_RUN),
                      expr_substitute(e->reduce.body, e->reduce.index, poly_var(index))));
    }
    const Place outside = enter_counted_loop(p, index, all.items[0]->reduce.count);
    for (; terms.statement < all.count; terms.statement++) {
        const int k = terms.statement;
        const Code value =
            with_term(&terms, all.items[k], totals[k], stmt_expr(terms.body.items[k]));
        changes(p, totals[k], add_line(p, "%s = %s;", totals[k].name, value.text));
        if (are_kept)
            remember_vector(loop, all.items[k], totals[k]);
    }
    leave(p, outside);
    return totals[0];
}

Code vector_reduction(const LaneLoop *loop, const Expr *e)
{
    Printer *p = loop->printer;
    if (poly_any_binding(p, e->reduce.count, is_varying))
        return (Code){0};
    const Lines outer = suspend_line(p);
    const Block rest = block_slice(loop->body, loop->statement, loop->body.count);
    const Reductions ready = reductions_ready_in(p, rest, e->reduce.count);
    const bool leads = ready.count > 0 && ready.items[0] == e;
    const Named total = print_reductions(loop, leads ? ready : (Reductions){&e, 1}, leads);
    resume_line(p, outer);
    return primary(use(p, total));
}
