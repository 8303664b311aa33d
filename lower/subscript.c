#include "lower/subscript.h"

#include <string.h>

#include "ir/simplify.h"
#include "ir/walk.h"
#include "lower/check.h"
#include "lower/expression.h"
#include "lower/mask.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/variable.h"
#include "lower/whole.h"

enum { MAX_LOOKUPS = 64 };

/* With a null extent, only the lower end is checked. */
static const Poly *checked_position(Lowering *lw, const Expr *e, const Poly *extent,
                                    const char *message)
{
    const Value index = scalar_value(lw, e);
    const Poly *position =
        poly_plus(extent ? index_up_to(lw, index, extent, message) : index_of(lw, index), -1);
    demand_index(lw, expr_le(poly_int(lw->ir, 0), position), "an index must be at least 1");
    if (extent)
        demand_index(lw, expr_lt(position, extent), message);
    return position;
}

/* The 0-origin form of a choice among exact indices that are all in range, or else null. */
static const Expr *proved_choice(const Facts *facts, const Expr *e, const Poly *extent)
{
    const Poly *index = expr_as_whole(e);
    if (index)
        return prove_le(facts, poly_int(e->ir, 1), index) && prove_le(facts, index, extent)
                   ? expr_whole(poly_plus(index, -1))
                   : NULL;
    if (!expr_is_op(e, OP_SELECT) || e->op.args[0]->time != TIME_CREATE)
        return NULL;
    const Expr *condition = e->op.args[0];
    const Expr *a = proved_choice(facts_assume(facts, condition), e->op.args[1], extent);
    const Expr *b = proved_choice(facts_assume(facts, negation(condition)), e->op.args[2], extent);
    return a && b ? expr_select(condition, a, b) : NULL;
}

/* The extent that a vector of indices needs. */
static const Poly *reach_of(Lowering *lw, const Subscript *subscript, const Poly *position,
                            const Var *k)
{
    const Poly *slope = NULL, *rest = NULL, *zero = poly_int(lw->ir, 0);
    const Expr *any = expr_lt(zero, subscript->count);
    if (position && poly_linear_in(position, k, &slope, &rest)) {
        const Poly *last = poly_substitute(position, k, poly_plus(subscript->count, -1));
        return extent_if(lw, any,
                         simplify_poly(lw->scope.facts, poly_plus(poly_max(rest, last), 1)), zero);
    }
    const Var *own = fresh_index(lw, "k", subscript->count);
    const Scope before = lw->scope;
    enter_loop(lw, own, subscript->count);
    const Expr *element = expr_unary(OP_REAL, element_at(lw, subscript->value, poly_var(own)));
    lw->scope = before;
    const Expr *most =
        expr_select(any, expr_reduce(OP_MAX, own, subscript->count, element), expr_whole(zero));
    return at_least_zero(lw, index_of(lw, scalar_value(lw, held(lw, "reach", most))));
}

typedef struct {
    Subscript *subscript;
    const Poly *extent;
    bool may_grow, is_alone, is_empty;
} Analysis;

/* Looks at one element, in a loop that is emitted only if checks remain in it. */
static void analyse_elements(Lowering *lw, void *context)
{
    const Analysis *analysis = context;
    Subscript *subscript = analysis->subscript;
    const Poly *extent = analysis->extent;
    Scope before = lw->scope;
    const Var *k = fresh_index(lw, "k", subscript->count);
    enter_loop(lw, k, subscript->count);
    bool empty =
        analysis->is_empty || prove_le(before.facts, subscript->count, poly_int(lw->ir, 0));
    const Expr *index = empty ? NULL : element_at(lw, subscript->value, poly_var(k));
    const Expr *position = empty ? expr_var(k) : proved_choice(lw->scope.facts, index, extent);
    bool may_grow = analysis->may_grow && !position;
    if (!position) {
        position =
            expr_whole(checked_position(lw, index, may_grow ? NULL : extent, subscript->message));
        may_grow = may_grow && !holds(lw, expr_lt(expr_as_whole(position), extent));
    }
    if (depends_on_block(position, lw->scope.block)) {
        if (analysis->is_alone) /* each use checks its own position */
            lw->scope = before;
        else
            finish_loop(lw);
        subscript->from_data = true;
        subscript->reach = may_grow ? reach_of(lw, subscript, NULL, k) : NULL;
        return;
    }
    finish_loop(lw);
    subscript->reach = may_grow ? reach_of(lw, subscript, expr_as_whole(position), k) : NULL;
    const Var *own = fresh_index(lw, "k", subscript->count);
    subscript->pick = sequence(own, subscript->count, expr_substitute(position, k, poly_var(own)));
    const Poly *slope, *rest;
    if (expr_as_whole(position) && poly_linear_in(expr_as_whole(position), k, &slope, &rest) &&
        poly_is(slope, 1))
        subscript->first = rest;
}

static void analyse_vector(Lowering *lw, Analysis analysis)
{
    if (survives_in_rounds(lw, analysis.subscript->count, analyse_elements, &analysis))
        return;
    analysis.is_empty = true;
    analyse_elements(lw, &analysis);
}

static bool is_same_text(Span a, Span b)
{
    return a.source == b.source && a.end - a.start == b.end - b.start &&
           memcmp(a.source->text + a.start, b.source->text + b.start, (size_t)(a.end - a.start)) ==
               0;
}

/* Only a reason to expect no growth: the store still checks its indices. */
static bool was_read_with(Lowering *lw, const AstExpr *syntax, const Poly *extent)
{
    const NameMap read = bindings_read_by(lw, (AstExprs){&syntax, 1});
    const Lookup *lookup = lw->scope.lookups;
    for (int age = 0; lookup && age < MAX_LOOKUPS; lookup = lookup->next, age++) {
        bool same = lookup->extent == extent && is_same_text(lookup->subscript->span, syntax->span);
        for (int k = 0; same && k < read.count; k++) {
            const Binding *now = binding_at(read, k),
                          *then = find_binding(lookup->scope, now->name);
            same = then && then->value.tensor == now->value.tensor;
        }
        if (same)
            return true;
    }
    return false;
}

static void note_lookup(Lowering *lw, const AstExpr *syntax, const Poly *extent)
{
    const Lookup lookup = {syntax, extent, scope_snapshot(lw), lw->scope.lookups};
    lw->scope.lookups = arena_copy(lw->arena, &lookup, sizeof lookup);
}

static Subscript analyse_subscript(Lowering *lw, const AstExpr *syntax, Value value,
                                   const Poly *extent, bool assigning, bool is_alone)
{
    Subscript subscript = {value, extent, .first = poly_int(lw->ir, 0)};
    if (!value.tensor)
        return subscript;
    lw->span = syntax->span;
    bool may_grow = assigning && !was_read_with(lw, syntax, extent);
    if (type_of(value) == TYPE_BOOL) {
        may_grow = may_grow && !prove_le(lw->scope.facts, numel_of(lw, value), extent);
        subscript.value = mask_as_index(lw, value);
    }
    subscript.first = NULL;
    subscript.count = numel_of(lw, subscript.value);
    subscript.message = arena_printf(lw->arena, "the index %s must be at most %s",
                                     quote(lw, syntax->span), extent_text(lw, extent));
    if (subscript.value.scalar) {
        subscript.first = checked_position(lw, subscript.value.scalar, may_grow ? NULL : extent,
                                           subscript.message);
        subscript.pick = sequence(fresh_index(lw, "k", subscript.count), subscript.count,
                                  expr_whole(subscript.first));
        if (may_grow && !holds(lw, expr_lt(subscript.first, extent)))
            subscript.reach = poly_plus(subscript.first, 1);
    } else {
        analyse_vector(lw, (Analysis){&subscript, extent, may_grow, is_alone, false});
    }
    if (!assigning)
        note_lookup(lw, syntax, extent);
    return subscript;
}

Values subscript_values(Lowering *lw, Value base, const AstExpr *site)
{
    const AstExprs args = site->index.args;
    lw->span = site->span;
    if (args.count == 0)
        unsupported(lw, "an empty list of indices");
    const Vector dims = dims_seen_by(lw, base, args.count);
    const Poly *outer_end = lw->scope.end;
    Values values = {0};
    for (int k = 0; k < args.count; k++) {
        lw->scope.end = dims.at[k];
        const Value v =
            args.items[k]->kind == AST_COLON ? (Value){0} : lower_operand(lw, args.items[k]);
        demand_sure_class(lw, v, "this index");
        PUSH(lw->arena, values, v.literal && strcmp(v.literal, ":") == 0 ? (Value){0} : v);
    }
    lw->scope.end = outer_end;
    return values;
}

Subscripts analyse_subscripts(Lowering *lw, Value base, const AstExpr *site, Values values,
                              bool assigning)
{
    Subscripts subscripts = {.dims = dims_seen_by(lw, base, values.count), .single = true};
    for (int k = 0; k < values.count; k++) {
        subscripts.at[k] = analyse_subscript(lw, site->index.args.items[k], values.items[k],
                                             subscripts.dims.at[k], assigning, values.count == 1);
        subscripts.from_data |= subscripts.at[k].from_data;
        subscripts.single &= subscripts.at[k].first && poly_is(subscripts.at[k].count, 1);
    }
    lw->span = site->span;
    return subscripts;
}

Vector selection_dims(const Subscripts *subscripts)
{
    Vector dims = {0};
    for (int k = 0; k < subscripts->dims.rank; k++)
        vector_append(&dims, subscripts->at[k].count);
    return dims;
}

static const Poly *position_at(Lowering *lw, const Subscripts *subscripts, int dim, const Poly *k)
{
    const Subscript *subscript = &subscripts->at[dim];
    if (subscript->first)
        return poly_add(subscript->first, k);
    return checked_position(lw, element_at(lw, subscript->value, k), subscripts->dims.at[dim],
                            subscript->message);
}

Place enter_selection(Lowering *lw, const Subscripts *subscripts)
{
    Place place = {0};
    for (int dim = subscripts->dims.rank - 1; dim >= 0; dim--) {
        const Poly *count = subscripts->at[dim].count, *k = poly_int(lw->ir, 0);
        if (!poly_is(count, 1)) {
            enter_loop(lw, fresh_index(lw, "k", count), count);
            k = poly_var(lw->scope.index);
        }
        vector_append(&place.index, k);
        vector_append(&place.position, position_at(lw, subscripts, dim, k));
    }
    return place;
}

void leave_selection(Lowering *lw, const Subscripts *subscripts)
{
    for (int dim = 0; dim < subscripts->dims.rank; dim++)
        if (!poly_is(subscripts->at[dim].count, 1))
            finish_loop(lw);
}

const Tensor *section_of(const Tensor *tensor, const Subscripts *subscripts)
{
    const Tensor *picks[MAX_RANK] = {0};
    bool whole = true;
    for (int dim = 0; dim < subscripts->dims.rank; dim++) {
        picks[subscripts->dims.rank - 1 - dim] = subscripts->at[dim].pick;
        whole &= !subscripts->at[dim].pick;
    }
    return whole ? tensor : tensor_index(tensor, picks);
}
