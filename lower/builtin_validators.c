/* The checks that `arguments` blocks name. They may be called as statements too. */
#include <math.h>
#include <string.h>

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/check.h"
#include "lower/expression.h"
#include "lower/text.h"
#include "lower/validation.h"
#include "lower/value.h"
#include "lower/whole.h"

static Value operand(Lowering *lw, const Call *call, int k)
{
    const Value v = lower_operand(lw, call_arguments(call->site).items[k]);
    lw->span = call->site->span;
    return v;
}

static Value validate(Lowering *lw, const Call *call, Value conditions)
{
    const char *subject = quote(lw, call_arguments(call->site).items[0]->span);
    demand_everywhere(lw, conditions,
                      arena_printf(lw->arena, "'%s' must pass %s", subject, call->name));
    return (Value){0};
}

static Value validate_that(Lowering *lw, const Call *call, const Expr *condition)
{
    return validate(lw, call, scalar_value(lw, condition));
}

static Value real_subject(Lowering *lw, const Call *call)
{
    const Value v = as_number(lw, operand(lw, call, 0));
    if (type_of(v) != TYPE_COMPLEX)
        return v;
    validate(lw, call, where_real(lw, v));
    return map_unary(lw, OP_REAL, v);
}

static Value real_bound(Lowering *lw, const Call *call, int k)
{
    if (k >= call_arguments(call->site).count)
        return int_value(lw, 0);
    return scalar_value(lw, real_of(lw, operand(lw, call, k), "the bound of a validator"));
}

static Value lower_real(Lowering *lw, Call *call)
{
    real_subject(lw, call);
    return (Value){0};
}

static Value lower_above(Lowering *lw, Call *call)
{
    const Value v = real_subject(lw, call);
    return validate(lw, call, map_binary(lw, call->builtin->op, real_bound(lw, call, 1), v));
}

static Value lower_below(Lowering *lw, Call *call)
{
    const Value v = real_subject(lw, call);
    return validate(lw, call, map_binary(lw, call->builtin->op, v, real_bound(lw, call, 1)));
}

static Value lower_in_range(Lowering *lw, Call *call)
{
    const Value v = real_subject(lw, call);
    validate(lw, call, map_binary(lw, OP_LE, real_bound(lw, call, 1), v));
    return validate(lw, call, map_binary(lw, OP_LE, v, real_bound(lw, call, 2)));
}

/* Compares the magnitude of each part with infinity, which NaN fails. */
static void validate_magnitude(Lowering *lw, const Call *call, Value v, Op op)
{
    const Value infinity = scalar_value(lw, expr_number(lw->ir, INFINITY));
    for (int part = 0; part < (int)type_of(v) - TYPE_INT; part++) {
        const Value magnitude = map_unary(lw, OP_ABS, map_unary(lw, part ? OP_IMAG : OP_REAL, v));
        validate(lw, call, map_binary(lw, op, magnitude, infinity));
    }
}

static Value lower_magnitude(Lowering *lw, Call *call)
{
    validate_magnitude(lw, call, operand(lw, call, 0), call->builtin->op);
    return (Value){0};
}

static Value lower_integer(Lowering *lw, Call *call)
{
    const Value v = real_subject(lw, call);
    if (type_of(v) <= TYPE_INT)
        return (Value){0};
    validate_magnitude(lw, call, v, OP_LT);
    return validate(lw, call, where_whole(lw, v));
}

static Value lower_nonzero(Lowering *lw, Call *call)
{
    const Value v = as_number(lw, operand(lw, call, 0));
    return validate(lw, call, map_unary(lw, OP_NOT, map_binary(lw, OP_EQ, v, int_value(lw, 0))));
}

static Value lower_nonempty(Lowering *lw, Call *call)
{
    const Vector dims = dims_of(lw, operand(lw, call, 0));
    for (int k = 0; k < dims.rank; k++)
        validate_that(lw, call, negation(extent_is(dims.at[k], 0)));
    return (Value){0};
}

static Value lower_scalar_or_empty(Lowering *lw, Call *call)
{
    return validate_that(lw, call,
                         expr_le(numel_of(lw, operand(lw, call, 0)), poly_int(lw->ir, 1)));
}

static Value lower_vector(Lowering *lw, Call *call)
{
    const Vector dims = dims_of(lw, operand(lw, call, 0));
    return validate_that(
        lw, call, both(and_is_matrix(expr_bool(lw->ir, true), &dims), has_a_side_of_one(&dims)));
}

static Value subject_of_sure_class(Lowering *lw, const Call *call)
{
    const Value v = operand(lw, call, 0);
    demand_sure_class(lw, v, "this value");
    return v;
}

static Value lower_numeric(Lowering *lw, Call *call)
{
    const Value v = subject_of_sure_class(lw, call);
    return validate_that(lw, call,
                         expr_bool(lw->ir, v.class == CLASS_PLAIN && type_of(v) != TYPE_BOOL));
}

static Value lower_not_text(Lowering *lw, Call *call)
{
    return validate_that(lw, call,
                         expr_bool(lw->ir, subject_of_sure_class(lw, call).class != CLASS_TEXT));
}

static Value lower_text(Lowering *lw, Call *call)
{
    return validate_that(lw, call,
                         expr_bool(lw->ir, subject_of_sure_class(lw, call).class == CLASS_TEXT));
}

/* No value of moac's is sparse. */
static Value lower_nonsparse(Lowering *lw, Call *call)
{
    operand(lw, call, 0);
    return (Value){0};
}

/* {'a', 'b'} or ["a", "b"] */
static bool is_list_of_words(const AstExpr *set)
{
    const AstExpr *first =
        set->kind == AST_MATRIX && set->rows.count > 0 ? set->rows.items[0].items[0] : NULL;
    return set->kind == AST_CELL ||
           (first && first->kind == AST_STRING && first->string.double_quoted);
}

static Value lower_member(Lowering *lw, Call *call)
{
    const Value v = operand(lw, call, 0);
    const AstExpr *set = call_arguments(call->site).items[1];
    if (is_list_of_words(set)) {
        const Expr *any = expr_bool(lw->ir, false);
        for (int row = 0; row < set->rows.count; row++)
            for (int k = 0; k < set->rows.items[row].count; k++)
                any = one_of(
                    any, are_identical(lw, v, lower_operand(lw, set->rows.items[row].items[k])));
        lw->span = call->site->span;
        return validate_that(lw, call, any);
    }
    const Value pair[] = {v, operand(lw, call, 1)};
    return validate(lw, call, call_private(lw, "are_members", pair, COUNT_OF(pair)));
}

/* `wanted` has a null for a colon. */
static const Expr *has_size(Lowering *lw, Vector dims, const Vector *wanted)
{
    dims = padded(lw, dims, wanted->rank);
    const Expr *all = expr_bool(lw->ir, true);
    for (int k = 0; k < dims.rank; k++)
        if (k >= wanted->rank || wanted->at[k])
            all = both(all, k < wanted->rank ? expr_eq(dims.at[k], wanted->at[k])
                                             : extent_is(dims.at[k], 1));
    return all;
}

static bool is_vector_size(const Vector *wanted)
{
    return wanted->rank == 2 && ((wanted->at[0] && poly_is(wanted->at[0], 1)) ||
                                 (wanted->at[1] && poly_is(wanted->at[1], 1)));
}

/* MATLAB spreads a scalar, and turns a vector. */
static Value fitted(Lowering *lw, Value v, Vector wanted)
{
    const Vector dims = dims_of(lw, v);
    if (v.scalar) {
        for (int k = 0; k < wanted.rank; k++)
            wanted.at[k] = wanted.at[k] ? wanted.at[k] : poly_int(lw->ir, 1);
        return filled(lw, &wanted, v.scalar);
    }
    if (!is_vector(&dims) || !is_vector_size(&wanted))
        return v;
    const bool is_row = wanted.at[0] && poly_is(wanted.at[0], 1);
    const Vector turned = is_row ? row_dims(numel_of(lw, v)) : column_dims(numel_of(lw, v));
    return reshaped(lw, v, &turned);
}

/* Unless it converts, what MATLAB would convert passes as it is, as in Octave. */
static Value lower_declared(Lowering *lw, Call *call)
{
    const AstExprs syntax = call_arguments(call->site);
    const char *class = syntax.items[1]->string.chars;
    lw->span = syntax.items[1]->span;
    if (class[0] && strcmp(class, "double") != 0 && strcmp(class, "logical") != 0 &&
        strcmp(class, "char") != 0)
        unsupported(lw, arena_printf(lw->arena, "the class '%s'", class));
    lw->span = call->site->span;
    Value v = call->args.items[0];
    if (syntax.count == 3)
        return v;
    Vector wanted = padded(lw, (Vector){0}, syntax.count - 3);
    Text size = text_new(lw->arena);
    for (int k = 0; k < wanted.rank; k++) {
        const AstExpr *e = syntax.items[3 + k];
        wanted.at[k] = e->kind == AST_NUMBER ? poly_int(lw->ir, (int64_t)e->number.value) : NULL;
        text_printf(&size, "%s%s", k > 0 ? "," : "", quote(lw, e->span));
    }
    const bool converts = syntax.items[2]->number.value != 0;
    const Vector given = dims_of(lw, v), turned = matrix_dims(wanted.at[1], wanted.at[0]);
    v = converts ? fitted(lw, v, wanted) : v;
    const Expr *fits = has_size(lw, dims_of(lw, v), &wanted);
    if (!converts && !holds(lw, fits)) {
        fits = one_of(fits, is_scalar_now(lw, v));
        fits = is_vector_size(&wanted) ? one_of(fits, has_size(lw, given, &turned)) : fits;
    }
    demand(lw, fits, "'%s' must have the size (%s), but is %s", syntax.items[0]->name, size.chars,
           dims_text(lw, &given));
    return v;
}

const Builtin validating_builtins[] = {
    {DECLARED_BUILTIN, 3, ANY_NUMBER, lower_declared, RULE_SAME, 0},
    {"mustBeReal", 1, 1, lower_real, RULE_STATEMENT, 0},
    {"mustBeInteger", 1, 1, lower_integer, RULE_STATEMENT, 0},
    {"mustBePositive", 1, 1, lower_above, RULE_STATEMENT, OP_LT},
    {"mustBeNonnegative", 1, 1, lower_above, RULE_STATEMENT, OP_LE},
    {"mustBeNegative", 1, 1, lower_below, RULE_STATEMENT, OP_LT},
    {"mustBeNonpositive", 1, 1, lower_below, RULE_STATEMENT, OP_LE},
    {"mustBeGreaterThan", 2, 2, lower_above, RULE_STATEMENT, OP_LT},
    {"mustBeGreaterThanOrEqual", 2, 2, lower_above, RULE_STATEMENT, OP_LE},
    {"mustBeLessThan", 2, 2, lower_below, RULE_STATEMENT, OP_LT},
    {"mustBeLessThanOrEqual", 2, 2, lower_below, RULE_STATEMENT, OP_LE},
    {"mustBeInRange", 3, 3, lower_in_range, RULE_STATEMENT, 0},
    {"mustBeFinite", 1, 1, lower_magnitude, RULE_STATEMENT, OP_LT},
    {"mustBeNonNan", 1, 1, lower_magnitude, RULE_STATEMENT, OP_LE},
    {"mustBeNonzero", 1, 1, lower_nonzero, RULE_STATEMENT, 0},
    {"mustBeNonempty", 1, 1, lower_nonempty, RULE_STATEMENT, 0},
    {"mustBeScalarOrEmpty", 1, 1, lower_scalar_or_empty, RULE_STATEMENT, 0},
    {"mustBeVector", 1, 1, lower_vector, RULE_STATEMENT, 0},
    {"mustBeNumeric", 1, 1, lower_numeric, RULE_STATEMENT, 0},
    {"mustBeFloat", 1, 1, lower_numeric, RULE_STATEMENT, 0},
    {"mustBeNumericOrLogical", 1, 1, lower_not_text, RULE_STATEMENT, 0},
    {"mustBeText", 1, 1, lower_text, RULE_STATEMENT, 0},
    {"mustBeTextScalar", 1, 1, lower_text, RULE_STATEMENT, 0},
    {"mustBeNonsparse", 1, 1, lower_nonsparse, RULE_STATEMENT, 0},
    {"mustBeMember", 2, 2, lower_member, RULE_STATEMENT, 0},
    {0},
};
