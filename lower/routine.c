#include "lower/routine.h"

#include <string.h>

#include "ir/walk.h"
#include "lower/call.h"
#include "lower/handles.h"
#include "lower/slot.h"
#include "lower/value.h"
#include "support/fatal.h"

/* A function may inline itself this often, where all the tests on the way are decided. */
enum { MAX_SELF_INLINES = 2 };

typedef LIST(Form) Forms;

/* The forms are assumptions, which widen until the body and its calls bear them out. */
struct Routine {
    Frame frame;
    Values pattern; /* the first call's arguments, for their handles and literals */
    Forms inputs, outputs;
    bool is_open, widened;
    Function function;
};

bool must_not_inline(const Lowering *lw, const AstFunction *function)
{
    int copies = 0;
    for (const Frame *frame = lw->scope.frame; frame; frame = frame->caller)
        if (frame->callee.function == function &&
            (frame->routine || frame->around != lw->scope.outer || ++copies > MAX_SELF_INLINES))
            return true;
    return false;
}

/* The arrays among the arguments, and among what their handles have captured. */
static void gather_arrays(Lowering *lw, Value v, Values *arrays)
{
    if (v.class != CLASS_HANDLE && !v.literal)
        PUSH(lw->arena, *arrays, v);
    for (int k = 0; v.closure && k < v.closure->captured.count; k++)
        gather_arrays(lw, v.closure->captured.items[k].value, arrays);
}

/* The reverse: the pattern with the next of the arrays in their places. */
static Value with_arrays(Lowering *lw, Value pattern, const Value **next)
{
    if (pattern.class != CLASS_HANDLE)
        return pattern.literal ? pattern : *(*next)++;
    Closure *closure = NEW(lw->arena, Closure);
    *closure = (Closure){pattern.closure->syntax, pattern.closure->unit, {0}};
    for (int k = 0; k < pattern.closure->captured.count; k++) {
        const Binding *own = &pattern.closure->captured.items[k];
        PUSH(lw->arena, closure->captured,
             (Binding){.name = own->name, .value = with_arrays(lw, own->value, next)});
    }
    pattern.closure = closure;
    return pattern;
}

static bool fits_pattern(Value pattern, Value v)
{
    if (pattern.literal || v.literal)
        return pattern.literal && v.literal && strcmp(pattern.literal, v.literal) == 0;
    if (!pattern.closure || !v.closure)
        return pattern.closure == v.closure;
    if (pattern.closure->syntax != v.closure->syntax ||
        pattern.closure->captured.count != v.closure->captured.count)
        return false;
    for (int k = 0; k < v.closure->captured.count; k++)
        if (!fits_pattern(pattern.closure->captured.items[k].value,
                          v.closure->captured.items[k].value))
            return false;
    return true;
}

static bool cover_all(Lowering *lw, Forms forms, Values values)
{
    if (values.count < forms.count)
        fatal_bug("a routine has %d forms for %d values", forms.count, values.count);
    bool covered = true;
    for (int k = 0; k < forms.count; k++)
        covered = form_cover(lw, &forms.items[k], "result", values.items[k], NULL) && covered;
    return covered;
}

static Forms copy_of(Lowering *lw, Forms forms, int count)
{
    Forms copy = {0};
    for (int k = 0; k < count; k++)
        PUSH(lw->arena, copy, k < forms.count ? forms.items[k] : (Form){0});
    return copy;
}

/* One that is still being lowered takes any arguments, and is then lowered again. */
static Routine *find_routine(Lowering *lw, const Frame *frame, Values args, Values arrays)
{
    for (int r = lw->routines.count - 1; r >= 0; r--) {
        Routine *routine = lw->routines.items[r];
        bool fits = routine->frame.callee.function == frame->callee.function &&
                    routine->frame.nargin == frame->nargin &&
                    routine->frame.nargout == frame->nargout;
        for (int k = 0; fits && k < args.count; k++)
            fits = fits_pattern(routine->pattern.items[k], args.items[k]);
        if (fits && routine->is_open)
            routine->widened |= !cover_all(lw, routine->inputs, arrays);
        if (fits &&
            (routine->is_open || cover_all(lw, copy_of(lw, routine->inputs, arrays.count), arrays)))
            return routine;
    }
    return NULL;
}

static void extend_arrays(Lowering *lw, Arrays *arrays, const Slot *slot)
{
    const Arrays more = slot_arrays(lw, slot);
    for (int k = 0; k < more.count; k++)
        PUSH(lw->arena, *arrays, more.items[k]);
}

static void lower_routine_body(Lowering *lw, void *context)
{
    Routine *routine = context;
    const AstFunction *syntax = routine->frame.callee.function;
    Function function = {.name = routine->function.name};
    lw->scope =
        (Scope){.facts = facts_of_settings(lw->ir), .time = TIME_RUN, .frame = lw->scope.frame};
    Value *arrays = NEW_ARRAY(lw->arena, Value, routine->inputs.count);
    Values args = {0};
    const bool all_plain = routine->inputs.count == routine->pattern.count;
    for (int k = 0; k < routine->inputs.count; k++) {
        const char *stem = all_plain && syntax->parameters.items[k].text[0] != '~'
                               ? syntax->parameters.items[k].text
                               : "input";
        const Slot slot = slot_new(lw, stem, &routine->inputs.items[k], NULL);
        extend_arrays(lw, &function.inputs, &slot);
        arrays[k] = slot_load(lw, &slot);
    }
    const Value *next = arrays;
    for (int k = 0; k < routine->pattern.count; k++)
        PUSH(lw->arena, args, with_arrays(lw, routine->pattern.items[k], &next));
    const Values results = inline_function(lw, routine->frame, args, NULL);
    routine->widened |= !cover_all(lw, routine->outputs, results);
    for (int k = 0; k < routine->outputs.count; k++) {
        const Slot slot =
            slot_new(lw, syntax->results.items[k].text, &routine->outputs.items[k], NULL);
        extend_arrays(lw, &function.outputs, &slot);
        slot_store(lw, &slot, results.items[k]);
    }
    function.body = lw->scope.block;
    routine->function = function;
}

/* With no way out of the recursion, any result will do: the calls end in a status. */
static bool assume_results(Lowering *lw, Routine *routine)
{
    if (routine->outputs.count == 0 || routine->outputs.items[0].known)
        return false;
    for (int k = 0; k < routine->outputs.count; k++)
        form_cover(lw, &routine->outputs.items[k], "result",
                   scalar_value(lw, expr_number(lw->ir, 0.5)), NULL);
    return true;
}

static Routine *new_routine(Lowering *lw, Frame frame, Values args, Values arrays)
{
    Routine *routine = NEW(lw->arena, Routine);
    frame.routine = routine;
    *routine = (Routine){frame, args, copy_of(lw, (Forms){0}, arrays.count),
                         copy_of(lw, (Forms){0}, frame.nargout), .is_open = true};
    routine->function.name =
        fresh_array(&lw->names, frame.callee.function->name.text, TYPE_BOOL)->name;
    cover_all(lw, routine->inputs, arrays);
    const int place = lw->routines.count, aliases = lw->program->aliases.count;
    PUSH(lw->arena, lw->routines, routine);
    const Scope caller = lw->scope;
    Outcome outcome = OUTCOME_DONE;
    do {
        routine->widened = false;
        lw->routines.count = place + 1;
        outcome = attempt(lw, lower_routine_body, routine);
        lw->scope = caller;
        lw->program->aliases.count = aliases;
    } while (outcome != OUTCOME_RESTART &&
             (routine->widened || (outcome == OUTCOME_FAILS && assume_results(lw, routine))));
    routine->is_open = false;
    if (outcome == OUTCOME_DONE)
        return routine;
    lw->routines.count = place;
    escape(lw, outcome);
}

/* An array that is stored already is passed as it is. */
static Slot input_slot(Lowering *lw, const Form *form, Value v)
{
    const Array *own = !v.scalar && v.tensor->kind == TN_ARRAY ? v.tensor->array : NULL;
    const Array *reused = own && own->type == form->type && !own->is_text ? own : NULL;
    const Slot slot = slot_new(lw, "argument", form, reused);
    slot_declare(lw, &slot, reused);
    slot_store(lw, &slot, v);
    return slot;
}

Values call_routine(Lowering *lw, Frame frame, Values args)
{
    Values arrays = {0}, results = {0};
    for (int k = 0; k < args.count; k++)
        gather_arrays(lw, args.items[k], &arrays);
    Routine *routine = find_routine(lw, &frame, args, arrays);
    routine = routine ? routine : new_routine(lw, frame, args, arrays);
    lw->span = frame.site;
    if (routine->outputs.count > 0 && !routine->outputs.items[0].known)
        spec_fails(lw, "the recursion has no end");
    Arrays inputs = {0}, outputs = {0};
    for (int k = 0; k < arrays.count; k++) {
        const Slot slot = input_slot(lw, &routine->inputs.items[k], arrays.items[k]);
        extend_arrays(lw, &inputs, &slot);
    }
    Slot *slots = NEW_ARRAY(lw->arena, Slot, routine->outputs.count);
    for (int k = 0; k < routine->outputs.count; k++) {
        slots[k] = slot_new(lw, frame.callee.function->results.items[k].text,
                            &routine->outputs.items[k], NULL);
        slot_declare(lw, &slots[k], NULL);
        extend_arrays(lw, &outputs, &slots[k]);
    }
    emit(lw, stmt_call(lw->ir, lw->span, routine->function.name, inputs, outputs));
    for (int k = 0; k < routine->outputs.count; k++)
        PUSH(lw->arena, results, slot_load(lw, &slots[k]));
    return results;
}

static bool add_if_called(const Stmt *stmt, void *context)
{
    Lowering *lw = context;
    if (stmt->kind != ST_CALL || program_function(lw->program, stmt->call.function))
        return false;
    for (int r = 0; r < lw->routines.count; r++) {
        const Function *function = &lw->routines.items[r]->function;
        if (strcmp(function->name, stmt->call.function) != 0)
            continue;
        PUSH(lw->arena, lw->program->functions, *function);
        stmt_any(function->body, add_if_called, lw);
    }
    return false;
}

void add_called_routines(Lowering *lw)
{
    stmt_any(lw->program->body, add_if_called, lw);
}
