#include "ir/ops.h"

#define OP_ROW(name, spelling, operands, result) {spelling, operands, result},

const OpInfo *op_info(Op op)
{
    static const OpInfo table[] = {FOR_EACH_OP(OP_ROW)};
    return &table[op];
}

bool op_is_lazy(Op op)
{
    return op == OP_AND || op == OP_OR || op == OP_SELECT;
}

Type op_type(Op op, const Type *operands)
{
    const OpInfo *info = op_info(op);
    switch (info->result) {
    case GIVES_WIDEST:
        for (int k = 0; k < info->operands; k++)
            if (operands[k] == TYPE_COMPLEX)
                return TYPE_COMPLEX;
        break;
    case GIVES_BRANCH:
        return operands[1] > operands[2] ? operands[1] : operands[2];
    case GIVES_BOOL:
        return TYPE_BOOL;
    case GIVES_INT:
        return TYPE_INT;
    case GIVES_COMPLEX:
        return TYPE_COMPLEX;
    case GIVES_REAL:
        break;
    }
    return TYPE_REAL;
}
