/* What is known of an array's contents at a site. Each answer errs towards "it matters". */
#ifndef MOAC_REWRITE_LIVENESS_H
#define MOAC_REWRITE_LIVENESS_H

#include "rewrite/site.h"

/* Its number of elements; null if it is dynamic or not in scope, or no formula gives that. */
const Poly *array_size(const Site *site, const Array *array);

/* The extents of a result that is handed over count as one too. */
bool is_result(const Program *program, const Array *array);
bool is_port(const Program *program, const Array *array);

/* No element has been set when the site starts. */
bool is_unset_before(const Site *site, const Array *array);

/* Nothing reads what it holds when the site ends. */
bool is_dead_after(const Site *site, const Array *array);

/* The statement is a sweep that stores each of `size` elements of the array once. */
bool stores_every_element(const Facts *facts, const Stmt *stmt, const Array *array,
                          const Poly *size);

/* Whether two offsets surely differ. */
bool prove_apart(const Facts *facts, const Poly *a, const Poly *b);

#endif
