#include "ir/digits.h"

static bool try_extent(DigitSearch *search, const Poly *extent)
{
    if (!extent || poly_is(extent, 1) || poly_mentions(extent, search->index) ||
        !prove_whole(search->facts, extent))
        return false;
    const Poly *outer = prove_quotient(search->facts, search->count, extent);
    if (!outer || poly_is(outer, 1))
        return false;
    search->inner = extent;
    return true;
}

/* The size of the index's slope in p, and the terms without it, signed as if the slope were
 * positive. */
static const Poly *slope_in(const DigitSearch *search, const Poly *p, const Poly **rest)
{
    const Poly *slope = NULL;
    if (!poly_linear_in(p, search->index, &slope, rest) || slope->count != 1)
        return NULL;
    if (slope->terms[0].coefficient.num > 0)
        return slope;
    *rest = poly_plus(poly_neg(*rest), -1);
    return poly_neg(slope);
}

static bool is_cutting_division(const Atom *atom, void *search)
{
    const Poly *rest = NULL;
    if (atom->kind != ATOM_DIV && atom->kind != ATOM_MOD)
        return false;
    const Poly *slope = slope_in(search, atom->a, &rest);
    return slope && try_extent(search, poly_over(atom->b, slope));
}

bool digit_at_division(const Poly *p, void *search)
{
    return poly_any_atom(p, is_cutting_division, search);
}

bool digit_at_comparison(const Expr *e, void *context)
{
    enum { MAX_PARTS = 8 };
    DigitSearch *search = context;
    const Poly *rest = NULL;
    if (e->kind != EX_TEST || e->test.equality)
        return false;
    const Poly *slope = slope_in(search, e->test.poly, &rest);
    const Poly *threshold = slope ? poly_over(poly_neg(rest), slope) : NULL;
    /* A threshold at a simple fraction of the count, such as 3/4, cuts it into that many parts. */
    const Poly *fraction = threshold ? poly_over(threshold, search->count) : NULL;
    if (!fraction || !poly_is_constant(fraction))
        return false;
    const int64_t parts = poly_constant_term(fraction).den;
    return parts <= MAX_PARTS && try_extent(search, poly_scale(search->count, ratio_of(1, parts)));
}
