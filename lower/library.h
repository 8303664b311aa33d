/* Finds functions by name: in the caller's file, in other files, and in the library built into
 * moac. */
#ifndef MOAC_LOWER_LIBRARY_H
#define MOAC_LOWER_LIBRARY_H

#include "lower/state.h"

/* A parsed file, with its control flow made plain. */
struct Unit {
    const AstFile *file;
    const char *folder; /* of a user's file */
    bool is_library;
    NameMap functions; /* of two with one name, the later */
};

const Unit *unit_of_spec(Lowering *lw, const AstFile *file, AstDeclarations declarations);

/* A user's function comes before a builtin, and the library never sees one. `function` is null if
 * there is none; the builtins that are written in C are not looked at. */
Callee find_callee(Lowering *lw, const Unit *from, const char *name);

/* One of specs/lib/private, for the lowering's own use. */
Callee private_function(Lowering *lw, const char *name);

/* The place in the user's code: for one in the library, the call that led there. */
Span users_span(const Lowering *lw, Span span);

#endif
