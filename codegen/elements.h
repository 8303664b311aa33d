/* The C types of elements, as callers pass them. */
#ifndef MOAC_CODEGEN_ELEMENTS_H
#define MOAC_CODEGEN_ELEMENTS_H

#include "ir/stmt.h"

typedef enum {
    ELEMENT_LOGICAL,
    ELEMENT_INT,
    ELEMENT_CHAR,
    ELEMENT_DOUBLE,
    ELEMENT_COMPLEX,
    ELEMENT_FLOAT,
    ELEMENT_COMPLEX_FLOAT,
} ElementKind;

typedef struct {
    const char *c_type;
    const char *runtime_tag; /* its moa_type */
    size_t bytes;
} ElementInfo;

ElementKind element_kind(Type type, bool single);
ElementKind port_element(const Port *port, bool single);

const ElementInfo *element_info(ElementKind kind);

#endif
