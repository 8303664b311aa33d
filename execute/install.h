/* Where the runtime is: in include/ and lib/, beside the folder that holds moac. */
#ifndef MOAC_EXECUTE_INSTALL_H
#define MOAC_EXECUTE_INSTALL_H

#include "ir/target.h"
#include "support/diag.h"

typedef LIST(const char *) Words;

/* Each adds to the words, or returns false after an error. */
bool add_compile_flags(Diag *diag, Target target, Words *words);
bool add_link_flags(Diag *diag, Target target, Words *words);

/* Those of the flags that remain without the runtime. */
void add_system_flags(Arena *arena, Target target, bool links, Words *words);

#endif
