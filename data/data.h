/* Arguments and results as text: Octave's `save -text` format, and plain tables. */
#ifndef MOAC_DATA_DATA_H
#define MOAC_DATA_DATA_H

#include "ir/expr.h"
#include "support/diag.h"

typedef struct {
    double re, im;
} Element;

typedef struct {
    const char *name; /* null for a plain table */
    Span span;
    const char *stored_as; /* the type in the file's words, such as "int32 matrix" */
    bool narrow;           /* Octave would compute with it in integers or in single precision */
    bool is_text;          /* chars, as TYPE_INT */
    Type type;
    int rank; /* at least 2 */
    int64_t extents[MAX_RANK];
    int64_t count;
    Element *elements; /* column-major; null for a type that moac does not read */
} Variable;

typedef LIST(Variable) Variables;

/* False after an error. A file with no `# name:` line is one plain table. */
bool read_data(Diag *diag, const Source *source, Variables *variables);

/* The last one of that name, as Octave's `load` would leave it, or null. */
const Variable *find_variable(const Variables *variables, const char *name);

/* Ints are printed as doubles, which is what they are in Octave. */
void print_variable(Text *out, const Variable *variable);

/* As in "3x4". */
const char *variable_shape_text(Arena *arena, const Variable *variable);

/* Reorders a matrix whose elements were read row by row. */
void store_by_columns(Arena *arena, Variable *matrix);

#endif
