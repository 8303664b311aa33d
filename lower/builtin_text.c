/* Functions on text, and tests for equality. */
#include <ctype.h>
#include <string.h>

#include "lower/broadcast.h"
#include "lower/builtin.h"
#include "lower/condition.h"
#include "lower/control.h"
#include "lower/text.h"
#include "lower/value.h"

static Value lower_case(Lowering *lw, Call *call)
{
    return scalar_value(lw, are_identical(lw, call->args.items[0], call->args.items[1]));
}

static bool is_text(Lowering *lw, Value v)
{
    demand_sure_class(lw, v, "this argument");
    return v.class == CLASS_TEXT;
}

static Value lower_strcmp(Lowering *lw, Call *call)
{
    const Value *args = call->args.items;
    return is_text(lw, args[0]) && is_text(lw, args[1]) ? lower_case(lw, call)
                                                        : bool_value(lw, false);
}

static Value in_case(Lowering *lw, Value v, bool upper)
{
    if (!is_text(lw, v))
        return v;
    if (v.literal) {
        const size_t length = strlen(v.literal);
        char *chars = arena_strndup(lw->arena, v.literal, length);
        for (char *c = chars; *c; c++)
            *c = (char)(upper ? toupper((unsigned char)*c) : tolower((unsigned char)*c));
        return text_value(lw, chars, (int)length);
    }
    const Value is_other =
        map_binary(lw, OP_AND, map_binary(lw, OP_LE, int_value(lw, upper ? 'a' : 'A'), v),
                   map_binary(lw, OP_LE, v, int_value(lw, upper ? 'z' : 'Z')));
    const Value moved = map_binary(lw, OP_ADD, v, int_value(lw, upper ? 'A' - 'a' : 'a' - 'A'));
    return of_class(map_select(lw, is_other, moved, v), CLASS_TEXT);
}

static Value lower_upper(Lowering *lw, Call *call)
{
    return in_case(lw, call->args.items[0], true);
}

static Value lower_lower(Lowering *lw, Call *call)
{
    return in_case(lw, call->args.items[0], false);
}

static Value lower_strcmpi(Lowering *lw, Call *call)
{
    for (int k = 0; k < 2; k++)
        call->args.items[k] = in_case(lw, call->args.items[k], false);
    return lower_strcmp(lw, call);
}

static Value lower_isequal(Lowering *lw, Call *call)
{
    const Expr *all = expr_bool(lw->ir, true);
    for (int k = 1; k < call->args.count; k++)
        all = both(all, are_identical(lw, call->args.items[0], call->args.items[k]));
    return scalar_value(lw, all);
}

static Value lower_ischar(Lowering *lw, Call *call)
{
    return bool_value(lw, is_text(lw, call->args.items[0]));
}

static Value lower_islogical(Lowering *lw, Call *call)
{
    const Value v = call->args.items[0];
    return bool_value(lw, !is_text(lw, v) && type_of(v) == TYPE_BOOL);
}

static Value lower_char(Lowering *lw, Call *call)
{
    return as_text(lw, call->args.items[0]);
}

const Builtin text_builtins[] = {
    {CASE_BUILTIN, 2, 2, lower_case, RULE_LOGICAL, 0},
    {"strcmp", 2, 2, lower_strcmp, RULE_LOGICAL, 0},
    {"strcmpi", 2, 2, lower_strcmpi, RULE_LOGICAL, 0},
    {"isequal", 2, ANY_NUMBER, lower_isequal, RULE_LOGICAL, 0},
    {"upper", 1, 1, lower_upper, RULE_SAME, 0},
    {"lower", 1, 1, lower_lower, RULE_SAME, 0},
    {"toupper", 1, 1, lower_upper, RULE_SAME, 0},
    {"tolower", 1, 1, lower_lower, RULE_SAME, 0},
    {"ischar", 1, 1, lower_ischar, RULE_TEST_OF_ANY, 0},
    {"islogical", 1, 1, lower_islogical, RULE_TEST_OF_ANY, 0},
    {"char", 1, 1, lower_char, RULE_TEXT, 0},
    {0},
};
