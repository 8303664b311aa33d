#include <inttypes.h>
#include <math.h>

#include "data/data.h"

static void print_real(Text *out, double value)
{
    if (isnan(value))
        text_append(out, "NaN");
    else if (isinf(value))
        text_append(out, value < 0 ? "-Inf" : "Inf");
    else
        text_printf(out, "%.17g", value);
}

static void print_element(Text *out, const Variable *variable, int64_t offset)
{
    Element element = variable->elements[offset];
    if (variable->type != TYPE_COMPLEX) {
        print_real(out, element.re);
        return;
    }
    text_append(out, "(");
    print_real(out, element.re);
    text_append(out, ",");
    print_real(out, element.im);
    text_append(out, ")");
}

static void print_rows(Text *out, const Variable *variable, int64_t rows, int64_t columns)
{
    for (int64_t row = 0; columns > 0 && row < rows; row++) {
        for (int64_t column = 0; column < columns; column++) {
            text_append(out, " ");
            print_element(out, variable, row + column * rows);
        }
        text_append(out, "\n");
    }
}

static int rank_of(const Variable *variable)
{
    int rank = variable->rank;
    while (rank > 2 && variable->extents[rank - 1] == 1)
        rank--;
    return rank;
}

static void print_extents(Text *out, const Variable *variable)
{
    const int rank = rank_of(variable);
    text_printf(out, "# ndims: %d\n", rank);
    for (int axis = 0; axis < rank; axis++)
        text_printf(out, " %" PRId64, variable->extents[axis]);
    text_append(out, "\n");
}

static void print_chars(Text *out, const Variable *variable, int64_t first, int64_t step)
{
    for (int64_t k = first; k < variable->count; k += step)
        text_printf(out, "%c", (int)variable->elements[k].re);
    text_append(out, "\n");
}

/* The form by rows would lose the columns of a matrix that has no rows. */
static void print_text(Text *out, const Variable *variable)
{
    const int64_t rows = variable->extents[0], columns = variable->extents[1];
    if (rank_of(variable) > 2 || (rows == 0 && columns > 0)) {
        print_extents(out, variable);
        print_chars(out, variable, 0, 1);
        return;
    }
    text_printf(out, "# elements: %" PRId64 "\n", rows);
    for (int64_t row = 0; row < rows; row++) {
        text_printf(out, "# length: %" PRId64 "\n", columns);
        print_chars(out, variable, row, rows);
    }
}

static void print_array(Text *out, const Variable *variable)
{
    const int64_t *extents = variable->extents;
    if (rank_of(variable) == 2 && variable->type != TYPE_BOOL) {
        text_printf(out, "# rows: %" PRId64 "\n# columns: %" PRId64 "\n", extents[0], extents[1]);
        print_rows(out, variable, extents[0], extents[1]);
        return;
    }
    print_extents(out, variable);
    print_rows(out, variable, variable->count, 1);
}

void print_variable(Text *out, const Variable *variable)
{
    static const char *const names[][2] = {
        [TYPE_BOOL] = {"bool", "bool matrix"},
        [TYPE_INT] = {"scalar", "matrix"},
        [TYPE_REAL] = {"scalar", "matrix"},
        [TYPE_COMPLEX] = {"complex scalar", "complex matrix"},
    };
    bool is_array = variable->count != 1;
    text_printf(out, "# name: %s\n# type: %s\n", variable->name,
                variable->is_text ? "string" : names[variable->type][is_array]);
    if (variable->is_text) {
        print_text(out, variable);
    } else if (is_array) {
        print_array(out, variable);
    } else {
        print_element(out, variable, 0);
        text_append(out, "\n");
    }
    text_append(out, "\n\n");
}
