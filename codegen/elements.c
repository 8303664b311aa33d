#include "codegen/elements.h"

#include "moa.h"

ElementKind element_kind(Type type, bool single)
{
    if (type < TYPE_REAL)
        return type == TYPE_BOOL ? ELEMENT_LOGICAL : ELEMENT_INT;
    if (type == TYPE_REAL)
        return single ? ELEMENT_FLOAT : ELEMENT_DOUBLE;
    return single ? ELEMENT_COMPLEX_FLOAT : ELEMENT_COMPLEX;
}

ElementKind port_element(const Port *port, bool single)
{
    return port->is_text ? ELEMENT_CHAR : element_kind(port->type, single);
}

const ElementInfo *element_info(ElementKind kind)
{
    static const ElementInfo infos[] = {
        [ELEMENT_LOGICAL] = {"bool", "MOA_BOOL", sizeof(bool)},
        [ELEMENT_INT] = {"int64_t", "MOA_INT", sizeof(int64_t)},
        [ELEMENT_CHAR] = {"char", "MOA_CHAR", sizeof(char)},
        [ELEMENT_DOUBLE] = {"double", "MOA_REAL", sizeof(double)},
        [ELEMENT_COMPLEX] = {"moa_complex", "MOA_COMPLEX", sizeof(moa_complex)},
        [ELEMENT_FLOAT] = {"float", "MOA_REALF", sizeof(float)},
        [ELEMENT_COMPLEX_FLOAT] = {"moa_complexf", "MOA_COMPLEXF", sizeof(moa_complexf)},
    };
    return &infos[kind];
}
