/* One rule for each array operator: psi of the operator, as psi of its operands. */
#include "psi/psi.h"

#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "psi/psi_rules.h"
#include "psi/sums.h"
#include "support/fatal.h"

static const Expr *psi(Names *names, const Facts *facts, const Tensor *t, const Vector *index);

const Ref *psi_access(const Array *array, const Vector *shape, const Vector *index)
{
    Vector long_axes = {0}, at = {0};
    for (int axis = 0; axis < shape->rank; axis++)
        if (!poly_is(shape->at[axis], 1)) {
            vector_append(&long_axes, shape->at[axis]);
            vector_append(&at, index->at[axis]);
        }
    return ref_new(array, &long_axes, &at, false);
}

typedef struct {
    const Tensor *formula;
    const Vector *index;
} FormulaPoint;

static const Poly *index_at_point(const Poly *atom, void *context)
{
    const FormulaPoint *point = context;
    for (int axis = 0; poly_as_var(atom) && axis < point->index->rank; axis++)
        if (point->formula->formula.indices[axis] == poly_as_var(atom))
            return point->index->at[axis];
    return atom;
}

static const Poly *poly_at_point(const Poly *p, void *point)
{
    return poly_map(p, index_at_point, point);
}

/* Gamma's inverse. An extent of 0 has no index, so none is divided by. */
static Vector unravel(const Facts *facts, const Poly *offset, const Vector *shape)
{
    Vector index = *shape;
    int first = 0;
    while (first < shape->rank && poly_is(shape->at[first], 1))
        first++;
    for (int axis = shape->rank - 1; axis >= 0; axis--) {
        const Poly *extent = shape->at[axis];
        if (axis < first || poly_is(extent, 0)) {
            index.at[axis] = poly_int(offset->ir, 0);
        } else if (axis == first) {
            index.at[axis] = offset;
        } else {
            const Facts *known = facts_assume(facts, expr_lt(poly_int(offset->ir, 0), extent));
            index.at[axis] = simplify_poly(known, poly_mod(offset, extent));
            offset = simplify_poly(known, poly_div(offset, extent));
        }
    }
    return index;
}

/* The operand is reduced only if the condition can hold, and knowing that it does. */
static const Expr *psi_if(Names *names, const Facts *facts, const Expr *condition, const Tensor *t,
                          const Vector *index)
{
    if (expr_is_bool(condition, false))
        return expr_zero(t->ir);
    return psi(names, facts_assume(facts, condition), t, index);
}

static const Expr *psi_either(Names *names, const Facts *facts, const Expr *condition,
                              const Tensor *const operands[2], const Vector indices[2])
{
    condition = simplify_expr(facts, condition);
    const Expr *first = psi_if(names, facts, condition, operands[0], &indices[0]);
    const Expr *second =
        psi_if(names, facts, expr_unary(OP_NOT, condition), operands[1], &indices[1]);
    return expr_select(condition, first, second);
}

static const Expr *psi_catenate(Names *names, const Facts *facts, const Tensor *t,
                                const Vector *index)
{
    const Poly *seam = t->args[0]->shape.at[t->axis];
    Vector indices[2] = {*index, *index};
    indices[1].at[t->axis] = poly_sub(index->at[t->axis], seam);
    return psi_either(names, facts, expr_lt(index->at[t->axis], seam), t->args, indices);
}

static const Expr *psi_update(Names *names, const Facts *facts, const Tensor *t,
                              const Vector *index)
{
    const Tensor *const operands[2] = {t->args[1], t->args[0]};
    Vector indices[2] = {*index, *index};
    const Expr *inside = expr_bool(t->ir, true);
    for (int axis = 0; axis < index->rank; axis++) {
        const Poly *at = indices[0].at[axis] = poly_sub(index->at[axis], t->corner.at[axis]);
        inside = expr_binary(OP_AND, inside, expr_le(poly_int(t->ir, 0), at));
        inside = expr_binary(OP_AND, inside, expr_lt(at, t->args[1]->shape.at[axis]));
    }
    return psi_either(names, facts, inside, operands, indices);
}

void psi_picks(Names *names, const Facts *facts, const Tensor *t, const Vector *index,
               const Expr **picked)
{
    for (int axis = 0; axis < index->rank; axis++) {
        const Vector at = vector_of(index->at[axis]);
        picked[axis] = t->picks[axis] ? psi_element(names, facts, t->picks[axis], &at)
                                      : expr_whole(index->at[axis]);
    }
}

int psi_choice_axis(const Expr *const *picked, int rank, Vector *index)
{
    index->rank = rank;
    for (int axis = 0; axis < rank; axis++) {
        if (expr_is_op(picked[axis], OP_SELECT))
            return axis;
        index->at[axis] = expr_as_whole(picked[axis]);
        if (!index->at[axis])
            fatal_bug("the index %s is not whole", expr_text(picked[axis]));
    }
    return -1;
}

static const Expr *psi_picked(Names *names, const Facts *facts, const Tensor *of,
                              const Expr **picked)
{
    Vector index = {0};
    const int axis = psi_choice_axis(picked, of->shape.rank, &index);
    if (axis < 0)
        return psi(names, facts, of, &index);
    const Expr *choice = picked[axis], *condition = choice->op.args[0], *cases[2];
    for (int k = 0; k < 2; k++) {
        picked[axis] = choice->op.args[1 + k];
        const Facts *known = facts_assume(facts, k ? expr_unary(OP_NOT, condition) : condition);
        cases[k] = psi_picked(names, known, of, picked);
    }
    picked[axis] = choice;
    return expr_select(condition, cases[0], cases[1]);
}

static const Expr *psi_map(Names *names, const Facts *facts, const Tensor *t, const Vector *index)
{
    const Expr *args[3] = {NULL};
    for (int k = 0; k < op_info(t->op)->operands; k++)
        args[k] = psi(names, facts, t->args[k], index);
    return simplify_expr(facts, expr_op_as(t->type, t->op, args));
}

static const Expr *psi_outer(Names *names, const Facts *facts, const Tensor *t, const Vector *index)
{
    Vector parts[2] = {{0}};
    for (int axis = 0; axis < index->rank; axis++)
        vector_append(&parts[axis >= t->args[0]->shape.rank], index->at[axis]);
    const Expr *first = psi(names, facts, t->args[0], &parts[0]);
    return sparse_product(first, psi(names, facts, t->args[1], &parts[1]));
}

static const Expr *psi_inner(Names *names, const Facts *facts, const Tensor *t, const Vector *index)
{
    const Poly *count = t->args[1]->shape.at[0];
    const Var *k = fresh_var(names, "k", TYPE_INT, poly_time(count));
    const Facts *inside = facts_with_index(facts, k, count);
    const Vector left = {2, {index->at[0], poly_var(k)}}, right = {2, {poly_var(k), index->at[1]}};
    const Expr *a = psi(names, inside, t->args[0], &left);
    const Expr *b = psi(names, inside, t->args[1], &right);
    /* The later operand goes first: with the axes reversed, that is the order of the spec. */
    return sparse_sum(names, facts, k, count, expr_binary(OP_MUL, b, a));
}

static const Expr *psi_fold(Names *names, const Facts *facts, const Tensor *t, const Vector *index)
{
    const Poly *count = t->args[0]->shape.at[t->axis];
    const Var *k = fresh_var(names, "k", TYPE_INT, poly_time(count));
    Vector at = *index;
    at.at[t->axis] = poly_var(k);
    const Expr *body = psi(names, facts_with_index(facts, k, count), t->args[0], &at);
    if (t->op == OP_ADD)
        return sparse_sum(names, facts, k, count, body);
    return expr_reduce_as(t->type, t->op, k, count, without_structural_zeros(body));
}

static const Expr *psi(Names *names, const Facts *facts, const Tensor *t, const Vector *index)
{
    Vector moved = *index;
    const Expr *picked[MAX_RANK];
    switch (t->kind) {
    case TN_ARRAY:
        return expr_load(psi_access(t->array, &t->shape, index));
    case TN_FORMULA:
        return map_expr(&(Mapper){.poly = poly_at_point, .context = &(FormulaPoint){t, index}},
                        t->formula.body);
    case TN_ZEROS:
        return expr_zero(t->ir);
    case TN_RESHAPE:
        moved = unravel(facts, gamma_offset(t->ir, index, &t->shape), &t->args[0]->shape);
        break;
    case TN_TRANSPOSE:
        for (int axis = 0; axis < index->rank; axis++)
            moved.at[t->order[axis]] = index->at[axis];
        break;
    case TN_BROADCAST:
        for (int axis = 0; axis < index->rank; axis++)
            if (poly_is(t->args[0]->shape.at[axis], 1))
                moved.at[axis] = poly_int(t->ir, 0);
        break;
    case TN_CATENATE:
        return psi_catenate(names, facts, t, index);
    case TN_INDEX:
        psi_picks(names, facts, t, index, picked);
        return psi_picked(names, facts, t->args[0], picked);
    case TN_UPDATE:
        return psi_update(names, facts, t, index);
    case TN_MAP:
        return psi_map(names, facts, t, index);
    case TN_DIAGONAL:
        moved.rank = 1;
        return expr_select(expr_eq(index->at[0], index->at[1]),
                           psi(names, facts, t->args[0], &moved), expr_zero(t->ir));
    case TN_OUTER:
        return psi_outer(names, facts, t, index);
    case TN_INNER:
        return psi_inner(names, facts, t, index);
    case TN_REDUCE:
        return psi_fold(names, facts, t, index);
    }
    return psi(names, facts, t->args[0], &moved);
}

const Expr *psi_element(Names *names, const Facts *facts, const Tensor *tensor, const Vector *index)
{
    return simplify_expr(facts, without_structural_zeros(psi(names, facts, tensor, index)));
}
