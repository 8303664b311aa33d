/* How the offset of an access depends on the lane. */
#ifndef MOAC_CODEGEN_SPACING_H
#define MOAC_CODEGEN_SPACING_H

#include "codegen/printer.h"

/* The offset for lane 0, if the lanes access elements that are evenly spaced; otherwise null. */
const Poly *spaced_start(Printer *p, const Ref *ref, const Poly **stride);

/* The same, if they access neighbouring elements in order. */
const Poly *contiguous_start(Printer *p, const Ref *ref);

/* The same, if they do so in falling order. */
const Poly *falling_start(Printer *p, const Ref *ref);

/* The same, if the two take neighbouring reals in turns, like the parts of complex elements. */
const Poly *couple_start(Printer *p, const Ref *first, const Ref *second);

/* Neighbouring elements of a circle: lane k has start + mod(first + step k, period). */
typedef struct {
    const Poly *start, *first, *period;
    int64_t step; /* 1 or -1 */
} Arc;

bool find_arc(Printer *p, const Ref *ref, Arc *arc);

#endif
