#include "lower/dimension.h"

#include "lower/check.h"
#include "lower/fork.h"
#include "lower/text.h"
#include "lower/value.h"
#include "lower/whole.h"

const Poly *one_if_one(const Poly *p)
{
    return poly_max(poly_min(p, poly_plus(poly_neg(p), 2)), poly_int(p->ir, 0));
}

/* Whether an extent of 1 here could pass the choice on to a later one that is not 1. */
static bool may_defer(Lowering *lw, const Vector *dims, int dim)
{
    const Expr *is_one = extent_is(dims->at[dim], 1);
    for (int k = dim + 1; k < dims->rank; k++)
        if (!poly_is(dims->at[k], 1) && may_hold(lw, is_one) &&
            !prove(facts_assume(lw->scope.facts, is_one), extent_is(dims->at[k], 1)))
            return true;
    return false;
}

static const Poly *first_long_dim(Lowering *lw, const Vector *dims, int from)
{
    if (!may_defer(lw, dims, from))
        return poly_int(lw->ir, from);
    const Poly *later = first_long_dim(lw, dims, from + 1);
    if (holds(lw, extent_is(dims->at[from], 1)))
        return later;
    return poly_min(later, poly_plus(poly_times(one_if_one(dims->at[from]), dims->rank), from));
}

const Poly *default_dim(Lowering *lw, Value v)
{
    const Vector dims = dims_of(lw, v);
    return first_long_dim(lw, &dims, 0);
}

const Poly *named_dim(Lowering *lw, Value dim)
{
    if (dim.class == CLASS_TEXT)
        refuse(lw, "the option '%s' is not supported here", literal_of(lw, dim, "an option"));
    const Poly *counted = whole_of(lw, dim, "a dimension");
    demand(lw, expr_le(poly_int(lw->ir, 1), counted), "a dimension must be at least 1");
    return poly_plus(counted, -1);
}

const Poly *dim_argument(Lowering *lw, const Call *call, int which)
{
    return which < call->args.count ? named_dim(lw, call->args.items[which])
                                    : default_dim(lw, call->args.items[0]);
}

const Poly *span_around(Lowering *lw, Value v, const Poly *dim, int first, int last)
{
    const Vector dims = dims_of(lw, v);
    const Poly *chosen = NULL;
    for (int at = dims.rank; at >= 0; at--) {
        const Expr *is_here = at == dims.rank ? expr_le(poly_int(lw->ir, at), dim)
                                              : expr_eq(dim, poly_int(lw->ir, at));
        if (!may_hold(lw, is_here) && (chosen || at > 0))
            continue;
        const Poly *product = poly_int(lw->ir, 1);
        for (int k = 0; k < dims.rank; k++)
            product = k >= at + first && k < at + last ? poly_mul(product, dims.at[k]) : product;
        if (prove(facts_assume(lw->scope.facts, is_here), extent_is(product, 1)) &&
            !holds(lw, is_here))
            product = poly_int(lw->ir, 1);
        chosen = chosen ? extent_if(lw, is_here, product, chosen) : product;
    }
    return chosen;
}

const Poly *extent_along(Lowering *lw, Value v, const Poly *dim)
{
    return span_around(lw, v, dim, 0, 1);
}

typedef struct {
    Value v;
    const Poly *dim;
    int candidate;
    DimWork *work;
    const Call *call;
    const Vector *result;
} Search;

static Value at_candidate(Lowering *lw, bool is_here, void *context)
{
    Search search = *(const Search *)context;
    if (is_here || ++search.candidate == search.v.tensor->shape.rank)
        return reshaped(lw, search.work(lw, search.v, search.candidate, search.call),
                        search.result);
    return either(lw, expr_eq(search.dim, poly_int(lw->ir, search.candidate)), at_candidate,
                  &search);
}

Value along_dim(Lowering *lw, Value v, const Poly *dim, DimWork *work, const Call *call,
                const Vector *result)
{
    const int rank = dims_of(lw, v).rank;
    int64_t known;
    if (poly_as_int(dim, &known))
        return reshaped(lw, work(lw, v, known < rank ? (int)known : rank, call), result);
    return at_candidate(lw, false, &(Search){v, dim, -1, work, call, result});
}
