#include "text/schedule.h"

#include <string.h>

#include "ir/print.h"
#include "ir/walk.h"
#include "rewrite/breakpoints.h"
#include "rewrite/site.h"
#include "text/reader.h"

enum { MAX_LINES_SHOWN = 30 };

const char *schedule_text(const Derivation *derivation)
{
    Text text = text_new(derivation->onf->ir->arena);
    text_printf(&text, "moac schedule %d\n", SCHEDULE_FORMAT_VERSION);
    for (int k = 0; k < derivation->steps.count; k++)
        text_printf(&text, "%s\n",
                    step_text(derivation->onf->ir, &derivation->steps.items[k].step));
    return text.chars;
}

static bool add_names(const Stmt *stmt, void *reader)
{
    if (stmt->kind == ST_DECLARE)
        reader_add_array(reader, stmt->declare.array);
    if (stmt_bound_var(stmt))
        reader_add_var(reader, stmt_bound_var(stmt));
    return false;
}

static void add_ports(Reader *r, const Port *ports, int count)
{
    for (int k = 0; k < count; k++) {
        if (ports[k].extents)
            reader_add_array(r, ports[k].extents);
        if (ports[k].array)
            reader_add_array(r, ports[k].array);
        else
            reader_add_var(r, ports[k].var);
    }
}

static Rule read_rule(Reader *r, const Syntax *syntax)
{
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (spelt(syntax, rule_name(rule)))
            return rule;
    Text rules = text_new(r->ir->arena);
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        text_printf(&rules, " %s", rule_name(rule));
    const Syntax name = {.span = {syntax->span.source, syntax->span.start,
                                  syntax->span.start + (int)strlen(syntax->text)}};
    reader_fail(r, &name, "there is no rule '%s'; the rules are:%s", syntax->text, rules.chars);
}

static bool list_loop(const Stmt *stmt, void *text)
{
    if (stmt->kind == ST_FOR)
        text_printf(text, " %s", name_text(stmt->loop.index->ir, stmt->loop.index->name));
    return false;
}

static const Var *read_loop(Reader *r, const Program *program, const Syntax *name)
{
    const Meaning *meaning = name ? reader_find(r, name) : NULL;
    Site site;
    if (!name ||
        (meaning && meaning->var && site_of_loops(&site, program, meaning->var, meaning->var)))
        return name ? meaning->var : NULL;
    Text loops = text_new(r->ir->arena);
    stmt_any(program->body, list_loop, &loops);
    reader_fail(r, name, "there is no loop '%s'; the loops are:%s", name->text,
                loops.length ? loops.chars : " none");
}

static void add_if_free(Reader *r, const char *name, const Poly *value)
{
    if (!reader_find(r, &(Syntax){.text = name}))
        PUSH(r->ir->arena, r->scope, (Meaning){name, .value = value});
}

/* The spec's own names for sizes. And a size that -D fixes has no exponent in the program, yet a
 * schedule for the run-time size should still apply. */
static void add_size_names(Reader *r, const Program *program, const Step *step)
{
    Site site;
    if (!step->loop ||
        !site_of_loops(&site, program, step->loop, step->last ? step->last : step->loop))
        return;
    for (int k = 0; k < program->aliases.count; k++)
        if (site_sees_poly(&site, program->aliases.items[k].value))
            add_if_free(r, program->aliases.items[k].name, program->aliases.items[k].value);
    for (int k = 0; k < program->sizes.count; k++) {
        int64_t size = 0;
        if (prove_constant(site.facts, poly_var(program->sizes.items[k]), &size) && size > 0 &&
            (size & (size - 1)) == 0)
            add_if_free(r, "t", poly_log2(poly_int(r->ir, size)));
    }
}

typedef struct {
    const Program *program;
    Step step;
    Derivation *derivation; /* takes the step, unless null */
    Target target;
    Applied applied;
} Reading;

static Step read_step(Reader *r, const Program *program, const Syntax *syntax)
{
    const Syntax *const *parts = syntax->parts.items;
    Step step = {.rule = read_rule(r, syntax)};
    step.loop = read_loop(r, program, parts[0]);
    step.last = read_loop(r, program, parts[1]);
    add_size_names(r, program, &step);
    step.array = parts[2] ? read_array(r, parts[2]) : NULL;
    step.value = parts[3] ? read_expr(r, parts[3]) : NULL;
    if (parts[4] && parts[4]->parts.count > COUNT_OF(step.sizes))
        reader_fail(r, parts[4], "a step takes at most %d sizes", COUNT_OF(step.sizes));
    for (int k = 0; parts[4] && k < parts[4]->parts.count; k++)
        step.sizes[k] = read_poly(r, parts[4]->parts.items[k]);
    step.stem = parts[5] ? read_name(r, parts[5]) : NULL;
    if (step.stem && (strchr(step.stem, '.') || step.stem[0] == '_'))
        reader_fail(r, parts[5], "a new name starts with a letter and has no dot");
    return step;
}

/* Applying a step can meet a limit too, so it runs under the reader. */
static void read_and_take(Reader *r, const Syntax *syntax, void *out)
{
    Reading *reading = out;
    reading->step = read_step(r, reading->program, syntax);
    r->latest = syntax;
    reading->applied = derivation_take(reading->derivation, reading->target, &reading->step);
}

static void show_usage(Diag *diag, Span line)
{
    const char *text = span_text(diag->log.arena, line);
    text += strspn(text, " \t");
    const size_t length = strspn(text, "-abcdefghijklmnopqrstuvwxyz");
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (strlen(rule_name(rule)) == length && strncmp(text, rule_name(rule), length) == 0)
            diag_hint(diag, "it is written: %s%s%s", rule_name(rule),
                      *rule_operands(rule) ? " " : "", rule_operands(rule));
}

static bool read_line(Diag *diag, Span line, Reading *reading)
{
    const Program *program = reading->program;
    const Syntax *syntax = parse_ir_step(program->ir->arena, diag, line);
    if (!syntax) {
        show_usage(diag, line);
        return false;
    }
    Reader *r = reader_new(program->ir, diag);
    for (int k = 0; k < program->sizes.count; k++)
        reader_add_var(r, program->sizes.items[k]);
    add_ports(r, program->arguments.items, program->arguments.count);
    add_ports(r, program->results.items, program->results.count);
    stmt_any(program->body, add_names, r);
    return reader_run(r, syntax, read_and_take, reading);
}

static void show_site(Diag *diag, const Program *program, const Step *step)
{
    Site site;
    if (!step->loop ||
        !site_of_loops(&site, program, step->loop, step->last ? step->last : step->loop))
        return;
    Text text = text_new(program->ir->arena);
    print_block(&text, site_run(&site), 2);
    const char *end = text.chars;
    for (int lines = 0; lines < MAX_LINES_SHOWN && *end; lines++)
        end = strchr(end, '\n') + 1;
    diag_hint(diag, "the program stands so:\n%.*s%s", (int)(end - text.chars) - 1, text.chars,
              *end ? "\n    ..." : "");
}

bool schedule_take_line(Diag *diag, Derivation *derivation, Target target, Span line)
{
    Reading reading = {.program = derivation->onf, .derivation = derivation, .target = target};
    if (!read_line(diag, line, &reading))
        return false;
    if (reading.applied.program)
        return true;
    diag_error(diag, line, "%s is refused: %s", rule_name(reading.step.rule),
               reading.applied.refusal);
    const char *range = breakpoint_advice(derivation, &reading.step);
    if (range)
        diag_hint(diag, "%s", range);
    show_site(diag, reading.program, &reading.step);
    return false;
}

bool schedule_replay(Diag *diag, Derivation *derivation, Target target, const Source *schedule)
{
    Span rest, line;
    if (!read_heading(diag, schedule, "schedule", SCHEDULE_FORMAT_VERSION, &rest))
        return false;
    while (next_line(&rest, &line))
        if (!schedule_take_line(diag, derivation, target, line))
            return false;
    return true;
}
