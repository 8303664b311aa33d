#include "lower/builtin.h"

#include <string.h>

#include "lower/value.h"

const Family builtin_families[] = {
    {"Constants and elementary functions", elementary_builtins},
    {"Operators and folds", operator_builtins},
    {"Bits and digits", bit_builtins},
    {"Shapes and constructors", shape_builtins},
    {"Arranging", arranging_builtins},
    {"For specs/lib alone", library_builtins},
    {"Reductions", reducing_builtins},
    {"Classes", class_builtins},
    {"Text and equality", text_builtins},
    {"Calls and errors", calling_builtins},
    {"Checks of arguments", checking_builtins},
    {"Validators", validating_builtins},
    {"The psi calculus", moa_builtins},
    {0},
};

bool is_internal_name(const char *name)
{
    return strncmp(name, "__", 2) == 0 || strchr(name, ':');
}

const Builtin *find_builtin(const char *name)
{
    for (const Family *family = builtin_families; family->title; family++)
        for (const Builtin *builtin = family->builtins; builtin->name; builtin++)
            if (strcmp(builtin->name, name) == 0)
                return builtin;
    return NULL;
}

int builtin_results(const Builtin *builtin)
{
    if (builtin->rule == RULE_EXTENTS || builtin->rule == RULE_AS_GIVEN)
        return MAX_DIMS;
    if (builtin->rule == RULE_DEALT)
        return ANY_NUMBER;
    if (builtin->rule == RULE_REORDERED || builtin->rule == RULE_EXTREME || builtin->op == OP_LOG2)
        return 2;
    return builtin->rule == RULE_STATEMENT ? 0 : 1;
}
