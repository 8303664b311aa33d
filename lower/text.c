#include "lower/text.h"

#include <string.h>

#include "lower/arithmetic.h"
#include "lower/broadcast.h"
#include "lower/catenation.h"
#include "lower/check.h"
#include "lower/fork.h"
#include "lower/truth.h"
#include "lower/value.h"

Value text_value(Lowering *lw, const char *chars, int length)
{
    Values codes = {0};
    check_part_count(lw, length);
    for (int k = 0; k < length; k++)
        PUSH(lw->arena, codes, int_value(lw, (unsigned char)chars[k]));
    Value text = of_class(catenated(lw, 1, codes, true), CLASS_TEXT);
    text.literal = strlen(chars) == (size_t)length ? chars : NULL;
    return text;
}

const char *literal_of(Lowering *lw, Value v, const char *what)
{
    if (!v.literal)
        refuse(lw, "%s must be text that is known at compile time", what);
    return v.literal;
}

static Value elements_equal(Lowering *lw, bool same_shape, void *context)
{
    const Value *pair = context;
    if (!same_shape)
        return bool_value(lw, false);
    const Vector dims = dims_of(lw, pair[!pair[0].scalar && (pair[1].scalar || pair[1].literal)]);
    return scalar_value(lw, all_of(lw, map_binary(lw, OP_EQ, reshaped(lw, pair[0], &dims),
                                                  reshaped(lw, pair[1], &dims))));
}

const Expr *are_identical(Lowering *lw, Value a, Value b)
{
    if (a.literal && b.literal)
        return expr_bool(lw->ir, strcmp(a.literal, b.literal) == 0);
    const Expr *same_shape = expr_bool(lw->ir, true);
    for (int dim = 0; dim < a.tensor->shape.rank || dim < b.tensor->shape.rank; dim++)
        same_shape = both(same_shape, expr_eq(extent_of(lw, a, dim), extent_of(lw, b, dim)));
    return either(lw, same_shape, elements_equal, (Value[]){a, b}).scalar;
}

Value as_text(Lowering *lw, Value v)
{
    if (v.class == CLASS_TEXT)
        return v;
    v = narrowed(lw, v, "the argument of char");
    const Value code = map_unary(lw, OP_ROUND, as_number(lw, v));
    const Value fits = map_binary(lw, OP_AND, map_binary(lw, OP_LE, int_value(lw, 0), code),
                                  map_binary(lw, OP_LE, code, int_value(lw, UINT8_MAX)));
    demand_everywhere(lw, fits, "a character code must be from 0 to 255");
    return of_class(code, CLASS_TEXT);
}
