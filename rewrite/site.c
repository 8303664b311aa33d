#include "rewrite/site.h"

#include "ir/bookmarks.h"
#include "ir/digest.h"
#include "ir/setups.h"
#include "ir/simplify.h"
#include "support/text.h"

Site site_of_program(const Program *program)
{
    return (Site){.ir = program->ir,
                  .program = program,
                  .block = program->body,
                  .to = program->body.count,
                  .facts = facts_at_start(program),
                  .span = program->span};
}

const Stmt *frame_stmt(const Frame *frame)
{
    return frame->block.items[frame->position];
}

void site_select(Site *site, int from, int to)
{
    const Frame *around = site->path.count ? &site->path.items[site->path.count - 1] : NULL;
    const Facts *start = around ? facts_inside(around->facts, frame_stmt(around), around->which)
                                : facts_at_start(site->program);
    site->facts = facts_before(start, site->block, from, site->path.count);
    site->from = from;
    site->to = to;
    if (from < site->block.count)
        site->span = site->block.items[from]->span;
}

/* For a site whose path no copy shares. */
static void descend_alone(Site *site, int position, int which)
{
    site_select(site, position, position + 1);
    Block inner[2];
    stmt_blocks(site_first(site), inner);
    PUSH(site->ir->arena, site->path, (Frame){site->block, position, which, site->facts});
    site->block = inner[which];
    site_select(site, 0, site->block.count);
}

void site_descend(Site *site, int position, int which)
{
    /* Copies of a site share its path, so a longer one is made anew. */
    const Site shorter = *site;
    site->path.count = 0;
    for (int k = 0; k < shorter.path.count; k++)
        PUSH(site->ir->arena, site->path, shorter.path.items[k]);
    descend_alone(site, position, which);
}

/* The way to a loop, from the loop outwards. */
typedef struct {
    int position, which;
} Turn;

typedef struct {
    const Var *index;
    LIST(Turn) turns;
    int which; /* of the statement that was last found to lead there */
} Way;

static bool find_way(Way *way, Block block);

static bool leads_there(const Stmt *stmt, void *context)
{
    Way *way = context;
    way->which = -1;
    if (stmt->kind == ST_FOR && stmt->loop.index == way->index)
        return true;
    Block inner[2];
    for (int which = 0, count = stmt_blocks(stmt, inner); which < count; which++)
        if (find_way(way, inner[which])) {
            way->which = which;
            return true;
        }
    return false;
}

static bool find_way(Way *way, Block block)
{
    Ir *ir = way->index->ir;
    const int position = binder_position(ir, block, way->index->bits, leads_there, way);
    if (position >= 0)
        PUSH(ir->arena, way->turns, (Turn){position, way->which});
    return position >= 0;
}

bool site_of_loops(Site *site, const Program *program, const Var *first, const Var *last)
{
    *site = site_of_program(program);
    Way to_first = {.index = first}, to_last = {.index = last};
    if (!find_way(&to_first, program->body))
        return false;
    if (last == first)
        to_last = to_first;
    else if (!find_way(&to_last, program->body))
        return false;
    for (;;) {
        const Turn from = to_first.turns.items[--to_first.turns.count];
        const Turn to = to_last.turns.items[--to_last.turns.count];
        if (to.position < from.position)
            return false;
        if (from.position < to.position || from.which < 0 || from.which != to.which) {
            site_select(site, from.position, to.position + 1);
            return true;
        }
        descend_alone(site, from.position, from.which);
    }
}

static bool holds_declaration(const Stmt *stmt, void *array)
{
    return block_declares((Block){&stmt, 1}, array);
}

bool site_select_declaration(Site *site, const Array *array)
{
    const int k =
        binder_position(site->ir, site->block, array->bits, holds_declaration, (void *)array);
    if (k < 0)
        return false;
    Block inner[2];
    if (stmt_blocks(site->block.items[k], inner) == 0) {
        site_select(site, k,
                    k + 1 + end_of_uses(block_slice(site->block, k + 1, site->block.count), array));
        return true;
    }
    site_descend(site, k, !block_declares(inner[0], array));
    return site_select_declaration(site, array);
}

const Stmt *site_first(const Site *site)
{
    return site->block.items[site->from];
}

Block site_run(const Site *site)
{
    return block_slice(site->block, site->from, site->to);
}

Names *site_names(Site *site)
{
    if (!site->names) {
        site->names = NEW(site->ir->arena, Names);
        *site->names = program_names(site->program);
    }
    return site->names;
}

static bool binds_for_later(const Stmt *stmt, void *var)
{
    return stmt->kind != ST_FOR && stmt_bound_var(stmt) == var;
}

static bool binds_before(Block block, int position, const Var *var)
{
    return binder_position(var->ir, block_slice(block, 0, position), var->bits, binds_for_later,
                           (void *)var) >= 0;
}

static bool is_seen_everywhere(const Program *program, const Var *var)
{
    bool seen = place_of_size(program, var) != NO_SIZE;
    for (int k = 0; k < program->arguments.count; k++)
        seen = seen || program->arguments.items[k].var == var;
    for (Setting setting = 0; var->name[0] == '_' && setting < SETTING_COUNT; setting++)
        seen = seen || var_setting(program->ir, setting) == var;
    return seen;
}

bool site_sees(const Site *site, const Var *var)
{
    bool seen =
        is_seen_everywhere(site->program, var) || binds_before(site->block, site->from, var);
    for (int k = site->path.count - 1; k >= 0; k--) {
        const Frame *f = &site->path.items[k];
        seen = seen || stmt_bound_var(frame_stmt(f)) == var ||
               binds_before(f->block, f->position, var);
    }
    return seen;
}

static bool is_unseen(const Atom *atom, void *site)
{
    return atom->var && !site_sees(site, atom->var);
}

bool site_sees_poly(const Site *site, const Poly *p)
{
    return !poly_any_atom(p, is_unseen, (void *)site);
}

static bool has_unseen(const Poly *p, void *site)
{
    return !site_sees_poly(site, p);
}

bool site_sees_polys_of(const Site *site, const Expr *e)
{
    return !expr_any_poly(e, has_unseen, (void *)site);
}

bool site_is_within(const Site *site, LoopKind kind)
{
    for (int k = 0; k < site->path.count; k++) {
        const Stmt *around = frame_stmt(&site->path.items[k]);
        if (around->kind == ST_FOR && around->loop.kind == kind)
            return true;
    }
    return false;
}

static bool is_needed_by(Block later, const Stmt *stmt)
{
    if (stmt->kind == ST_DECLARE)
        return block_uses(later, stmt->declare.array);
    return stmt->kind != ST_FOR && stmt_bound_var(stmt) &&
           block_mentions(later, stmt_bound_var(stmt));
}

static bool can_precede(const Stmt *stmt, Block kept)
{
    if (stmt->kind != ST_DECLARE && stmt->kind != ST_LET && stmt->kind != ST_CHOOSE)
        return false;
    const bool may_fail = block_allocates((Block){&stmt, 1});
    if (may_fail && (block_has(kept, ST_CHECK) || block_has(kept, ST_CALL)))
        return false;
    for (int k = 0; k < kept.count; k++)
        if (kept.items[k]->kind == ST_CHECK || is_needed_by((Block){&stmt, 1}, kept.items[k]))
            return false;
    return !stmt_expr(stmt)->loads;
}

static bool puts_off_a_check(const Stmt *stmt, void *context)
{
    (void)context;
    return is_decided_in_run(stmt) && block_has((Block){&stmt, 1}, ST_CHECK);
}

bool site_may_fail_in_run(const Site *site)
{
    for (int k = 0; k < site->path.count; k++)
        if (is_decided_in_run(frame_stmt(&site->path.items[k])))
            return block_has(site_run(site), ST_CHECK);
    return stmt_any(site_run(site), puts_off_a_check, NULL);
}

bool site_detach(Site *site, Block *run, const Facts **facts)
{
    const Block later = block_slice(site->block, site->to, site->block.count);
    *run = (Block){0};
    *facts = site->facts;
    for (int k = site->from; k < site->to; k++) {
        const Stmt *stmt = site->block.items[k];
        if (can_precede(stmt, *run)) {
            site_emit(site, stmt);
            *facts = facts_after(*facts, stmt);
        } else if (is_needed_by(later, stmt)) {
            return site_refuse(site, "later statements need %s, which the run defines",
                               stmt->kind == ST_DECLARE ? stmt->declare.array->name
                                                        : stmt_bound_var(stmt)->name);
        } else {
            PUSH(site->ir->arena, *run, stmt);
        }
    }
    return true;
}

void site_emit(Site *site, const Stmt *stmt)
{
    PUSH(site->ir->arena, site->replacement, stmt);
}

void site_emit_all(Site *site, Block block)
{
    block_extend(site->ir, &site->replacement, block);
}

const Array *declare_scratch(Site *site, const char *stem, Type type, const Expr *size)
{
    const char *name = fresh_array(site_names(site), stem, type)->name;
    const Array *array = array_named(site->ir, name, type, site_is_within(site, LOOP_RANKS));
    site_emit(site, stmt_declare(site->span, array, size));
    return array;
}

void site_set_refusal(Site *site, const char *format, ...)
{
    Text text = text_new(site->ir->arena);
    va_list args;
    va_start(args, format);
    text_vprintf(&text, format, args);
    va_end(args);
    site->refusal = text.chars;
}

/* The frame's statement, with another block on the way down. */
static const Stmt *frame_around(Ir *ir, const Frame *frame, Block block)
{
    Block inner[2];
    stmt_blocks(frame_stmt(frame), inner);
    inner[frame->which] = block;
    return stmt_with_blocks(ir, frame_stmt(frame), inner);
}

static Block frame_block_with(Ir *ir, const Frame *frame, const Stmt *stmt)
{
    return block_spliced(ir, frame->block, frame->position, frame->position + 1,
                         block_of(ir, stmt));
}

const Program *site_rebuild(const Site *site)
{
    Ir *ir = site->ir;
    Program program = *site->program;
    program.body = block_spliced(ir, site->block, site->from, site->to,
                                 simplify_block(ir, site->facts, site->replacement));
    for (int k = site->path.count - 1; k >= 0; k--) {
        const Frame *frame = &site->path.items[k];
        program.body = frame_block_with(ir, frame, frame_around(ir, frame, program.body));
    }
    return arena_copy(ir->arena, &program, sizeof program);
}

bool site_admits_setups(const Site *site)
{
    Ir *ir = site->ir;
    const Stmt *around = NULL;
    for (int k = site->path.count - 1; k >= 0; k--) {
        const Frame *frame = &site->path.items[k];
        around = frame_around(
            ir, frame,
            around ? frame_block_with(ir, frame + 1, around)
                   : block_spliced(ir, site->block, site->from, site->to, site->replacement));
        const bool admits =
            around->kind == ST_FOR
                ? around->loop.kind == LOOP_RANKS ||
                      (loop_time(around) == TIME_CREATE && setups_serve_every_turn(around))
                : around->kind == ST_IF && stmt_expr(around)->time == TIME_CREATE;
        if (!admits)
            return false;
    }
    return true;
}

Names site_names_outside(const Site *site)
{
    Site emptied = *site;
    emptied.replacement = (Block){0};
    return program_names(site_rebuild(&emptied));
}

const Poly *turns_taken(const Site *site, const Stmt *loop)
{
    return simplify_poly(site->facts, poly_max(loop->loop.count, poly_int(site->ir, 0)));
}

void emit_in_groups(Site *site, const Stmt *loop, const Poly *size, Block group)
{
    const Var *index = loop->loop.index;
    const Poly *count = turns_taken(site, loop);
    const Poly *groups = poly_div(count, size);
    const Poly *left = simplify_poly(site->facts, poly_mod(count, size));
    site_emit(site, stmt_for(loop->span, index, groups, group));
    if (poly_is(left, 0))
        return;
    const Poly *beyond = poly_add(poly_mul(groups, size), poly_var(index));
    const Stmt *rest =
        stmt_for(loop->span, index, left, block_substitute(loop->loop.body, index, beyond));
    site_emit_all(site, block_clone(site_names(site), (Block){&rest, 1}));
}
