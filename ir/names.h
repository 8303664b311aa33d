/* Fresh names: a stem, with the least number that no other name of the program has. */
#ifndef MOAC_IR_NAMES_H
#define MOAC_IR_NAMES_H

#include "ir/stmt.h"

typedef struct {
    Ir *ir;
    Block body;  /* what it binds is in use */
    Table taken; /* and so are these */
    Table last_number;
} Names;

Names names_new(Ir *ir);
Names program_names(const Program *program);
void names_take(Names *names, const char *name);
bool is_name_free(Names *names, const char *name);

const Var *fresh_var(Names *names, const char *stem, Type type, Time time);
const Array *fresh_array(Names *names, const char *stem, Type type);

#endif
