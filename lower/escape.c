/* Attempts, and the refusals and failures that end them. */
#include <ctype.h>

#include "lower/library.h"
#include "lower/state.h"
#include "support/effort.h"
#include "support/text.h"

enum { MAX_OPERATIONS = 120000000, OPERATIONS_PER_STEP = 10, MAX_QUOTE = 100 };

Outcome attempt(Lowering *lw, Work *work, void *context)
{
    const Lowering *before = arena_copy(lw->arena, lw, sizeof *lw);
    int aliases = lw->program->aliases.count;
    jmp_buf here;
    lw->escape = &here;
    if (setjmp(here) == 0) {
        work(lw, context);
        lw->outcome = OUTCOME_DONE;
    } else {
        lw->scope = before->scope;
        lw->span = before->span;
        lw->call_depth = before->call_depth;
        lw->program->aliases.count = aliases;
    }
    lw->escape = before->escape;
    return lw->outcome;
}

_Noreturn void escape(Lowering *lw, Outcome outcome)
{
    lw->outcome = outcome;
    longjmp(*lw->escape, 1);
}

bool survives(Lowering *lw, Work *work, void *context)
{
    Outcome outcome = attempt(lw, work, context);
    if (outcome != OUTCOME_DONE && outcome != OUTCOME_FAILS)
        escape(lw, outcome);
    return outcome == OUTCOME_DONE;
}

bool survives_at_run_time(Lowering *lw, Work *work, void *context)
{
    lw->branches++;
    const Outcome outcome = attempt(lw, work, context);
    lw->branches--;
    const bool fails =
        outcome == OUTCOME_FAILS || (outcome == OUTCOME_REFUSED && lw->complaint.is_run_time_error);
    if (outcome != OUTCOME_DONE && !fails)
        escape(lw, outcome);
    return !fails;
}

_Noreturn void refuse_as_error(Lowering *lw, Failure failure, const char *message)
{
    lw->complaint = (Complaint){users_span(lw, lw->span), message, .is_run_time_error = true,
                                .failure = failure};
    escape(lw, OUTCOME_REFUSED);
}

_Noreturn void refuse_with_hint(Lowering *lw, const char *message, const char *hint)
{
    lw->complaint = (Complaint){users_span(lw, lw->span), message, .hint = hint};
    escape(lw, OUTCOME_REFUSED);
}

_Noreturn void refuse(Lowering *lw, const char *format, ...)
{
    Text text = text_new(lw->arena);
    va_list args;
    va_start(args, format);
    text_vprintf(&text, format, args);
    va_end(args);
    refuse_with_hint(lw, text.chars, NULL);
}

_Noreturn void refuse_outright(Lowering *lw, const char *message)
{
    lw->complaint = (Complaint){users_span(lw, lw->span), message, .is_outright = true};
    escape(lw, OUTCOME_REFUSED);
}

_Noreturn void unsupported(Lowering *lw, const char *what)
{
    refuse_outright(lw, arena_printf(lw->arena, "%s is not supported", what));
}

_Noreturn void spec_fails(Lowering *lw, const char *message)
{
    lw->complaint = (Complaint){users_span(lw, lw->span), message, .failure = FAIL_ASSERT};
    escape(lw, OUTCOME_FAILS);
}

static _Noreturn void refuse_at_limit(Lowering *lw, const char *message)
{
    if (!lw->limit_met.message)
        lw->limit_met = (Complaint){users_span(lw, lw->span), .message = message};
    lw->complaint = lw->limit_met;
    escape(lw, OUTCOME_REFUSED);
}

void count_step(Lowering *lw)
{
    effort_spend(OPERATIONS_PER_STEP);
    if (effort_spent() - lw->effort_at_start <= MAX_OPERATIONS)
        return;
    refuse_at_limit(lw, arena_printf(lw->arena,
                                     "the spec is too large once its calls are expanded: "
                                     "evaluating it takes more than %d million operations",
                                     MAX_OPERATIONS / 1000000));
}

const char *quote(Lowering *lw, Span span)
{
    Text text = text_new(lw->arena);
    bool after_space = false;
    for (int k = span.start; k < span.end && text.length < MAX_QUOTE; k++) {
        unsigned char c = (unsigned char)span.source->text[k];
        bool space = !isgraph(c);
        if (!space || !after_space)
            text_printf(&text, "%c", space ? ' ' : c);
        after_space = space;
    }
    return text.chars;
}

_Noreturn void refuse_depth_of_branches(Lowering *lw, int limit)
{
    refuse_at_limit(lw, arena_printf(lw->arena,
                                     "branches may be nested at most %d deep, where each "
                                     "elseif, case and early return is a level",
                                     limit));
}
