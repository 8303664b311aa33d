/* A step, with the names of the program as it stands before it. */
#include <string.h>

#include "ir/print.h"
#include "ir/walk.h"
#include "text/reader.h"

static bool add_names(const Stmt *stmt, void *reader)
{
    if (stmt->kind == ST_DECLARE)
        scope_add_array(reader, stmt->declare.array);
    if (stmt_bound_var(stmt))
        scope_add_var(reader, stmt_bound_var(stmt));
    return false;
}

static void add_ports(Reader *r, const Port *ports, int count)
{
    for (int k = 0; k < count; k++) {
        if (ports[k].extents)
            scope_add_array(r, ports[k].extents);
        if (ports[k].array)
            scope_add_array(r, ports[k].array);
        else
            scope_add_var(r, ports[k].var);
    }
}

static void add_program_names(Reader *r)
{
    const Program *program = r->program;
    scope_add_settings(r);
    for (int k = 0; k < program->sizes.count; k++)
        scope_add_var(r, program->sizes.items[k]);
    add_ports(r, program->arguments.items, program->arguments.count);
    add_ports(r, program->results.items, program->results.count);
    stmt_any(program->body, add_names, r);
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

static const Var *read_loop(Reader *r, const Syntax *name)
{
    const Meaning *meaning = scope_find(r, name);
    Site site;
    if (meaning && meaning->var && site_of_loops(&site, r->program, meaning->var, meaning->var))
        return meaning->var;
    Text loops = text_new(r->ir->arena);
    stmt_any(r->program->body, list_loop, &loops);
    reader_fail(r, name, "there is no loop '%s'; the loops are:%s", name->text,
                loops.length ? loops.chars : " none");
}

bool site_of_step(Site *site, const Program *program, const Step *step)
{
    return step->loop &&
           site_of_loops(site, program, step->loop, step->last ? step->last : step->loop);
}

/* The spec's own names for sizes. And a size that -D fixes has no exponent in the program, yet a
 * schedule for the run-time size should still apply. */
static void add_size_names(Reader *r, const Step *step)
{
    const Program *program = r->program;
    Site site;
    if (!site_of_step(&site, program, step))
        return;
    for (int k = 0; k < program->aliases.count; k++)
        if (site_sees_poly(&site, program->aliases.items[k].value))
            scope_add_alias(r, program->aliases.items[k].name, program->aliases.items[k].value);
    for (int k = 0; k < program->sizes.count; k++) {
        int64_t size = 0;
        if (prove_constant(site.facts, poly_var(program->sizes.items[k]), &size) && size > 0 &&
            (size & (size - 1)) == 0)
            scope_add_alias(r, "t", poly_log2(poly_int(r->ir, size)));
    }
}

enum { LOOP, LAST, ARRAY, VALUE, SIZES, STEM };

Step read_step_form(Reader *r, const Syntax *s)
{
    Step step = {.rule = read_rule(r, s)};
    const int sizes = part(s, SIZES) ? part(s, SIZES)->parts.count : 0;
    if (sizes > COUNT_OF(step.sizes))
        reader_fail(r, part(s, SIZES), "a step takes at most %d sizes", COUNT_OF(step.sizes));
    step.stem = part(s, STEM) ? read_name(r, part(s, STEM)) : NULL;
    if (step.stem && (strchr(step.stem, '.') || step.stem[0] == '_'))
        reader_fail(r, part(s, STEM), "a new name starts with a letter and has no dot");
    const Syntax *loop = part(s, LOOP), *last = part(s, LAST);
    const Operands given = {.loop = loop != NULL,
                            .last = last &&
                                    (!loop || strcmp(read_name(r, loop), read_name(r, last)) != 0),
                            .array = part(s, ARRAY) != NULL,
                            .value = part(s, VALUE) != NULL,
                            .sizes = sizes,
                            .stem = step.stem != NULL};
    if (!rule_takes(step.rule, given))
        reader_fail(r, s, "%s is refused: it is written: %s", s->text,
                    rule_usage(r->ir->arena, step.rule));
    return step;
}

Step read_step(Reader *r, const Syntax *s)
{
    Step step = read_step_form(r, s);
    add_program_names(r);
    step.loop = part(s, LOOP) ? read_loop(r, part(s, LOOP)) : NULL;
    step.last = part(s, LAST) ? read_loop(r, part(s, LAST)) : NULL;
    add_size_names(r, &step);
    step.array = part(s, ARRAY) ? read_array(r, part(s, ARRAY)) : NULL;
    step.value = part(s, VALUE) ? read_expr(r, part(s, VALUE)) : NULL;
    for (int k = 0; part(s, SIZES) && k < part(s, SIZES)->parts.count; k++)
        step.sizes[k] = read_poly(r, part(part(s, SIZES), k));
    return step;
}
