#include "codegen/lanes.h"

#include "codegen/each_lane.h"
#include "codegen/exprs.h"
#include "codegen/lane_memory.h"
#include "codegen/polys.h"
#include "codegen/spacing.h"
#include "codegen/stmts.h"
#include "codegen/vectors.h"
#include "ir/walk.h"
#include "support/fatal.h"

/* Binds the variable to the value in every lane. */
static void print_varying(const LaneLoop *loop, const Var *var, const Expr *value)
{
    Printer *p = loop->printer;
    if (var->type < TYPE_REAL) {
        bind_varying(p, var, each_lane(p, value, var->type, var->stem));
        return;
    }
    const char *text = vector_code(loop, value, var->type).text;
    bind_varying(p, var, declare_constant(p, vector_type(var->type), var->stem, text));
}

/* All lanes read before any writes. */
static void scatter(const LaneLoop *loop, const Ref *ref, const Expr *value)
{
    Printer *p = loop->printer;
    const Poly *stride = NULL, *start = spaced_start(p, ref, &stride);
    if (start && ref->array->type == TYPE_COMPLEX && !ref->planar) {
        const char *text = vector_code(loop, value, TYPE_COMPLEX).text;
        line_keep(add_line(p, "moa_store_spaced_pairs(%s, %s, %s);",
                           element_address(p, storage_of(p, ref->array)->c, start),
                           int_code(p, stride).text, text));
        return;
    }
    const Var *stored = var_named(p->ir, "stored.lanes", ref->array->type, TIME_RUN);
    print_varying(loop, stored, value);
    const Place outside = enter_each_lane(p);
    add_store(p, ref, primary(use_var(p, stored)));
    leave(p, outside);
}

static void print_store(const LaneLoop *loop, const Ref *ref, const Expr *value)
{
    Printer *p = loop->printer;
    int member = 0;
    const Row *row = row_of(loop->rows, ref, true, loop->statement, &member);
    const Poly *start = contiguous_start(p, ref), *falling = falling_start(p, ref);
    if (!row && !start && !falling) {
        scatter(loop, ref, value);
        return;
    }
    const char *text = vector_code(loop, value, ref->array->type).text;
    if (row)
        changes(p, row->c, add_line(p, "%s[%d] = %s;", row->c.name, member, text));
    else
        line_keep(add_line(p, "moa_store_%s%s(%s, %s);", start ? "" : "falling_", layout_of(ref),
                           contiguous_address(loop, ref->array, start ? start : falling), text));
}

/* Prints this store and the next as one, if they make couples. No row has them, at that stride. */
static bool print_couple_store(const LaneLoop *loop)
{
    Printer *p = loop->printer;
    if (loop->statement + 1 == loop->body.count)
        return false;
    const Stmt *re = loop->body.items[loop->statement], *im = loop->body.items[loop->statement + 1];
    const Poly *start = re->kind == ST_STORE && im->kind == ST_STORE
                            ? couple_start(p, re->store.ref, im->store.ref)
                            : NULL;
    if (!start || expr_reads(im->store.value, re->store.ref->array))
        return false;
    for (int k = 0; k < loop->rows.count; k++)
        if (loop->rows.items[k].first == loop->statement + 1)
            return false; /* the second needs a row that is not loaded yet */
    const Code first = vector_code(loop, re->store.value, TYPE_REAL);
    const Code both = call2(p, "moa_vmake", first, vector_code(loop, im->store.value, TYPE_REAL));
    line_keep(add_line(p, "moa_store_couples(%s, %s);",
                       contiguous_address(loop, re->store.ref->array, start), both.text));
    return true;
}

static void print_lane_statement(const LaneLoop *loop, const Stmt *stmt)
{
    Printer *p = loop->printer;
    if (stmt->kind == ST_STORE)
        print_store(loop, stmt->store.ref, stmt->store.value);
    else if (expr_any_binding(p, stmt->let.value, is_varying))
        print_varying(loop, stmt->let.var, stmt->let.value);
    else
        print_statement(p, stmt);
}

/* The body with the lane counted from 0, and with offsets that show how they depend on it. */
static Block exposed_body(const Printer *p, const Stmt *loop)
{
    const Var *lane = loop->loop.index;
    const Poly *index = poly_add(loop->loop.start, poly_mul(loop->loop.step, poly_var(lane)));
    Block rest = loop->loop.body, body = {0};
    if (index != poly_var(lane))
        rest = block_substitute(rest, lane, index);
    while (rest.count > 0) {
        const Stmt *stmt = rest.items[0];
        rest = block_slice(rest, 1, rest.count);
        if (stmt->kind != ST_LET && stmt->kind != ST_STORE)
            fatal_bug("the lane loop over %s holds more than lets and stores", lane->name);
        const Poly *value = stmt->kind == ST_LET ? expr_as_whole(stmt->let.value) : NULL;
        if (value && stmt->let.var->type == TYPE_INT && poly_mentions(value, lane))
            rest = block_substitute(rest, stmt->let.var, value);
        else
            PUSH(p->arena, body, stmt);
    }
    return body;
}

/* Rows are found before anything is printed, so they need to know by then what will vary. */
static void mark_varying(Printer *p, Block body)
{
    bind_varying(p, p->at.lane, (Named){0});
    for (int k = 0; k < body.count; k++) {
        const Stmt *stmt = body.items[k];
        if (stmt->kind == ST_LET && expr_any_binding(p, stmt->let.value, is_varying))
            bind_varying(p, stmt->let.var, (Named){0});
    }
}

static bool is_slow_reversal(const Atom *atom, void *found)
{
    *(const Atom **)found = atom->base ? atom : NULL;
    return atom->base != NULL;
}

static bool has_slow_reversal(const Poly *poly, void *found)
{
    return poly_any_atom(poly, is_slow_reversal, found);
}

static bool binds_an_index(const Stmt *stmt, void *context)
{
    return (stmt->kind == ST_LET && stmt->let.var->type == TYPE_INT) ||
           expr_any(stmt_expr(stmt), is_reduction, context);
}

/* Digits that are not binary are reversed by a loop, which the C compiler would repeat. */
static void share_reversal(Printer *p, Block body)
{
    const Atom *atom = NULL;
    if (stmt_any(body, binds_an_index, NULL) || !block_any_poly(body, has_slow_reversal, &atom) ||
        !poly_mentions(atom->a, p->at.lane))
        return;
    const Expr *value = expr_whole(poly_factor((Factor){atom, poly_int(p->ir, 1)}));
    const Named reversals = each_lane(p, value, TYPE_INT, "reversed");
    p->at.reversal = atom;
    p->at.reversals = reversals;
}

void print_lane_loop(Printer *p, const Stmt *stmt)
{
    const Block body = exposed_body(p, stmt);
    const Place outside = enter_bare(p);
    p->has_lanes = p->at.looped = true;
    p->at.lane = stmt->loop.index;
    mark_varying(p, body);
    share_reversal(p, body);
    Table origins = table_new(p->arena), known = table_new(p->arena);
    LaneLoop loop = {p, body, .rows = find_rows(p, body), .origins = &origins, .known = &known};
    for (; loop.statement < body.count; loop.statement++) {
        for (int k = 0; k < loop.rows.count; k++)
            if (loop.rows.items[k].first == loop.statement)
                start_row(p, &loop.rows.items[k]);
        if (print_couple_store(&loop))
            loop.statement++;
        else
            print_lane_statement(&loop, body.items[loop.statement]);
        for (int k = 0; k < loop.rows.count; k++)
            if (loop.rows.items[k].stores && loop.rows.items[k].last == loop.statement)
                finish_row(p, &loop.rows.items[k]);
    }
    leave(p, outside);
}
