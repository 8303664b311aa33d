#include "codegen/threads.h"

#include "codegen/loops.h"
#include "codegen/polys.h"
#include "codegen/precision.h"
#include "codegen/stmts.h"
#include "codegen/work.h"
#include "ir/walk.h"

static bool holds_check(const Stmt *stmt, Ir *ir)
{
    return block_has(block_of(ir, stmt), ST_CHECK);
}

static bool checks_data(const Stmt *stmt, void *ir)
{
    return stmt_time(stmt) == TIME_RUN && holds_check(stmt, ir);
}

/* A thread cannot return from the function, and create must know how many copies to make. */
bool runs_in_parallel(Printer *p, const Stmt *loop)
{
    if (loop->loop.kind != LOOP_THREADS || !has_threads(p->options->target) || p->at.threads ||
        p->depth.name)
        return false;
    if (stmt_time(loop) == TIME_RUN && block_needs_scratch(loop->loop.body))
        return false;
    if (block_allocates(loop->loop.body) || block_has(loop->loop.body, ST_MOVE))
        return false;
    return !(p->at.data_dependent && holds_check(loop, p->ir)) &&
           !stmt_any(block_of(p->ir, loop), checks_data, p->ir);
}

static bool is_team_in_plan(const Printer *p, const Stmt *loop)
{
    return !p->at.looped && !p->at.data_dependent && loop_time(loop) == TIME_CREATE &&
           poly_time(estimated_work(loop)) == TIME_CREATE;
}

static const Poly *work_of(Printer *p, const Stmt *loop)
{
    const void **work = table_pointer_slot(&p->works, loop);
    if (!*work)
        *work = estimated_work(loop);
    return *work;
}

/* Loops side by side pass their data on, so they get threads together, by their mean work. */
static const char *mean_work_code(Printer *p, const Stmt *loop)
{
    enum { REACH = 200 }; /* in statements */
    const Poly *total = work_of(p, loop);
    int loops = 1;
    for (int k = p->at.position > REACH ? p->at.position - REACH : 0;
         k < p->at.block.count && k <= p->at.position + REACH; k++) {
        const Stmt *other = p->at.block.items[k];
        if (other == loop || other->kind != ST_FOR || other->loop.kind != LOOP_THREADS)
            continue;
        const Poly *work = work_of(p, other);
        if (poly_time(work) == TIME_CREATE && is_in_scope(p, work)) {
            total = poly_add(total, work);
            loops++;
        }
    }
    return real_code(p, poly_scale(total, ratio_of(1, loops))).text;
}

static const char *team_code(Printer *p, const Stmt *loop)
{
    const char *count = saturated_code(p, loop->loop.count).text;
    const char *work = mean_work_code(p, loop);
    return format(p, "moa_team_size(&%s->base, %s, %s)", use_plan(p), count, work);
}

void measure_team(Printer *p, const Stmt *loop)
{
    if (!is_team_in_plan(p, loop))
        return;
    const Named field = field_for(p, loop, "int", "team");
    const char *team = team_code(p, loop);
    changes(p, field, add_line(p, "%s = %s;", use_field(p, field), team));
}

/* Something from around the loop. It has the same name in the function, which takes it if a line
 * there needs it. */
typedef struct {
    const Var *var; /* null for an array */
    Named outside;
    const char *type;
    Line *parameter;
} Capture;

typedef struct {
    Printer *inner, *outer;
    Block loop;
    LIST(Capture) captures;
    bool sets_scalar; /* of the caller's, which only a loop of one turn may */
} Outline;

static Named captured(Outline *o, const Var *var, Named outside, const char *type)
{
    Line *parameter = line_new(o->inner->arena, LINE_PLAIN, NULL, NULL);
    PUSH(o->inner->arena, o->captures, (Capture){var, outside, type, parameter});
    return (Named){outside.name, parameter};
}

static bool capture_in_poly(const Poly *poly, void *outline);

static void capture_var(Outline *o, const Var *var)
{
    const Binding *outside = binding_for(o->outer, var);
    if (!is_open(outside) || binding_for(o->inner, var))
        return;
    const char *type = format(o->inner, "%s ", c_type(var->type));
    Binding *inside = bind_var(o->inner, var, captured(o, var, outside->c, type));
    inside->nonnegative = outside->nonnegative;
    inside->large = outside->large;
    inside->unsaturated = outside->unsaturated;
    if (outside->unsaturated)
        capture_in_poly(outside->unsaturated, o);
}

static void capture_array(Outline *o, const Array *array)
{
    const Storage *outside = *table_pointer_slot(&o->outer->storage, array);
    if (!outside || *table_pointer_slot(&o->inner->storage, array))
        return;
    const bool written = block_writes(o->loop, array);
    const char *element = outside->text_of  ? "char"
                          : outside->scalar ? c_type(array->type)
                                            : element_type(o->inner, array);
    const char *type = outside->scalar
                           ? format(o->inner, "%s ", element)
                           : format(o->inner, "%s%s *restrict ", written ? "" : "const ", element);
    o->sets_scalar |= outside->scalar && written;
    set_storage(o->inner, array,
                (Storage){captured(o, NULL, outside->c, type), outside->scalar,
                          .text_of = outside->text_of});
}

static bool capture_in_atom(const Atom *atom, void *outline)
{
    if (atom->kind == ATOM_VAR)
        capture_var(outline, atom->var);
    return false;
}

static bool capture_in_poly(const Poly *poly, void *outline)
{
    return poly_any_atom(poly, capture_in_atom, outline);
}

static bool capture_in_expr(const Expr *e, void *outline)
{
    if (e->kind == EX_VAR)
        capture_var(outline, e->var);
    if (e->kind == EX_LOAD)
        capture_array(outline, e->load->array);
    return false;
}

static bool capture_used(const Array *array, void *outline)
{
    capture_array(outline, array);
    return false;
}

/* Opens the function, at the level of the file. */
static Place enter_outline(Outline *o)
{
    Printer *p = o->inner;
    while (p->at.scope->parent)
        p->at.scope = p->at.scope->parent;
    p->at.collective = false;
    const Place file = enter_function(p, p->slice, "");
    block_any_poly(o->loop, capture_in_poly, o);
    block_any_expr(o->loop, capture_in_expr, o);
    block_any_used(o->loop, capture_used, o);
    return file;
}

static void return_to_caller(Printer *p, const Printer *outer)
{
    p->at = outer->at;
    p->bindings = outer->bindings;
    p->storage = outer->storage;
    p->plan = outer->plan;
    p->status = outer->status;
    p->dealt = outer->dealt;
}

static void add_call(Printer *p, const Outline *o, const char *function, const char *part,
                     const char *parts)
{
    Text operands = text_new(p->arena);
    for (int k = 0; k < o->captures.count; k++) {
        const Capture *c = &o->captures.items[k];
        if (c->parameter->kept)
            text_printf(&operands, ", %s", c->var ? use_var(p, c->var) : use(p, c->outside));
    }
    line_keep(add_line(p, "%s(%s%s, %s, %s);", function, use_plan(p), operands.chars, part, parts));
}

/* Each part is an iteration, so a smaller team than was asked for still runs them all. */
static void print_calls(Printer *p, const Outline *o, const char *function)
{
    const Stmt *loop = o->loop.items[0];
    const Named team = is_team_in_plan(p, loop)
                           ? (Named){use_field(p, field_for(p, loop, "int", "team")), NULL}
                           : declare_constant(p, "int", "team", team_code(p, loop));
    const Place outside = enter(p, "if (%s > 1)", use(p, team));
    const Place branch = enter_bare(p);
    const char *part = pick_name(&p->names, "part", p->at.scope);
    p->at.scope->text = format(p,
                               "#ifdef _OPENMP\n#pragma omp parallel for schedule(static) "
                               "num_threads(%s)\n#endif\nfor (int %s = 0; %s < %s; %s++)",
                               team.name, part, part, team.name, part);
    add_call(p, o, function, part, team.name);
    leave(p, branch);
    enter_else(p);
    add_call(p, o, function, "0", "1");
    leave(p, outside);
}

static const char *head_of(Printer *p, const Outline *o, const char *function, Named part,
                           Named parts)
{
    Text head = text_new(p->arena);
    text_printf(&head, "static void %s(const %s_plan *plan", function, p->options->name);
    for (int k = 0; k < o->captures.count; k++)
        if (o->captures.items[k].parameter->kept)
            text_printf(&head, ", %s%s", o->captures.items[k].type,
                        o->captures.items[k].outside.name);
    text_printf(&head, ", int %s, int %s)", part.name, parts.name);
    return head.chars;
}

void print_thread_loop(Printer *p, const Stmt *loop)
{
    Printer outer = *p;
    Outline o = {p, &outer, block_of(p->ir, loop), {0}, false};
    const Place file = enter_outline(&o);
    if (o.sets_scalar) {
        leave(p, file);
        return_to_caller(p, &outer);
        Stmt serial = *loop;
        serial.loop.kind = LOOP_SERIAL;
        print_loop(p, &serial);
        return;
    }
    const char *function = pick_name(
        &p->names, format(p, "%s_over_%s", p->options->name, loop->loop.index->stem), file.scope);
    const Named part = {pick_name(&p->names, "part", p->at.scope), NULL};
    const Named parts = {pick_name(&p->names, "parts", p->at.scope), NULL};
    p->at.threads = loop;
    p->at.thread = part;
    const Place outside = enter_part_of_loop(p, loop, part, parts);
    p->at.data_dependent |= stmt_time(loop) == TIME_RUN;
    print_statements(p, loop->loop.body);
    leave(p, outside);
    p->at.scope->text = head_of(p, &o, function, part, parts);
    const bool has_effect = leave(p, file)->kept;
    return_to_caller(p, &outer);
    if (!has_effect)
        return;
    PUSH(p->arena, p->function_names, function);
    print_calls(p, &o, function);
}
