/* Vectors, accesses, and the leaves of expressions. Operators are built in ir/fold.c. */
#include "ir/expr.h"

#include <math.h>
#include <string.h>

#include "ir/expr_node.h"
#include "support/fatal.h"

Vector vector_of(const Poly *only)
{
    return (Vector){1, {only}};
}

void vector_append(Vector *vector, const Poly *item)
{
    if (vector->rank == MAX_RANK)
        fatal_limit("an array or a view of one has more than 16 axes");
    vector->at[vector->rank++] = item;
}

bool vector_equal(const Vector *a, const Vector *b)
{
    return a->rank == b->rank && memcmp(a->at, b->at, (size_t)a->rank * sizeof(Poly *)) == 0;
}

const Poly *vector_product(Ir *ir, const Vector *shape)
{
    return poly_product(ir, shape->at, shape->rank);
}

const Poly *gamma_offset(Ir *ir, const Vector *index, const Vector *shape)
{
    const Poly *offset = poly_int(ir, 0);
    for (int axis = 0; axis < shape->rank; axis++)
        offset = poly_add(poly_mul(offset, shape->at[axis]), index->at[axis]);
    return offset;
}

const Ref *ref_new(const Array *array, const Vector *shape, const Vector *index, bool planar)
{
    if (shape->rank != index->rank)
        fatal_bug("an index of %s does not fit its shape", array->name);
    Ref ref;
    memset(&ref, 0, sizeof ref);
    ref.array = array;
    for (int axis = 0; axis < shape->rank; axis++) {
        vector_append(&ref.shape, shape->at[axis]);
        vector_append(&ref.index, index->at[axis]);
    }
    ref.offset = gamma_offset(array->ir, index, shape);
    ref.planar = planar;
    return ir_intern(array->ir, NODE_REF, &ref, sizeof ref);
}

const Ref *ref_scalar(const Array *array)
{
    const Vector empty = {0};
    return ref_new(array, &empty, &empty, false);
}

const Ref *ref_flat(const Array *array, const Poly *size, const Poly *offset)
{
    const Vector shape = vector_of(size), index = vector_of(offset);
    return ref_new(array, &shape, &index, false);
}

static void start_node(Expr *e, Ir *ir, ExprKind kind, Type type)
{
    memset(e, 0, sizeof *e);
    e->ir = ir;
    e->kind = kind;
    e->type = type;
}

static void inherit(Expr *e, const Expr *part)
{
    e->loads = e->loads || part->loads;
    e->reduces = e->reduces || part->reduces;
    if (part->time > e->time)
        e->time = part->time;
}

static const Expr *finish_node(const Expr *e)
{
    return ir_intern(e->ir, NODE_EXPR, e, sizeof *e);
}

const Expr *expr_number(Ir *ir, double value)
{
    const double finest = 1024, largest_fraction = 0x1p20, largest_whole = 0x1p53;
    bool negative_zero = value == 0 && signbit(value);
    if (fabs(value) <= largest_whole && value == floor(value) && !negative_zero)
        return expr_int(ir, (int64_t)value);
    if (value != 0 && fabs(value) < largest_fraction && value * finest == floor(value * finest)) {
        Ratio fraction = ratio_of((int64_t)(value * finest), (int64_t)finest);
        return expr_exact(poly_ratio(ir, fraction), false, false);
    }
    Expr e;
    start_node(&e, ir, EX_NUMBER, TYPE_REAL);
    e.number = value;
    return finish_node(&e);
}

static const Expr *exact_node(const Poly *poly, Type type, bool pi)
{
    Expr e;
    start_node(&e, poly->ir, EX_EXACT, type);
    e.time = poly_time(poly);
    e.exact.poly = poly;
    e.exact.pi = pi;
    e.exact.imaginary = type == TYPE_COMPLEX;
    return finish_node(&e);
}

const Expr *expr_whole(const Poly *poly)
{
    /* Code that never runs may hold a constant such as 2^-1. */
    if (poly_is_constant(poly))
        poly = poly_int(poly->ir, ratio_floor(poly_constant_term(poly)));
    return exact_node(poly, TYPE_INT, false);
}

const Expr *expr_int(Ir *ir, int64_t value)
{
    return expr_whole(poly_int(ir, value));
}

const Expr *expr_exact(const Poly *poly, bool pi, bool imaginary)
{
    int64_t value = 0;
    if (poly_as_int(poly, &value) && (value == 0 || (!pi && !imaginary)))
        return expr_whole(poly);
    return exact_node(poly, imaginary ? TYPE_COMPLEX : TYPE_REAL, pi);
}

/* Whole quarter turns come out as signs and swaps, so roots that differ by them share a node. */
const Expr *expr_root(const Poly *turns)
{
    Ir *ir = turns->ir;
    int64_t quarters = ratio_floor(ratio_mul(poly_constant_term(turns), ratio_of(4, 1)));
    turns = poly_sub(turns, poly_ratio(ir, ratio_of(quarters, 4)));
    const Expr *root = expr_int(ir, 1);
    if (turns->count > 0) {
        Expr e;
        start_node(&e, ir, EX_ROOT, TYPE_COMPLEX);
        e.time = poly_time(turns);
        e.turns = turns;
        root = finish_node(&e);
    }
    if (quarters & 1)
        root = expr_unary(OP_TIMES_I, root);
    return quarters & 2 ? expr_unary(OP_NEG, root) : root;
}

const Expr *expr_turned(const Poly *turns, const Expr *e)
{
    return expr_binary(OP_MUL, expr_root(turns), e);
}

const Expr *expr_test(const Poly *poly, bool equality)
{
    if (poly_is_constant(poly)) {
        int64_t value = poly_constant_term(poly).num;
        poly = poly_int(poly->ir, (equality ? value == 0 : value >= 0) ? 0 : -1);
        equality = false;
    } else if (equality && poly->terms[0].coefficient.num < 0) {
        poly = poly_neg(poly);
    }
    Expr e;
    start_node(&e, poly->ir, EX_TEST, TYPE_BOOL);
    e.time = poly_time(poly);
    e.test.poly = poly;
    e.test.equality = equality;
    return finish_node(&e);
}

const Expr *expr_bool(Ir *ir, bool value)
{
    return expr_test(poly_int(ir, value ? 0 : -1), false);
}

const Expr *expr_le(const Poly *a, const Poly *b)
{
    return expr_test(poly_sub(b, a), false);
}

const Expr *expr_lt(const Poly *a, const Poly *b)
{
    return expr_le(poly_plus(a, 1), b);
}

const Expr *expr_eq(const Poly *a, const Poly *b)
{
    return expr_test(poly_sub(a, b), true);
}

const Expr *expr_zero(Ir *ir)
{
    Expr e;
    start_node(&e, ir, EX_ZERO, TYPE_REAL);
    return finish_node(&e);
}

const Expr *expr_var(const Var *var)
{
    if (var->type == TYPE_INT)
        return expr_whole(poly_var(var));
    Expr e;
    start_node(&e, var->ir, EX_VAR, var->type);
    e.time = var->time;
    e.var = var;
    return finish_node(&e);
}

const Expr *expr_load(const Ref *ref)
{
    Expr e;
    start_node(&e, ref->array->ir, EX_LOAD, ref->array->type);
    e.time = TIME_RUN;
    e.loads = true;
    e.load = ref;
    return finish_node(&e);
}

const Expr *expr_op_node(Op op, const Expr *const *args)
{
    Type types[3] = {TYPE_BOOL};
    Expr e;
    start_node(&e, args[0]->ir, EX_OP, TYPE_BOOL);
    e.op.op = op;
    for (int k = 0; k < op_info(op)->operands; k++) {
        e.op.args[k] = args[k];
        types[k] = args[k]->type;
        inherit(&e, args[k]);
    }
    e.type = op_type(op, types);
    return finish_node(&e);
}

const Expr *expr_reduce(Op op, const Var *index, const Poly *count, const Expr *body)
{
    Expr e;
    start_node(&e, body->ir, EX_REDUCE, body->type == TYPE_COMPLEX ? TYPE_COMPLEX : TYPE_REAL);
    e.time = poly_time(count);
    inherit(&e, body);
    e.reduces = true;
    e.reduce.op = op;
    e.reduce.index = index;
    e.reduce.count = count;
    e.reduce.body = body;
    return finish_node(&e);
}

const Poly *rational_of(const Expr *e)
{
    return e->kind == EX_EXACT && !e->exact.pi && !e->exact.imaginary ? e->exact.poly : NULL;
}

const Poly *expr_as_whole(const Expr *e)
{
    return e->kind == EX_EXACT && e->type == TYPE_INT ? e->exact.poly : NULL;
}

bool expr_is_bool(const Expr *e, bool value)
{
    return e->kind == EX_TEST && poly_is(e->test.poly, value ? 0 : -1);
}

bool expr_is_op(const Expr *e, Op op)
{
    return e->kind == EX_OP && e->op.op == op;
}
