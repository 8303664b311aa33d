/* Breaks long lines of C where a reader would. */
#ifndef MOAC_CODEGEN_WRAP_H
#define MOAC_CODEGEN_WRAP_H

#include "support/text.h"

/* Appends lines of C, each indented and wrapped. */
void show_wrapped(Text *out, const char *text, int indent);

#endif
