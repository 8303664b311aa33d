#include "lower/handles.h"

#include "lower/call.h"
#include "lower/expression.h"
#include "lower/storage.h"
#include "lower/value.h"
#include "lower/variable.h"

/* The captured values are copied, and the copies are no longer writable, so nothing changes them.
 */
Value handle_value(Lowering *lw, const AstExpr *syntax)
{
    Closure *closure = NEW(lw->arena, Closure);
    *closure = (Closure){syntax, lw->scope.frame->callee.unit, {0}};
    const Writable *writable = lw->scope.writable;
    const NameMap read = bindings_read_by(lw, (AstExprs){&syntax, 1});
    for (int k = 0; k < read.count; k++) {
        const char *name = map_name_at(read, k);
        if (count_named(syntax->lambda.parameters, name) > 0 || !is_variable_here(lw, name))
            continue;
        Value v = value_or_unset(lw, &lw->scope, name);
        bool may_change = v.scalar != NULL;
        for (const Writable *w = writable; w && !may_change; w = w->next)
            may_change = tensor_reads(v.tensor, w->array);
        /* A caller's arrays are not among those, but they outlive the call. */
        v = may_change || lw->scope.frame->caller ? detached(lw, name, v) : v;
        PUSH(lw->arena, closure->captured, (Binding){.name = name, .value = v});
    }
    lw->scope.writable = writable;
    Value handle = of_class(int_value(lw, 0), CLASS_HANDLE);
    handle.closure = closure;
    return handle;
}

Values call_handle(Lowering *lw, Value handle, const AstExpr *site, Values args, int wanted)
{
    const Closure *closure = handle.closure;
    lw->span = site->span;
    if (closure->syntax->kind == AST_HANDLE)
        return call_by_name(lw, closure->unit, closure->syntax->name, site, args, wanted);
    const AstNames parameters = closure->syntax->lambda.parameters;
    if (args.count > parameters.count)
        refuse(lw, "the anonymous function is called with too many arguments");
    deepen_calls(lw);
    const Scope caller = lw->scope;
    const Frame frame = {{NULL, closure->unit}, caller.frame, site->span, args.count, wanted,
                         .around = caller.outer};
    const Future nothing = {0};
    enter_frame(lw, &frame, &nothing);
    for (int k = 0; k < closure->captured.count; k++)
        set_binding(lw, closure->captured.items[k]);
    for (int k = 0; k < args.count; k++)
        assign_variable(lw, parameters.items[k].text, args.items[k], false);
    const Values results = lower_results(lw, closure->syntax->lambda.body, wanted);
    resume_caller(lw, &caller);
    lw->call_depth--;
    return results;
}
