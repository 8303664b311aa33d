#include "codegen/spacing.h"

#include <stdlib.h>

const Poly *spaced_start(Printer *p, const Ref *ref, const Poly **stride)
{
    const Poly *start = NULL;
    if (storage_of(p, ref->array)->scalar || ref->array->type < TYPE_REAL ||
        !poly_linear_in(ref->offset, p->at.lane, stride, &start))
        return NULL;
    return poly_any_binding(p, *stride, is_varying) || poly_any_binding(p, start, is_varying)
               ? NULL
               : start;
}

static const Poly *start_at_stride(Printer *p, const Ref *ref, int wanted)
{
    const Poly *stride = NULL, *start = spaced_start(p, ref, &stride);
    return start && poly_is(stride, wanted) ? start : NULL;
}

const Poly *contiguous_start(Printer *p, const Ref *ref)
{
    return start_at_stride(p, ref, 1);
}

const Poly *falling_start(Printer *p, const Ref *ref)
{
    return ref->planar ? NULL : start_at_stride(p, ref, -1);
}

const Poly *couple_start(Printer *p, const Ref *first, const Ref *second)
{
    return first->array == second->array && first->array->type == TYPE_REAL &&
                   second->offset == poly_plus(first->offset, 1)
               ? start_at_stride(p, first, 2)
               : NULL;
}

bool find_arc(Printer *p, const Ref *ref, Arc *arc)
{
    if (storage_of(p, ref->array)->scalar || ref->array->type < TYPE_REAL || ref->planar)
        return false;
    for (int k = 0; k < ref->offset->count; k++) {
        const Poly *term = poly_term(p->ir, ref->offset->terms[k]), *step = NULL;
        const Atom *atom = poly_as_atom(term);
        if (!atom || atom->kind != ATOM_MOD ||
            !poly_linear_in(atom->a, p->at.lane, &step, &arc->first) ||
            !poly_as_int(step, &arc->step) || llabs(arc->step) != 1)
            continue;
        arc->start = poly_sub(ref->offset, term);
        arc->period = atom->b;
        return !poly_any_binding(p, arc->start, is_varying) &&
               !poly_any_binding(p, arc->first, is_varying) &&
               !poly_any_binding(p, arc->period, is_varying);
    }
    return false;
}
