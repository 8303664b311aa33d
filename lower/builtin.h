/* The builtin functions: one table for each family. */
#ifndef MOAC_LOWER_BUILTIN_H
#define MOAC_LOWER_BUILTIN_H

#include "lower/kinds.h"

typedef struct Builtin Builtin;

typedef struct {
    const AstExpr *site;
    const char *name;
    const Builtin *builtin;
    Values args;
    int wanted;
    Values further; /* the results after the first */
} Call;

enum { ANY_NUMBER = 1 << 20 };

struct Builtin {
    const char *name;
    int least, most; /* arguments */
    Value (*lower)(Lowering *lw, Call *call);
    KindRule rule;
    Op op; /* for a function that several entries share */
};

/* Each ends with an entry without a name. */
extern const Builtin elementary_builtins[], bit_builtins[], shape_builtins[], arranging_builtins[],
    reducing_builtins[], calling_builtins[], text_builtins[], library_builtins[], class_builtins[],
    operator_builtins[], moa_builtins[], validating_builtins[], checking_builtins[];

typedef struct {
    const char *title;
    const Builtin *builtins;
} Family;

extern const Family builtin_families[]; /* ends with a null title */

/* One that only the library, or a rewritten tree, may name. */
bool is_internal_name(const char *name);

const Builtin *find_builtin(const char *name);
int builtin_results(const Builtin *builtin);

#endif
