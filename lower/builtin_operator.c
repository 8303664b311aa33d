/* The operators as functions, and other functions that take any number of operands in turn. */
#include <string.h>

#include "lower/arithmetic.h"
#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/condition.h"
#include "lower/handles.h"
#include "lower/library.h"
#include "lower/range.h"
#include "lower/value.h"

/* X(name, least, most, operator, rule) */
#define OPERATOR_FUNCTIONS(X)                                                                      \
    X("plus", 2, ANY_NUMBER, ADD, ARITHMETIC)                                                      \
    X("minus", 2, 2, SUBTRACT, DIFFERENCE)                                                         \
    X("times", 2, ANY_NUMBER, MULTIPLY, ARITHMETIC)                                                \
    X("mtimes", 2, ANY_NUMBER, MATRIX_MULTIPLY, ARITHMETIC)                                        \
    X("rdivide", 2, 2, DIVIDE, QUOTIENT)                                                           \
    X("ldivide", 2, 2, LEFT_DIVIDE, QUOTIENT)                                                      \
    X("mrdivide", 2, 2, MATRIX_DIVIDE, QUOTIENT)                                                   \
    X("mldivide", 2, 2, MATRIX_LEFT_DIVIDE, QUOTIENT)                                              \
    X("power", 2, 2, POWER, POWER)                                                                 \
    X("mpower", 2, 2, MATRIX_POWER, POWER)                                                         \
    X("uminus", 1, 1, NEGATE, DIFFERENCE)                                                          \
    X("uplus", 1, 1, PLUS, ARITHMETIC)                                                             \
    X("eq", 2, 2, EQUAL, LOGICAL)                                                                  \
    X("ne", 2, 2, NOT_EQUAL, LOGICAL)                                                              \
    X("lt", 2, 2, LESS, LOGICAL)                                                                   \
    X("le", 2, 2, LESS_EQUAL, LOGICAL)                                                             \
    X("gt", 2, 2, GREATER, LOGICAL)                                                                \
    X("ge", 2, 2, GREATER_EQUAL, LOGICAL)                                                          \
    X("and", 2, ANY_NUMBER, AND, LOGICAL)                                                          \
    X("or", 2, ANY_NUMBER, OR, LOGICAL)                                                            \
    X("not", 1, 1, NOT, LOGICAL)

#define AS_OPERATOR(name, least, most, op, rule) AST_OP_##op,
#define AS_BUILTIN(name, least, most, op, rule) {name, least, most, lower_operator, RULE_##rule, 0},

static Value lower_operator(Lowering *lw, Call *call)
{
    static const AstOperator operators[] = {OPERATOR_FUNCTIONS(AS_OPERATOR)};
    const AstOperator op = operators[call->builtin - operator_builtins];
    Value v = call->args.items[0];
    for (int k = call->args.count > 1; k < call->args.count; k++)
        v = apply_operator(lw, call->site, op, v, call->args.items[k]);
    return v;
}

static Value lower_colon(Lowering *lw, Call *call)
{
    const Value *args = call->args.items;
    const Value step = call->args.count == 3 ? args[1] : int_value(lw, 1);
    return range_value(lw, range_of(lw, args[0], step, args[call->args.count - 1]));
}

/* specs/lib/private/NAME_of_pair.m does the work. */
static Value by_pairs(Lowering *lw, Call *call)
{
    const char *name = arena_printf(lw->arena, "%s_of_pair", call->name);
    Value v = call->args.items[0];
    for (int k = 1; k < call->args.count; k++)
        v = call_private(lw, name, (const Value[]){v, call->args.items[k]}, 2);
    return as_number(lw, v);
}

static Value lower_size_equal(Lowering *lw, Call *call)
{
    const Expr *same = expr_bool(lw->ir, true);
    for (int k = 1; k < call->args.count; k++)
        for (int dim = 0; dim < MAX_DIMS; dim++)
            same = both(same, expr_eq(extent_of(lw, call->args.items[0], dim),
                                      extent_of(lw, call->args.items[k], dim)));
    return scalar_value(lw, same);
}

static Value lower_deal(Lowering *lw, Call *call)
{
    if (call->args.count > 1 && call->args.count != call->wanted)
        refuse(lw, "deal needs one argument, or one for each result");
    for (int k = 1; k < call->wanted; k++)
        PUSH(lw->arena, call->further, call->args.items[k % call->args.count]);
    return call->args.items[0];
}

/* __broadcasts__(f): whether it is a handle of a builtin that works on pairs of elements. */
static Value lower_broadcasts(Lowering *lw, Call *call)
{
    static const char names[] = " plus minus times rdivide ldivide power eq ne lt le gt ge and or "
                                "xor max min mod rem atan2 hypot ";
    const Closure *f = call->args.items[0].closure;
    const bool found = f && f->syntax->kind == AST_HANDLE &&
                       strstr(names, arena_printf(lw->arena, " %s ", f->syntax->name)) &&
                       !find_callee(lw, f->unit, f->syntax->name).function;
    return bool_value(lw, found);
}

const Builtin operator_builtins[] = {
    OPERATOR_FUNCTIONS(AS_BUILTIN) /* first, as lower_operator counts from here */
    {"colon", 2, 3, lower_colon, RULE_RANGE, 0},
    {"gcd", 2, ANY_NUMBER, by_pairs, RULE_COUNT, 0},
    {"lcm", 2, ANY_NUMBER, by_pairs, RULE_WHOLE, 0},
    {"blkdiag", 1, ANY_NUMBER, by_pairs, RULE_ARITHMETIC, 0},
    {"size_equal", 1, ANY_NUMBER, lower_size_equal, RULE_LOGICAL, 0},
    {"__broadcasts__", 1, 1, lower_broadcasts, RULE_TEST_OF_ANY, 0},
    {"deal", 1, ANY_NUMBER, lower_deal, RULE_DEALT, 0},
    {0},
};
