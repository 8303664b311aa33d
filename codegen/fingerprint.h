/* How glue tells whether it was made for the C that it calls. */
#ifndef MOAC_CODEGEN_FINGERPRINT_H
#define MOAC_CODEGEN_FINGERPRINT_H

#include "codegen/codegen.h"

/* NAME_result_shape returns the fingerprint for a null plan and this k. A function of its own would
 * not do: Fortran could not link with older C, which lacks it. That C returns -1. */
enum { ASK_FOR_FINGERPRINT = -32768 };

/* A hash, never negative, of all that glue assumes: whether there are ranks, and the names, order,
 * types and shapes of the ports. Glue outlives the moac that made it, so this must never change. */
int interface_fingerprint(const Program *program, const CodegenOptions *options);

#endif
