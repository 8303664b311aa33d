#include "rewrite/step.h"

#include <ctype.h>
#include <string.h>

#include "ir/census.h"
#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

typedef struct {
    const char *name;
    bool (*apply)(Site *site, const Step *step);
    const char *operands, *condition;
} RuleInfo;

#define RULE_ROW(enumerator, function, name, operands, condition)                                  \
    {name, rule_##function, operands, condition},
static const RuleInfo rules[] = {FOR_EACH_RULE(RULE_ROW)};

const char *rule_name(Rule rule)
{
    return rules[rule].name;
}

const char *stem_or(const Step *step, const char *otherwise)
{
    return step->stem ? step->stem : otherwise;
}

const char *rule_operands(Rule rule)
{
    return rules[rule].operands;
}

const char *rule_usage(Arena *arena, Rule rule)
{
    const char *operands = rules[rule].operands;
    return arena_printf(arena, "%s%s%s", rules[rule].name, *operands ? " " : "", operands);
}

const char *step_text(Ir *ir, const Step *step)
{
    Text text = text_new(ir->arena);
    text_append(&text, rule_name(step->rule));
    if (step->loop)
        text_printf(&text, " %s", name_text(ir, step->loop->name));
    if (step->last && step->last != step->loop)
        text_printf(&text, " to %s", name_text(ir, step->last->name));
    if (step->array)
        text_printf(&text, " on %s", name_text(ir, step->array->name));
    if (step->value)
        text_printf(&text, " with %s", expr_text(step->value));
    for (int k = 0; k < COUNT_OF(step->sizes) && step->sizes[k]; k++)
        text_printf(&text, "%s %s", k ? "," : " at", poly_text(step->sizes[k]));
    if (step->stem)
        text_printf(&text, " as %s", name_text(ir, step->stem));
    return text.chars;
}

/* Whether an operand is there if the rule needs it, and absent if the rule has no use for it. */
static bool fits(Rule rule, const char *mark, bool present)
{
    const char *operands = rules[rule].operands, *at = strstr(operands, mark);
    return at ? present || (at > operands && at[-1] == '[') : !present;
}

bool rule_takes(Rule rule, Operands given)
{
    const char *operands = rules[rule].operands;
    return (isupper((unsigned char)*operands) != 0) == given.loop &&
           (!given.last || strstr(operands, "RUN")) && fits(rule, "on ", given.array) &&
           fits(rule, "with ", given.value) && fits(rule, "at ", given.sizes > 0) &&
           fits(rule, ", ", given.sizes > 1) && fits(rule, "as ", given.stem);
}

static Operands operands_of(const Step *step)
{
    return (Operands){.loop = step->loop != NULL,
                      .last = step->last && step->last != step->loop,
                      .array = step->array != NULL,
                      .value = step->value != NULL,
                      .sizes = (step->sizes[0] != NULL) + (step->sizes[1] != NULL),
                      .stem = step->stem != NULL};
}

/* These leave a setup a setup, and put none inside it. */
static bool works_in_setups(Rule rule)
{
    return rule == RULE_SCATTER || rule == RULE_SCATTER_CYCLIC || rule == RULE_MERGE ||
           rule == RULE_FORWARD || rule == RULE_PANELS || rule == RULE_INTERCHANGE ||
           rule == RULE_SPECIALISE || rule == RULE_IN_PLACE || rule == RULE_PARTITION ||
           rule == RULE_UNROLL || rule == RULE_CSE || rule == RULE_SHARE;
}

/* The steps that settle where elements lie come last, in this order, since each relies on what no
 * other rule looks at. */
typedef enum { OPEN, OVERLAPPED, HOUSED, LENT, HINTED } Phase;

static Phase phase_of(const Program *program)
{
    const uint64_t kinds = census_kinds(program->ir, program->body);
    if (kinds & (kind_bit(ST_PREFETCH) | kind_bit(ST_OVERLAY)))
        return HINTED;
    if (kinds & trait_bit(TRAIT_LOAN))
        return LENT;
    if (kinds & trait_bit(TRAIT_SPREAD_MOVE))
        return HOUSED;
    return kinds & trait_bit(TRAIT_OVERLAP) ? OVERLAPPED : OPEN;
}

static bool comes_in_time(const Program *program, Rule rule)
{
    const Phase phase = phase_of(program);
    if (rule == RULE_PREFETCH || rule == RULE_TIDY || rule == RULE_FLATTEN)
        return true;
    if (rule == RULE_LEND)
        return phase <= LENT;
    return phase <= (rule == RULE_SPREAD || rule == RULE_STAND_IN ? HOUSED
                     : rule == RULE_OVERLAP                       ? OVERLAPPED
                                                                  : OPEN);
}

static bool find_site(Site *site, const Step *step)
{
    const RuleInfo *rule = &rules[step->rule];
    if (!rule_takes(step->rule, operands_of(step)))
        return site_refuse(site, "it is written: %s", rule_usage(site->ir->arena, step->rule));
    if (!comes_in_time(site->program, step->rule))
        return site_refuse(
            site, "overlap, then stand-in and spread, then lend come after all other steps; and "
                  "only prefetch follows overwrite or prefetch");
    if (!step->loop)
        return true;
    const Var *last = step->last ? step->last : step->loop;
    if (!site_of_loops(site, site->program, step->loop, last))
        return site_refuse(site, "there is no run of statements from loop %s to loop %s",
                           step->loop->name, last->name);
    if (strstr(rule->operands, "LOOP") && stmt_is_while(site_first(site)))
        return site_refuse(site, "loop %s may stop early", step->loop->name);
    if (strstr(rule->operands, "LOOP") && !is_plain_loop(site_first(site)))
        return site_refuse(site, "loop %s is strided, or is dealt to a level", step->loop->name);
    for (int k = 0; k < site->path.count; k++)
        if (frame_stmt(&site->path.items[k])->kind == ST_SETUP && !works_in_setups(step->rule))
            return site_refuse(site, "loop %s fills a table in create", step->loop->name);
    if (site_is_within(site, LOOP_LANES))
        return site_refuse(site, "loop %s is inside a loop over lanes", step->loop->name);
    return true;
}

/* Rules may then take sizes to be whole, in scope, and in their simplest form. */
static bool admit_operands(Site *site, Step *step)
{
    for (int k = 0; k < COUNT_OF(step->sizes) && step->sizes[k]; k++) {
        if (!site_sees_poly(site, step->sizes[k]))
            return site_refuse(site, "%s is not known here", poly_text(step->sizes[k]));
        step->sizes[k] = simplify_poly(site->facts, step->sizes[k]);
        if (!prove_whole(site->facts, step->sizes[k]))
            return site_refuse(site, "%s may not be whole", poly_text(step->sizes[k]));
    }
    if (step->value && (step->value->time != TIME_CREATE || !site_sees_polys_of(site, step->value)))
        return site_refuse(site, "%s is not known here, in create", expr_text(step->value));
    return true;
}

static const char *operand_text(char mark, const Step *step, const Site *site, const Var *made)
{
    if (mark == 'L' || mark == 'M')
        return (mark == 'L' ? step->loop : made)->name;
    if (mark == 'N')
        return poly_text(site_first(site)->loop.count);
    return mark == 'A' ? step->array->name : poly_text(step->sizes[mark - '1']);
}

static const char *condition_text(const Step *step, const Site *site, const Var *made)
{
    Text text = text_new(site->ir->arena);
    for (const char *c = rules[step->rule].condition; c && *c; c++) {
        if (*c == '$')
            text_append(&text, operand_text(*++c, step, site, made));
        else
            text_printf(&text, "%c", *c);
    }
    return text.length ? text.chars : NULL;
}

static bool is_root_load(const Expr *e, void *context)
{
    (void)context;
    return e->kind == EX_LOAD && !e->load->array->per_rank;
}

static bool reaches_for_root(const Stmt *stmt, void *context)
{
    return stmt->kind == ST_FOR && stmt->loop.kind == LOOP_RANKS &&
           block_any_expr(stmt->loop.body, is_root_load, context);
}

Applied apply_step(const Program *program, const Step *step)
{
    Site site = site_of_program(program);
    Step admitted = *step;
    if (!find_site(&site, step) || !admit_operands(&site, &admitted))
        return (Applied){.refusal = site.refusal};
    const Site found = site;
    if (!rules[step->rule].apply(&site, &admitted))
        return (Applied){.refusal = site.refusal};
    if (stmt_any_with(site.replacement, USE_KIND, loop_bit(LOOP_RANKS), reaches_for_root, NULL))
        return (Applied){.refusal = "a loop on ranks would read an array that only rank 0 has"};
    return (Applied){site_rebuild(&site), site.made, condition_text(&admitted, &found, site.made),
                     NULL};
}
