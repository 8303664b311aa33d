/* Calls of builtins, and of functions, which are inlined unless they recur. */
#ifndef MOAC_LOWER_CALL_H
#define MOAC_LOWER_CALL_H

#include "lower/state.h"

enum { MAX_CALL_DEPTH = 48 };

/* A lone colon is passed as the text ':'. */
Values lower_arguments(Lowering *lw, const AstExpr *site);

bool is_function_name(Lowering *lw, const char *name);

/* Each of these gives at least `wanted` results. `replaced` is null, or the variable that the only
 * result is about to replace: the callee may then work in that variable's array. */
Values lower_call(Lowering *lw, const AstExpr *site, int wanted, const char *replaced);
Values call_by_name(Lowering *lw, const Unit *from, const char *name, const AstExpr *site,
                    Values args, int wanted);

/* A function of specs/lib/private, with one result. */
Value call_private(Lowering *lw, const char *name, const Value *args, int count);
Values call_private_for(Lowering *lw, const char *name, const Value *args, int count, int wanted);

/* Whether the function at hand has a parameter of this name, or assigns to it. */
bool is_local_name(Lowering *lw, const char *name);

/* Counts one more open call. The caller takes it off again. */
void deepen_calls(Lowering *lw);

/* Starts with no variables, and no array that may be written. */
void enter_frame(Lowering *lw, const Frame *frame, const Future *future);

/* Lowers the function's body where it stands. The frame's caller is filled in. */
Values inline_function(Lowering *lw, Frame frame, Values args, const Writable *lent);

/* Before the call in `name = call`: lets it know if all that follows takes only real(name). */
void note_assigned_call(Lowering *lw, const AstExpr *site, const char *name);

#endif
