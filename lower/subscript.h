/* The subscripts of x(...), made 0-origin and checked against the extents. */
#ifndef MOAC_LOWER_SUBSCRIPT_H
#define MOAC_LOWER_SUBSCRIPT_H

#include "lower/state.h"

typedef struct {
    Value value;         /* as written, but a mask as its positions; without a tensor for `:` */
    const Poly *count;   /* of positions */
    const Poly *first;   /* if the positions are consecutive */
    const Tensor *pick;  /* the positions, if a formula gives them; null for `:` too */
    bool from_data;      /* no formula does: each is checked when it is used */
    const Poly *reach;   /* in an assignment that may go past the end: the extent that it needs */
    const char *message; /* what must hold of them */
} Subscript;

typedef struct {
    Vector dims; /* of the array, as so many subscripts see it */
    Subscript at[MAX_RANK];
    bool from_data, single;
} Subscripts;

/* Their values as written. That of a colon has no tensor. */
Values subscript_values(Lowering *lw, Value base, const AstExpr *site);

Subscripts analyse_subscripts(Lowering *lw, Value base, const AstExpr *site, Values values,
                              bool assigning);

/* The counts, in MATLAB's order. */
Vector selection_dims(const Subscripts *subscripts);

/* The selection of a tensor that has the subscripts' dims, if none of them is from the data. */
const Tensor *section_of(const Tensor *tensor, const Subscripts *subscripts);

/* One selected element: where it is in the selection and in the array, in the IR's order. */
typedef struct {
    Vector index, position;
} Place;

/* Between these two, the statements run for each selected element. */
Place enter_selection(Lowering *lw, const Subscripts *subscripts);
void leave_selection(Lowering *lw, const Subscripts *subscripts);

#endif
