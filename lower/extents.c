#include "lower/extents.h"

#include <string.h>

#include "lower/check.h"
#include "lower/fork.h"
#include "lower/text.h"
#include "lower/value.h"
#include "lower/whole.h"

typedef struct {
    Value list;
    const Poly *position;
} Listed;

static Value listed_or_one(Lowering *lw, bool is_there, void *context)
{
    const Listed *listed = context;
    return is_there ? scalar_value(lw, element_at(lw, listed->list, listed->position))
                    : int_value(lw, 1);
}

Values listed_extents(Lowering *lw, Value v)
{
    const Poly *count = numel_of(lw, v);
    int most = 2;
    while (most <= MAX_DIMS && !prove_le(lw->scope.facts, count, poly_int(lw->ir, most)))
        most++;
    if (most > MAX_DIMS || poly_is_constant(count))
        return elements_of(lw, v, "a vector of extents");
    demand(lw, expr_le(poly_int(lw->ir, 2), count), "a vector of extents must have at least two");
    Values extents = {0};
    for (int k = 0; k < most; k++) {
        Listed listed = {v, poly_int(lw->ir, k)};
        const Expr *is_there = expr_lt(listed.position, count);
        enter_branch(lw, is_there);
        const Poly *formula = expr_as_whole(element_at(lw, v, listed.position));
        leave_scope(lw);
        PUSH(lw->arena, extents,
             formula ? whole_value(lw, extent_if(lw, negation(is_there), poly_int(lw->ir, 1),
                                                 at_least_zero(lw, formula)))
                     : either(lw, is_there, listed_or_one, &listed));
    }
    return extents;
}

bool take_class_option(Lowering *lw, Call *call)
{
    const int count = call->args.count;
    const Value *args = call->args.items;
    if (count > 1 && args[count - 2].literal && strcmp(args[count - 2].literal, "like") == 0) {
        demand_sure_class(lw, args[count - 1], "the value after 'like'");
        call->args.count -= 2;
        return type_of(args[count - 1]) == TYPE_BOOL;
    }
    if (count == 0 || args[count - 1].class != CLASS_TEXT)
        return false;
    const char *name = literal_of(lw, args[--call->args.count], "the name of a class");
    if (strcmp(name, "double") != 0 && strcmp(name, "logical") != 0)
        refuse(lw, "the class '%s' is not supported", name);
    return strcmp(name, "logical") == 0;
}

Vector dims_from_arguments(Lowering *lw, const Call *call, int from)
{
    if (call->args.count <= from)
        return padded(lw, (Vector){0}, 2);
    Values extents = {call->args.items + from, call->args.count - from};
    if (extents.count == 1 && !extents.items[0].scalar) {
        extents = listed_extents(lw, extents.items[0]);
        if (extents.count == 0)
            refuse(lw, "a vector of extents must not be empty");
    }
    Vector dims = {0};
    for (int k = 0; k < extents.count; k++)
        vector_append(&dims, at_least_zero(lw, whole_of(lw, extents.items[k], "an extent")));
    return dims.rank == 1 ? matrix_dims(dims.at[0], dims.at[0]) : padded(lw, dims, 2);
}
