#include "codegen/precision.h"

#include "ir/walk.h"

const char *element_type(const Printer *p, const Array *array)
{
    return element_info(array_element(p->precision, array))->c_type;
}

const char *port_type(const Printer *p, const Port *port)
{
    return element_info(port_element(port, p->options->single))->c_type;
}

static bool is_conversion(const Expr *e, void *context)
{
    (void)context;
    return expr_is_op(e, OP_TO_INT);
}

static bool stays_double(const Array *array, void *precision)
{
    return is_wide(precision, array);
}

bool needs_doubles(const Printer *p, Block block)
{
    return p->options->single && (block_any_used(block, stays_double, p->precision) ||
                                  block_any_expr(block, is_conversion, NULL));
}
