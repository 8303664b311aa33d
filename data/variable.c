#include <inttypes.h>
#include <string.h>

#include "data/data.h"

const Variable *find_variable(const Variables *variables, const char *name)
{
    for (int k = variables->count - 1; k >= 0; k--)
        if (variables->items[k].name && strcmp(variables->items[k].name, name) == 0)
            return &variables->items[k];
    return NULL;
}

const char *variable_shape_text(Arena *arena, const Variable *variable)
{
    Text text = text_new(arena);
    for (int axis = 0; axis < variable->rank; axis++)
        text_printf(&text, "%s%" PRId64, axis > 0 ? "x" : "", variable->extents[axis]);
    return text.chars;
}

void store_by_columns(Arena *arena, Variable *matrix)
{
    int64_t rows = matrix->extents[0], columns = matrix->extents[1];
    if (rows == 1 || columns == 1)
        return;
    const Element *by_rows = matrix->elements;
    matrix->elements = NEW_ARRAY(arena, Element, matrix->count);
    for (int64_t k = 0; k < matrix->count; k++)
        matrix->elements[k] = by_rows[k % rows * columns + k / rows];
}
