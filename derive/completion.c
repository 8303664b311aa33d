/* The words that `moac derive` completes. */
#include <string.h>

#include "derive/session.h"
#include "ir/print.h"
#include "ir/walk.h"

typedef struct {
    Ir *ir;
    Completions completions;
    bool loops, arrays, values; /* which of the program's names are wanted */
} Offer;

static void offer(Offer *o, const char *word)
{
    PUSH(o->ir->arena, o->completions.words, word);
}

static bool offer_name(const Stmt *stmt, void *context)
{
    Offer *o = context;
    const Var *var = stmt_bound_var(stmt);
    if (stmt->kind == ST_DECLARE && o->arrays)
        offer(o, name_text(o->ir, stmt->declare.array->name));
    if (var && ((o->loops && stmt->kind == ST_FOR) || (o->values && var->type == TYPE_INT)))
        offer(o, name_text(o->ir, var->name));
    return false;
}

static void offer_arrays_of(Offer *o, const Port *ports, int count)
{
    for (int k = 0; o->arrays && k < count; k++)
        if (ports[k].array)
            offer(o, name_text(o->ir, ports[k].array->name));
}

static void offer_names(Offer *o, const Program *program)
{
    for (int k = 0; o->values && k < program->sizes.count; k++)
        offer(o, name_text(o->ir, program->sizes.items[k]->name));
    for (Setting setting = 0; o->values && setting < SETTING_COUNT; setting++)
        offer(o, var_setting(o->ir, setting)->name);
    offer_arrays_of(o, program->arguments.items, program->arguments.count);
    offer_arrays_of(o, program->results.items, program->results.count);
    stmt_any(program->body, offer_name, o);
}

static void offer_rules(Offer *o, bool commands_too)
{
    for (const SessionCommand *command = SESSION_COMMANDS; commands_too && command->name; command++)
        offer(o, command->name);
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        offer(o, rule_name(rule));
}

/* After a keyword comes its kind of name, and after a name the rule's next keyword. */
static void offer_operands(Offer *o, Rule rule, Span typed)
{
    enum { TO, ON, WITH, AT, AS, KEYWORD_COUNT };
    static const char *const keywords[] = {"to", "on", "with", "at", "as"};
    static const char *const signs[] = {"RUN", "on ", "with ", "at ", "as "};
    int last = -1, words_since = 0;
    for (; typed.start < typed.end; words_since++) {
        const Span word = take_word(&typed);
        for (int k = 0; k < KEYWORD_COUNT; k++)
            if (span_spells(word, keywords[k])) {
                last = k;
                words_since = -1;
            }
    }
    o->loops = last <= TO && words_since == 0 && *rule_operands(rule);
    o->arrays = last == ON && words_since == 0;
    o->values = last == WITH || last == AT;
    for (int k = last + 1; words_since > 0 && k < KEYWORD_COUNT; k++) {
        if (!strstr(rule_operands(rule), signs[k]))
            continue;
        offer(o, keywords[k]);
        if (k != TO) /* which alone may be skipped */
            break;
    }
}

static void offer_after_command(Offer *o, Span command)
{
    o->loops = span_spells(command, "show") || span_spells(command, "list");
    if (span_spells(command, "help"))
        offer(o, "rules");
    if (span_spells(command, "help") || span_spells(command, "list"))
        offer_rules(o, span_spells(command, "help"));
    if (span_spells(command, "undo"))
        offer(o, "all");
    for (int k = 0; span_spells(command, "write") && OUTPUT_KINDS[k]; k++)
        offer(o, OUTPUT_KINDS[k]);
}

Completions complete_in_session(void *context, const char *before)
{
    const Session *session = context;
    Offer o = {.ir = session->ir};
    const Source *line = source_from_text(o.ir->arena, "", before + strspn(before, " \t"));
    Span rest = {line, 0, (int)line->length};
    const Span first = take_word(&rest);
    const bool is_second = rest.start == rest.end;
    if (line->length == 0)
        offer_rules(&o, true);
    else if (span_spells(first, "save") || (span_spells(first, "write") && !is_second))
        o.completions.file_name = true;
    else if (rule_spelt(first) != RULE_COUNT)
        offer_operands(&o, rule_spelt(first), rest);
    else if (is_second)
        offer_after_command(&o, first);
    offer_names(&o, session->compilation.derivation.onf);
    return o.completions;
}
