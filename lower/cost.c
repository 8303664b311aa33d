#include "lower/cost.h"

/* A sum of at most so many terms is as good as written out. */
enum { SHORT_SUM = 8 };

static bool map_is_sparse(Op op, const Cost *args)
{
    if (op == OP_MUL)
        return args[0].sparse || args[1].sparse;
    if (op == OP_ADD || op == OP_SUB)
        return args[0].sparse && args[1].sparse;
    if (op == OP_SELECT)
        return args[1].sparse && args[2].sparse;
    return args[0].sparse &&
           (op == OP_NEG || op == OP_CONJ || op == OP_DIV || op == OP_REAL || op == OP_IMAG);
}

static Cost summed(Cost cost, const Poly *count, bool few_terms)
{
    int64_t terms = 2;
    bool is_short = few_terms || (poly_as_int(count, &terms) && terms <= SHORT_SUM);
    cost.loads *= (double)(is_short ? terms : 2);
    cost.nodes *= 2;
    cost.reduces |= !is_short;
    return cost;
}

static Cost combined(const Tensor *tensor, const Cost *args)
{
    Cost cost = {.nodes = 1, .depth = 1};
    for (int k = 0; k < COUNT_OF(tensor->args); k++) {
        cost.loads += args[k].loads;
        cost.nodes += args[k].nodes;
        cost.depth = args[k].depth < cost.depth ? cost.depth : args[k].depth + 1;
        cost.sparse |= args[k].sparse;
        cost.reduces |= args[k].reduces;
    }
    switch (tensor->kind) {
    case TN_ARRAY:
        cost.loads = 1;
        break;
    case TN_FORMULA:
        cost.loads = tensor->formula.body->loads;
        cost.reduces = tensor->formula.body->reduces;
        break;
    case TN_ZEROS:
    case TN_DIAGONAL:
        cost.sparse = true;
        break;
    case TN_CATENATE:
    case TN_UPDATE:
        cost.loads = args[0].loads > args[1].loads ? args[0].loads : args[1].loads;
        break;
    case TN_MAP:
        cost.sparse = map_is_sparse(tensor->op, args);
        break;
    case TN_INNER:
        cost = summed(cost, tensor->args[1]->shape.at[0], cost.sparse);
        cost.sparse = args[0].sparse && args[1].sparse;
        break;
    case TN_REDUCE:
        cost = summed(cost, tensor->args[0]->shape.at[tensor->axis], false);
        cost.sparse = false;
        break;
    case TN_RESHAPE:
    case TN_TRANSPOSE:
    case TN_BROADCAST:
    case TN_INDEX:
    case TN_OUTER:
        break;
    }
    return cost;
}

Cost cost_of(Lowering *lw, const Tensor *tensor)
{
    const void **slot = table_pointer_slot(&lw->costs, tensor);
    if (!*slot) {
        Cost args[COUNT_OF(tensor->args)] = {0};
        for (int k = 0; k < COUNT_OF(tensor->args); k++)
            if (tensor->args[k])
                args[k] = cost_of(lw, tensor->args[k]);
        Cost cost = combined(tensor, args);
        *slot = arena_copy(lw->arena, &cost, sizeof cost);
    }
    return *(const Cost *)*slot;
}
