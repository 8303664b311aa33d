/* The bridge to isl: integer bounds on linear forms. Each monomial is one unknown. */
#include <isl/aff.h>
#include <isl/ilp.h>
#include <isl/local_space.h>
#include <isl/mat.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <stdlib.h>

#include "ir/projection.h"
#include "support/effort.h"

static const long BOUND_LIMIT = INT64_C(1) << 60;

/* The least number that makes p's coefficients whole. */
static Ratio common_denominator(const Poly *p)
{
    Ratio scale = {1, 1};
    for (int k = 0; k < p->count; k++)
        scale = ratio_mul(scale, ratio_of(ratio_mul(p->terms[k].coefficient, scale).den, 1));
    return scale;
}

static Inequality inequality_of(const System *system, const Poly *p)
{
    Inequality row = {{0}};
    const Ratio scale = common_denominator(p);
    for (const Term *term = p->terms; term < p->terms + p->count; term++) {
        const int position = system_position(system, term->monomial);
        row.at[position < 0 ? CONSTANT_COLUMN : KEPT_COLUMN + 1 + position] =
            ratio_mul(term->coefficient, scale).num;
    }
    return row;
}

static __isl_give isl_mat *constraint_matrix(isl_ctx *ctx, const Inequalities *set)
{
    isl_mat *rows = isl_mat_alloc(ctx, (unsigned)set->count, (unsigned)set->columns);
    for (int row = 0; row < set->count; row++)
        for (int column = 0; column < set->columns; column++)
            rows = isl_mat_set_element_val(rows, row, column,
                                           isl_val_int_from_si(ctx, set->rows[row].at[column]));
    return rows;
}

static LowerBound negated_maximum(__isl_take isl_val *maximum)
{
    LowerBound bound = {BOUND_NONE, {0, 1}};
    if (isl_val_is_nan(maximum) == isl_bool_true)
        bound.kind = BOUND_CONTRADICTION;
    else if (isl_val_is_int(maximum) == isl_bool_true && isl_val_cmp_si(maximum, BOUND_LIMIT) < 0 &&
             isl_val_cmp_si(maximum, -BOUND_LIMIT) > 0)
        bound = (LowerBound){BOUND_FINITE, {-isl_val_get_num_si(maximum), 1}};
    isl_val_free(maximum);
    return bound;
}

/* An error or a spent quota comes back as a null value, and so as no bound. */
static LowerBound least_kept_value(isl_ctx *ctx, const Inequalities *rows)
{
    isl_ctx_reset_operations(ctx);
    isl_space *space = isl_space_set_alloc(ctx, 0, (unsigned)rows->columns - 1);
    isl_basic_set *set = isl_basic_set_from_constraint_matrices(
        isl_space_copy(space), isl_mat_alloc(ctx, 0, (unsigned)rows->columns),
        constraint_matrix(ctx, rows), isl_dim_cst, isl_dim_set, isl_dim_param, isl_dim_div);
    isl_aff *negated =
        isl_aff_neg(isl_aff_var_on_domain(isl_local_space_from_space(space), isl_dim_set, 0));
    LowerBound bound = negated_maximum(isl_basic_set_max_val(set, negated));
    isl_aff_free(negated);
    isl_basic_set_free(set);
    /* isl does not tell its count of steps, but for having run out of them. */
    enum { OPERATIONS_PER_CELL = 50 };
    const bool is_spent = isl_ctx_last_error(ctx) == isl_error_quota;
    isl_ctx_reset_error(ctx);
    effort_spend(is_spent ? (int64_t)isl_ctx_get_max_operations(ctx)
                          : (int64_t)rows->count * rows->columns * OPERATIONS_PER_CELL);
    return bound;
}

/* For a goal with whole coefficients. The unknown that is kept is at least the goal. */
static LowerBound minimise(const System *system, const Poly *goal)
{
    Inequalities set = {.columns = KEPT_COLUMN + 1 + system->unknown_count};
    for (int k = 0; k < system->constraint_count; k++)
        add_inequality(&set, inequality_of(system, system->constraints[k]));
    Inequality above_goal = inequality_of(system, poly_neg(goal));
    above_goal.at[KEPT_COLUMN] = 1;
    add_inequality(&set, above_goal);
    project(&set);
    if (set.is_contradictory || set.count == 0)
        return (LowerBound){set.is_contradictory ? BOUND_CONTRADICTION : BOUND_NONE, {0, 1}};
    const int64_t least = -set.rows[0].at[CONSTANT_COLUMN];
    if (set.count == 1 && set.columns == KEPT_COLUMN + 1 && llabs(least) < BOUND_LIMIT)
        return (LowerBound){BOUND_FINITE, {least, 1}};
    return least_kept_value(goal->ir->solver, &set);
}

static LowerBound remembered_minimum(const Facts *facts, const Poly *goal)
{
    Ir *ir = goal->ir;
    const void **here = ir_answer(ir, ASK_LOWER_BOUND, goal, facts);
    if (*here)
        return *(const LowerBound *)*here;
    System system = {0};
    system_add_unknowns(&system, goal);
    if (system.overflowed)
        return (LowerBound){BOUND_NONE, {0, 1}};
    system_add_relevant(&system, facts);
    const void **anywhere = ir_answer(ir, ASK_MINIMUM, goal, system_key(ir, &system));
    if (!*anywhere) {
        LowerBound bound = minimise(&system, goal);
        *anywhere = arena_copy(ir->arena, &bound, sizeof bound);
    }
    *here = *anywhere;
    return *(const LowerBound *)*here;
}

LowerBound solve_lower_bound(const Facts *facts, const Poly *p)
{
    const Ratio constant = poly_constant_term(p);
    if (poly_is_constant(p))
        return (LowerBound){BOUND_FINITE, constant};
    const Poly *goal = poly_sub(p, poly_ratio(p->ir, constant));
    const Ratio scale = common_denominator(goal);
    LowerBound bound = remembered_minimum(facts, poly_scale(goal, scale));
    const double safe = 0x1p62;
    const Ratio least = ratio_of(bound.least.num, scale.num);
    if (bound.kind == BOUND_FINITE && constant.den * least.den != 1 &&
        poly_height(poly_ratio(p->ir, least)) * poly_height(poly_ratio(p->ir, constant)) > safe)
        bound.kind = BOUND_NONE;
    if (bound.kind == BOUND_FINITE)
        bound.least = ratio_add(least, constant);
    return bound;
}
