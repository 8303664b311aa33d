#include "lower/call.h"

#include <string.h>

#include "lower/builtin.h"
#include "lower/expression.h"
#include "lower/library.h"
#include "lower/liveness.h"
#include "lower/routine.h"
#include "lower/statement.h"
#include "lower/storage.h"
#include "lower/text.h"
#include "lower/unknown.h"
#include "lower/value.h"
#include "lower/variable.h"

Values lower_arguments(Lowering *lw, const AstExpr *site)
{
    const AstExprs syntax = call_arguments(site);
    Values args = {0};
    for (int k = 0; k < syntax.count; k++)
        PUSH(lw->arena, args,
             syntax.items[k]->kind == AST_COLON ? text_value(lw, ":", 1)
                                                : lower_expression(lw, syntax.items[k]));
    return args;
}

static const Unit *current_unit(const Lowering *lw)
{
    return lw->scope.frame->callee.unit;
}

bool is_function_name(Lowering *lw, const char *name)
{
    return find_builtin(name) || find_callee(lw, current_unit(lw), name).function;
}

static Values read_results(Lowering *lw, AstNames names)
{
    Values results = {0};
    for (int k = 0; k < names.count; k++) {
        lw->span = names.items[k].span;
        if (!is_variable_here(lw, names.items[k].text))
            refuse_as_error(
                lw, FAIL_INDEX,
                arena_printf(lw->arena, "the result '%s' is never set", names.items[k].text));
        PUSH(lw->arena, results, read_variable(lw, names.items[k].text));
    }
    return results;
}

void deepen_calls(Lowering *lw)
{
    if (++lw->call_depth > MAX_CALL_DEPTH)
        refuse(lw, "calls may be nested at most %d deep", MAX_CALL_DEPTH);
}

void enter_frame(Lowering *lw, const Frame *frame, const Future *future)
{
    lw->scope.frame = frame;
    lw->scope.future = future;
    lw->scope.bindings = (NameMap){0};
    lw->scope.end = NULL;
    lw->scope.lookups = NULL;
    lw->scope.writable = NULL;
}

Values inline_function(Lowering *lw, Frame frame, Values args, const Writable *lent)
{
    const AstFunction *function = frame.callee.function;
    const Scope caller = lw->scope;
    frame.caller = caller.frame;
    frame.around = caller.outer;
    const Future end = {.results = {function->results.items, frame.nargout}};
    const Future start = {.rest = function->body, .then = &end};
    enter_frame(lw, &frame, &start);
    if (lent)
        allow_writing(lw, lent->array, lent->size);
    for (int k = 0; k < args.count; k++)
        if (strcmp(function->parameters.items[k].text, "~") != 0)
            assign_variable(lw, function->parameters.items[k].text, args.items[k], false);
    lw->scope.future = &end;
    lower_statements(lw, function->body);
    const Values results = read_results(lw, end.results);
    resume_caller(lw, &caller);
    return results;
}

typedef struct {
    Variables all, assigned;
} Locals;

static const Locals *locals_of(Lowering *lw, const AstFunction *function)
{
    const void **slot = table_pointer_slot(&lw->locals, function);
    if (!*slot) {
        const Locals locals = {variables_of(lw->arena, function),
                               assigned_in(lw->arena, function->body)};
        *slot = arena_copy(lw->arena, &locals, sizeof locals);
    }
    return *slot;
}

static Variables local_names(Lowering *lw)
{
    const AstFunction *function = lw->scope.frame->callee.function;
    return function ? locals_of(lw, function)->all : (Variables){0};
}

/* In x = f(x), a callee that changes its parameter may do so in the caller's array. */
static const Writable *lend_array(Lowering *lw, const AstFunction *function, AstExprs args,
                                  const char *replaced)
{
    for (int k = 0; replaced && k < args.count && k < function->parameters.count; k++) {
        const Binding *binding = find_binding(&lw->scope, replaced);
        if (!binding || !binding->value.tensor || !is_name(args.items[k], replaced) ||
            !has_variable(locals_of(lw, function)->assigned, function->parameters.items[k].text))
            continue;
        const Writable *place = viewed_array(lw->scope.writable, binding->value);
        if (place)
            protect_readers(lw, place->array, replaced);
        return place;
    }
    return NULL;
}

static Values call_function(Lowering *lw, Callee callee, Values args, int wanted,
                            const Writable *lent, bool is_real_wanted)
{
    const AstFunction *function = callee.function;
    const Frame frame = {callee, .site = lw->span, args.count, wanted,
                         .is_real_wanted = is_real_wanted};
    check_fixed_signature(lw, function);
    if (args.count > function->parameters.count)
        refuse(lw, "'%s' is called with too many arguments", function->name.text);
    if (wanted > function->results.count)
        refuse(lw, "'%s' is called with too many results", function->name.text);
    deepen_calls(lw);
    const Values results = must_not_inline(lw, function) ? call_routine(lw, frame, args)
                                                         : inline_function(lw, frame, args, lent);
    lw->call_depth--;
    lw->span = frame.site;
    return results;
}

Values call_private_for(Lowering *lw, const char *name, const Value *args, int count, int wanted)
{
    return call_function(lw, private_function(lw, name), (Values){(Value *)args, count}, wanted,
                         NULL, false);
}

Value call_private(Lowering *lw, const char *name, const Value *args, int count)
{
    return call_private_for(lw, name, args, count, 1).items[0];
}

bool is_local_name(Lowering *lw, const char *name)
{
    return has_variable(local_names(lw), name);
}

void note_assigned_call(Lowering *lw, const AstExpr *site, const char *name)
{
    const bool is_wanted = !is_imaginary_part_live(lw, lw->scope.future, name) &&
                           !is_local_name(lw, "real") && !is_variable_here(lw, "real") &&
                           !find_callee(lw, current_unit(lw), "real").function;
    lw->scope.real_wanted = is_wanted ? site : NULL;
}

static void check_counts(Lowering *lw, const Call *call, int given)
{
    if (call->name[0] == '_' && !current_unit(lw)->is_library)
        refuse_unknown(lw, call->name, local_names(lw));
    if (given < call->builtin->least || given > call->builtin->most)
        refuse(lw, "'%s' with %d argument%s is not supported", call->name, given,
               given == 1 ? "" : "s");
    if (call->wanted > builtin_results(call->builtin))
        refuse(lw, "'%s' with %d result%s is not supported", call->name, call->wanted,
               call->wanted == 1 ? "" : "s");
}

static bool applies_handle(KindRule rule)
{
    return rule == RULE_AS_GIVEN || rule == RULE_ON_CELLS || rule == RULE_FOLD;
}

/* Builtins that only move elements keep their class. */
static Value with_class(const Call *call, Value v)
{
    const KindRule rule = call->builtin->rule;
    if (rule == RULE_SAME || rule == RULE_REORDERED)
        return of_class(v, call->args.items[0].class);
    if (rule == RULE_LAST)
        return of_class(v, call->args.items[call->args.count - 1].class);
    if (rule == RULE_TEXT || rule == RULE_NAME_OF_ANY)
        return of_class(v, CLASS_TEXT);
    return rule == RULE_DEALT || rule == RULE_RANGE || rule == RULE_JOIN ||
                   rule == RULE_JOIN_REST || applies_handle(rule)
               ? v
               : of_class(v, CLASS_PLAIN);
}

static Values call_builtin(Lowering *lw, Call *call)
{
    lw->span = call->site->span;
    const KindRule rule = call->builtin->rule;
    const bool takes_handles = applies_handle(rule) || rule == RULE_DEALT ||
                               rule == RULE_TEST_OF_ANY || rule == RULE_NAME_OF_ANY;
    for (int k = 0; !takes_handles && k < call->args.count; k++)
        as_array(lw, call->args.items[k]);
    Values results = {0};
    PUSH(lw->arena, results, with_class(call, call->builtin->lower(lw, call)));
    for (int k = 0; k < call->further.count; k++)
        PUSH(lw->arena, results, call->further.items[k]);
    lw->span = call->site->span;
    return results;
}

/* The name is neither a variable that is set, nor a function. */
static _Noreturn void refuse_name(Lowering *lw, const char *name)
{
    const AstFunction *function = lw->scope.frame->callee.function;
    if (function && count_named(function->parameters, name) > 0 && !find_binding(&lw->scope, name))
        refuse_as_error(lw, FAIL_INDEX,
                        arena_printf(lw->arena, "'%s' is not passed by the caller", name));
    if (is_local_name(lw, name))
        refuse_as_error(lw, FAIL_INDEX,
                        arena_printf(lw->arena, "'%s' must be set before it is used", name));
    refuse_unknown(lw, name, local_names(lw));
}

Values call_by_name(Lowering *lw, const Unit *from, const char *name, const AstExpr *site,
                    Values args, int wanted)
{
    const Callee callee = find_callee(lw, from, name);
    if (callee.function)
        return call_function(lw, callee, args, wanted, NULL, false);
    Call call = {site, name, find_builtin(name), args, .wanted = wanted};
    if (!call.builtin)
        refuse_name(lw, name);
    if (call.builtin->rule == RULE_STATEMENT)
        refuse(lw, "'%s' cannot be called through a handle", name);
    check_counts(lw, &call, args.count);
    return call_builtin(lw, &call);
}

Values lower_call(Lowering *lw, const AstExpr *site, int wanted, const char *replaced)
{
    Call call = {site, target_name(site), find_builtin(target_name(site)), .wanted = wanted};
    lw->span = site->kind == AST_INDEX ? site->index.base->span : site->span;
    const Callee callee = find_callee(lw, current_unit(lw), call.name);
    if (!callee.function && !call.builtin)
        refuse_name(lw, call.name);
    if (!callee.function)
        check_counts(lw, &call, call_arguments(site).count);
    const bool is_real_wanted = lw->scope.real_wanted == site;
    lw->scope.real_wanted = callee.function ? NULL : real_part_operand(site);
    if (callee.function || call.builtin->rule != RULE_STATEMENT)
        call.args = lower_arguments(lw, site);
    lw->scope.real_wanted = NULL;
    lw->span = site->span;
    if (!callee.function)
        return call_builtin(lw, &call);
    const Writable *lent = lend_array(lw, callee.function, call_arguments(site), replaced);
    return call_function(lw, callee, call.args, wanted, lent, is_real_wanted);
}
