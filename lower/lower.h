/* MATLAB's meaning: from a syntax tree to the array IR. Nothing later knows MATLAB. */
#ifndef MOAC_LOWER_LOWER_H
#define MOAC_LOWER_LOWER_H

#include "ir/stmt.h"
#include "parser/ast.h"
#include "support/diag.h"

/* -D name=value */
typedef struct {
    const char *name;
    double value;
} Definition;

/* An argument as the data has it, for `moac run`. A declaration overrides it. */
typedef struct {
    const char *name;
    Type type;
    int rank;               /* at least 2 */
    const int64_t *extents; /* as MATLAB's size gives them */
    bool is_text;           /* a char array, of TYPE_INT */
} Sample;

typedef struct {
    LIST(const char *) declarations; /* each the text of one -arg; they override the spec's */
    LIST(Definition) definitions;
    LIST(Sample) samples;
    LIST(const char *) search_path; /* the folders of -I, in their order */
    int nargin_plus_one;            /* 0 for all the arguments */
    bool only_for_samples;   /* no other data will come, so an extent above 1 is taken to stay so */
    bool keeps_index_faults; /* an index that is surely bad gives a check, not an error */
    bool spares_memory;      /* the library must not trade a further array for less work */
} LowerOptions;

/* The last -D for the name, or null. */
const Definition *find_definition(const LowerOptions *options, const char *name);

/* Null after an error. */
const Program *lower_file(Ir *ir, Diag *diag, const AstFile *file, const LowerOptions *options);

#endif
