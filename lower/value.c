#include "lower/value.h"

#include <string.h>

#include "ir/print.h"
#include "ir/simplify.h"
#include "lower/check.h"
#include "lower/cost.h"
#include "lower/power.h"
#include "psi/psi.h"

Vector reversed(const Vector *vector)
{
    Vector result = {0};
    for (int k = vector->rank - 1; k >= 0; k--)
        vector_append(&result, vector->at[k]);
    return result;
}

Vector matrix_dims(const Poly *rows, const Poly *columns)
{
    return (Vector){2, {rows, columns}};
}

Vector column_dims(const Poly *rows)
{
    return matrix_dims(rows, poly_int(rows->ir, 1));
}

Vector row_dims(const Poly *columns)
{
    return matrix_dims(poly_int(columns->ir, 1), columns);
}

Vector padded(Lowering *lw, Vector dims, int rank)
{
    if (rank > MAX_DIMS)
        refuse(lw, "an array may have at most %d dimensions", MAX_DIMS);
    while (dims.rank < rank)
        vector_append(&dims, poly_int(lw->ir, 1));
    return dims;
}

Vector without_ones(const Vector *dims)
{
    Vector kept = {0};
    for (int k = 0; k < dims->rank; k++)
        if (!poly_is(dims->at[k], 1))
            vector_append(&kept, dims->at[k]);
    return kept;
}

Vector origin_of(Lowering *lw, int rank)
{
    Vector origin = {0};
    while (origin.rank < rank)
        vector_append(&origin, poly_int(lw->ir, 0));
    return origin;
}

Value scalar_value(Lowering *lw, const Expr *e)
{
    Vector shape = padded(lw, (Vector){0}, 2);
    e = simplify_expr(lw->scope.facts, e);
    return (Value){.tensor = tensor_formula(&shape, NULL, e), .scalar = e};
}

Value bool_value(Lowering *lw, bool truth)
{
    return scalar_value(lw, expr_bool(lw->ir, truth));
}

Value int_value(Lowering *lw, int64_t number)
{
    return scalar_value(lw, expr_int(lw->ir, number));
}

Value whole_value(Lowering *lw, const Poly *p)
{
    return scalar_value(lw, expr_whole(p));
}

const Tensor *tensor_with_dims(const Tensor *tensor, const Vector *dims)
{
    Vector shape = reversed(dims);
    if (tensor->kind == TN_RESHAPE)
        tensor = tensor->args[0];
    if (vector_equal(&shape, &tensor->shape))
        return tensor;
    if (tensor->kind == TN_ARRAY)
        return tensor_array(tensor->array, &shape);
    return tensor_reshape(tensor, &shape);
}

static Value only_element(Lowering *lw, const Tensor *tensor)
{
    if (tensor->kind == TN_ARRAY)
        return scalar_value(lw, expr_load(ref_scalar(tensor->array)));
    const Vector origin = origin_of(lw, tensor->shape.rank);
    const Expr *e = psi_element(&lw->names, lw->scope.facts, tensor, &origin);
    if (cost_of(lw, tensor).reduces && !expr_as_whole(e))
        e = emit_let(lw, "total", e->type, e);
    return scalar_value(lw, e);
}

Value tensor_value(Lowering *lw, const Tensor *tensor)
{
    Vector dims = padded(lw, reversed(&tensor->shape), 2);
    while (dims.rank > 2 && poly_is(dims.at[dims.rank - 1], 1))
        dims.rank--;
    dims = padded(lw, dims, dims.rank);
    if (dims.rank == 2 && poly_is(dims.at[0], 1) && poly_is(dims.at[1], 1))
        return only_element(lw, tensor);
    return (Value){.tensor = tensor_with_dims(tensor, &dims)};
}

Value filled(Lowering *lw, const Vector *dims, const Expr *element)
{
    Vector shape = reversed(dims);
    return tensor_value(lw, tensor_formula(&shape, NULL, element));
}

Value zeros_value(Lowering *lw, const Vector *dims)
{
    Vector shape = reversed(dims);
    return tensor_value(lw, tensor_zeros(lw->ir, &shape));
}

Value zeros_or_false(Lowering *lw, const Vector *dims, bool is_logical)
{
    return is_logical ? filled(lw, dims, expr_bool(lw->ir, false)) : zeros_value(lw, dims);
}

Value array_value(Lowering *lw, const Array *array, const Vector *dims)
{
    Vector shape = reversed(dims);
    return tensor_value(lw, tensor_array(array, &shape));
}

Value empty_value(Lowering *lw)
{
    const Vector none = matrix_dims(poly_int(lw->ir, 0), poly_int(lw->ir, 0));
    return zeros_value(lw, &none);
}

Value unset_value(Lowering *lw)
{
    return of_class(empty_value(lw), CLASS_UNSET);
}

Value as_array(Lowering *lw, Value v)
{
    if (v.class == CLASS_HANDLE)
        refuse(lw, "a function handle can only be called, assigned or passed on");
    return v;
}

void demand_sure_class(Lowering *lw, Value v, const char *use)
{
    if (v.class == CLASS_UNSURE)
        refuse_with_hint(lw,
                         arena_printf(lw->arena,
                                      "%s is logical or char on some paths and double on others",
                                      use),
                         "give it one class, as with logical or double");
}

Value of_class(Value v, Class class)
{
    v.literal = class == v.class ? v.literal : NULL;
    v.class = class;
    return v;
}

bool same_class(Value a, Value b)
{
    return a.class == b.class && (type_of(a) == TYPE_BOOL) == (type_of(b) == TYPE_BOOL);
}

Value with_elements_of(Value v, Value elements)
{
    v.tensor = elements.tensor;
    v.scalar = elements.scalar;
    return v;
}

const Expr *is_scalar_now(Lowering *lw, Value v)
{
    const Expr *all = expr_bool(lw->ir, true);
    for (int axis = 0; axis < v.tensor->shape.rank; axis++)
        all = expr_binary(OP_AND, all, expr_eq(v.tensor->shape.at[axis], poly_int(lw->ir, 1)));
    return simplify_expr(lw->scope.facts, all);
}

Vector dims_of(Lowering *lw, Value v)
{
    if (v.shapeless && *v.shapeless)
        refuse_with_hint(lw, "this needs the shape of an array whose rank is a size",
                         "apply reshape or (:) to the array first");
    if (v.shapeless) {
        *v.shapeless = true;
        escape(lw, OUTCOME_RESTART);
    }
    return reversed(&v.tensor->shape);
}

const Poly *extent_of(Lowering *lw, Value v, int dim)
{
    Vector dims = dims_of(lw, v);
    return dim < dims.rank ? dims.at[dim] : poly_int(lw->ir, 1);
}

const Tensor *tensor_of_rank(Lowering *lw, Value v, int rank)
{
    Vector dims = padded(lw, dims_of(lw, v), rank);
    return tensor_with_dims(v.tensor, &dims);
}

const Poly *numel_of(Lowering *lw, Value v)
{
    return simplify_poly(lw->scope.facts, vector_product(lw->ir, &v.tensor->shape));
}

Vector dims_seen_by(Lowering *lw, Value base, int count)
{
    if (count == 1)
        return vector_of(numel_of(lw, base));
    Vector dims = padded(lw, dims_of(lw, base), count);
    for (; dims.rank > count; dims.rank--)
        dims.at[dims.rank - 2] = poly_mul(dims.at[dims.rank - 2], dims.at[dims.rank - 1]);
    return dims;
}

Type type_of(Value v)
{
    return v.tensor->type;
}

Type wider(Type a, Type b)
{
    return a > b ? a : b;
}

bool is_vector(const Vector *dims)
{
    return dims->rank == 2 && (poly_is(dims->at[0], 1) || poly_is(dims->at[1], 1));
}

bool is_empty_matrix(Value v)
{
    const Vector *shape = &v.tensor->shape;
    return shape->rank == 2 && poly_is(shape->at[0], 0) && poly_is(shape->at[1], 0);
}

bool same_dims(Lowering *lw, const Vector *a, const Vector *b)
{
    for (int k = 0; a->rank == b->rank && k < a->rank; k++)
        if (!prove_equal(lw->scope.facts, a->at[k], b->at[k]))
            return false;
    return a->rank == b->rank;
}

const Tensor *flattened(Lowering *lw, Value v)
{
    Vector dims = vector_of(numel_of(lw, v));
    return tensor_with_dims(v.tensor, &dims);
}

Value reshaped(Lowering *lw, Value v, const Vector *dims)
{
    return of_class(tensor_value(lw, tensor_with_dims(v.tensor, dims)), v.class);
}

Value as_matrix(Lowering *lw, Value v, const char *before, const char *after)
{
    const Vector dims = dims_of(lw, v), matrix = matrix_dims(dims.at[0], dims.at[1]);
    for (int k = 2; k < dims.rank; k++)
        demand(lw, extent_is(dims.at[k], 1), "%s %s%s", before, dims_text(lw, &dims), after);
    return dims.rank > 2 ? reshaped(lw, v, &matrix) : v;
}

Value transposed(Lowering *lw, Value v)
{
    v = as_matrix(lw, v, "cannot transpose a", " array");
    const Vector dims = dims_of(lw, v);
    if (is_vector(&dims))
        return reshaped(lw, v, &v.tensor->shape);
    return of_class(tensor_value(lw, tensor_transpose(v.tensor, (const int[]){1, 0})), v.class);
}

const Expr *element_at(Lowering *lw, Value v, const Poly *offset)
{
    if (v.scalar)
        return v.scalar;
    Vector index = vector_of(offset);
    return psi_element(&lw->names, lw->scope.facts, flattened(lw, v), &index);
}

Value as_scalar(Lowering *lw, Value v)
{
    return scalar_value(lw, element_at(lw, v, poly_int(lw->ir, 0)));
}

const Tensor *sequence(const Var *index, const Poly *count, const Expr *element)
{
    Vector shape = vector_of(count);
    return tensor_formula(&shape, &index, element);
}

Value picked(Lowering *lw, Value v, int dim, const Tensor *positions)
{
    const Tensor *tensor = tensor_of_rank(lw, v, dim + 1);
    const Tensor *picks[MAX_RANK] = {0};
    picks[tensor->shape.rank - 1 - dim] = positions;
    return of_class(tensor_value(lw, tensor_index(tensor, picks)), v.class);
}

Value flipped(Lowering *lw, Value v, int dim)
{
    const Poly *extent = extent_of(lw, v, dim);
    const Var *k = fresh_index(lw, "k", extent);
    const Poly *position = poly_sub(poly_plus(extent, -1), poly_var(k));
    return picked(lw, v, dim, sequence(k, extent, expr_whole(position)));
}

const Poly *as_declared(Lowering *lw, const Poly *extent)
{
    const Size *size = size_with_value(lw, extent);
    return size ? poly_var(size->var) : extent;
}

const char *extent_text(Lowering *lw, const Poly *extent)
{
    for (int k = lw->program->aliases.count - 1; k >= 0; k--)
        if (lw->program->aliases.items[k].value == extent)
            return lw->program->aliases.items[k].name;
    return poly_text(as_declared(lw, extent));
}

const char *dims_text(Lowering *lw, const Vector *dims)
{
    Text text = text_new(lw->arena);
    for (int k = 0; k < dims->rank; k++) {
        const char *extent = extent_text(lw, dims->at[k]);
        text_append(&text, k > 0 ? "-by-" : "");
        text_printf(&text, strpbrk(extent, " -") ? "(%s)" : "%s", extent);
    }
    return text.chars;
}
