#include "lower/kind_rules.h"

#include <math.h>

#include "lower/value.h"
#include "support/fatal.h"

Kind join_kinds(Kind a, Kind b)
{
    const bool is_text =
        (a.is_text || b.is_text) && (a.is_text || a.is_bare) && (b.is_text || b.is_bare);
    return (Kind){wider(a.type, b.type),
                  a.nonnegative && b.nonnegative,
                  is_text,
                  a.is_bare && b.is_bare,
                  a.handle && !is_function_kind(b) ? a.handle : b.handle,
                  a.maybe_unset || b.maybe_unset};
}

bool is_same_kind(Kind a, Kind b)
{
    return a.type == b.type && a.nonnegative == b.nonnegative && a.is_text == b.is_text &&
           a.is_bare == b.is_bare && a.maybe_unset == b.maybe_unset;
}

Kind kind_of(Type type, bool nonnegative)
{
    return (Kind){type, .nonnegative = nonnegative};
}

Kind join_kinds_from(Kinds kinds, int from)
{
    Kind all = UNSET;
    bool any_text = false;
    for (int k = from; k < kinds.count; k++) {
        all = join_kinds(all, kinds.items[k]);
        any_text |= kinds.items[k].is_text;
    }
    all.is_text = any_text;
    return all;
}

Kind either_sign(Kind kind)
{
    return kind_of(kind.type, false);
}

static Kind power_kind(Kinds args, const AstExpr *exponent)
{
    Kind base = args.items[0], power = args.items[1];
    if (join_kinds(base, power).type == TYPE_COMPLEX ||
        (!base.nonnegative && power.type > TYPE_INT))
        return ANYTHING;
    bool even = exponent && exponent->kind == AST_NUMBER && fmod(exponent->number.value, 2) == 0;
    bool whole = join_kinds(base, power).type <= TYPE_INT && power.nonnegative;
    return kind_of(whole ? TYPE_INT : TYPE_REAL, base.nonnegative || even);
}

Kind apply_rule(KindRule rule, Kinds args, const AstExpr *last)
{
    Kind first = args.count > 0 ? args.items[0] : NOTHING, all = join_kinds_from(args, 0);
    switch (rule) {
    case RULE_STATEMENT:
    case RULE_LOGICAL:
    case RULE_TEST_OF_ANY:
        return NOTHING;
    case RULE_AS_GIVEN:
    case RULE_ON_CELLS:
    case RULE_FOLD:
        return UNSET;
    case RULE_LAST:
        return args.count > 0 ? args.items[args.count - 1] : NOTHING;
    case RULE_TEXT:
    case RULE_NAME_OF_ANY:
        return TEXT;
    case RULE_NARROWED:
        return kind_of(first.type <= TYPE_INT ? TYPE_INT : TYPE_REAL, first.nonnegative);
    case RULE_COUNT:
    case RULE_EXTENTS:
        return NATURAL;
    case RULE_WHOLE:
        return either_sign(NATURAL);
    case RULE_MAGNITUDE:
        return MAGNITUDE;
    case RULE_REAL:
        return either_sign(MAGNITUDE);
    case RULE_COMPLEX:
        return ANYTHING;
    case RULE_BITS:
        return all.type == TYPE_BOOL ? NOTHING : NATURAL;
    case RULE_RANGE:
    case RULE_REMAINDER:
        return kind_of(all.type <= TYPE_INT ? TYPE_INT : TYPE_REAL, all.nonnegative);
    case RULE_DEALT:
    case RULE_SAME:
    case RULE_REORDERED:
        return first;
    case RULE_JOIN:
        return all;
    case RULE_JOIN_REST:
        return join_kinds_from(args, 1);
    case RULE_ARITHMETIC:
        return join_kinds(all, NATURAL);
    case RULE_DIFFERENCE:
        return either_sign(join_kinds(all, NATURAL));
    case RULE_QUOTIENT:
        return join_kinds(all, MAGNITUDE);
    case RULE_EXTREME:
        return args.count == 2 ? kind_of(all.type, all.nonnegative)
                               : kind_of(first.type, first.nonnegative);
    case RULE_ROUNDING:
        return first.type == TYPE_COMPLEX ? ANYTHING : kind_of(TYPE_INT, first.nonnegative);
    case RULE_ANALYTIC:
        return either_sign(join_kinds(first, MAGNITUDE));
    case RULE_EXPONENTIAL:
        return all.type == TYPE_COMPLEX ? ANYTHING
                                        : kind_of(TYPE_REAL, args.count < 2 || first.nonnegative);
    case RULE_ROOT:
        return first.nonnegative ? MAGNITUDE : ANYTHING;
    case RULE_LOGARITHM:
        return first.nonnegative ? either_sign(MAGNITUDE) : ANYTHING;
    case RULE_POWER:
        return args.count == 2 ? power_kind(args, last) : ANYTHING;
    }
    fatal_bug("unknown rule for kinds");
}

KindRule operator_rule(AstOperator op)
{
    static const KindRule rules[] = {
        [AST_OP_ADD] = RULE_ARITHMETIC,
        [AST_OP_SUBTRACT] = RULE_DIFFERENCE,
        [AST_OP_MATRIX_MULTIPLY] = RULE_ARITHMETIC,
        [AST_OP_MATRIX_DIVIDE] = RULE_QUOTIENT,
        [AST_OP_MATRIX_LEFT_DIVIDE] = RULE_QUOTIENT,
        [AST_OP_MATRIX_POWER] = RULE_POWER,
        [AST_OP_MULTIPLY] = RULE_ARITHMETIC,
        [AST_OP_DIVIDE] = RULE_QUOTIENT,
        [AST_OP_LEFT_DIVIDE] = RULE_QUOTIENT,
        [AST_OP_POWER] = RULE_POWER,
        [AST_OP_NEGATE] = RULE_DIFFERENCE,
        [AST_OP_PLUS] = RULE_ARITHMETIC,
        [AST_OP_CONJUGATE_TRANSPOSE] = RULE_SAME,
        [AST_OP_TRANSPOSE] = RULE_SAME,
    };
    return rules[op] == RULE_STATEMENT ? RULE_LOGICAL : rules[op];
}
