/* The choice of which values to store. An array stays a formula while it can. */
#ifndef MOAC_LOWER_STORAGE_H
#define MOAC_LOWER_STORAGE_H

#include "lower/state.h"

/* name = v. With `in_place`, no other value may be pending: an array may be overwritten. */
void assign_variable(Lowering *lw, const char *name, Value v, bool in_place);

/* The same scalar, cheap to repeat and safe from later stores. */
const Expr *held(Lowering *lw, const char *stem, const Expr *e);

/* The same value, stored if each element takes a loop, for a use that repeats elements. */
Value reusable(Lowering *lw, Value v);

/* The same value, safe from later stores. */
Value detached(Lowering *lw, const char *stem, Value v);

/* What an array needs in order to hold values of the type. */
Type storage_type(Type type);

/* The last does the work of the other two. */
const Array *array_for_size(Lowering *lw, const char *stem, Type type, const Poly *size);
void declare_array(Lowering *lw, const Array *array, const Poly *size);
const Array *new_array(Lowering *lw, const char *stem, Type type, const Poly *size);

void allow_writing(Lowering *lw, const Array *array, const Poly *size);

/* A cell is an array of one element. A null one takes nothing. */
void store_cell(Lowering *lw, const Array *cell, const Expr *value);

/* Stores a tensor of rank 1 from an offset on. It must not read the elements that it replaces. */
void write_run(Lowering *lw, const Array *array, const Poly *size, const Poly *first,
               const Tensor *elements);

/* Both return the value as a view of the array. */
Value write_array(Lowering *lw, const Array *array, Value v);
Value stored_copy(Lowering *lw, const char *stem, Type type, Value v);

bool is_view_of(Value v, const Array *array);

/* The array that the value is a view of, if it is among these; otherwise null. */
const Writable *viewed_array(const Writable *among, Value v);

/* Takes up the variables of an earlier scope again. The arrays made since then stay writable. */
void resume_caller(Lowering *lw, const Scope *caller);

/* No variable reads the array so far, so protect_readers need look only at those bound later. */
void note_unread(Lowering *lw, const Array *array);

/* Copies the live variables that read the array, apart from the named one. */
void protect_readers(Lowering *lw, const Array *array, const char *name);

/* Stores the variable in the array, unless it is there already. */
void move_variable(Lowering *lw, const char *name, const Array *array);

/* Moves a variable to where its loop carries it, if it fits. */
void send_home(Lowering *lw, const char *name);

/* Makes the variable the only reader of an array that can hold the type and may be written. */
const Array *own_array(Lowering *lw, const char *name, Type type);

#endif
