#include "rewrite/site.h"

#include "ir/setups.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "support/effort.h"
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
    site->facts = around ? facts_inside(around->facts, frame_stmt(around), around->which)
                         : facts_at_start(site->program);
    for (int k = 0; k < from; k++)
        site->facts = facts_after(site->facts, site->block.items[k]);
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
typedef LIST(Turn) Way;

static bool find_way(Ir *ir, Block block, const Var *index, Way *way)
{
    effort_spend(block.count);
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt->kind == ST_LET || stmt->kind == ST_STORE)
            continue;
        Block inner[2];
        const int count = stmt_blocks(stmt, inner);
        const bool is_it = stmt->kind == ST_FOR && stmt->loop.index == index;
        int which = is_it ? -1 : 0;
        while (!is_it && which < count && !find_way(ir, inner[which], index, way))
            which++;
        if (which < count) {
            PUSH(ir->arena, *way, (Turn){k, which});
            return true;
        }
    }
    return false;
}

bool site_of_loops(Site *site, const Program *program, const Var *first, const Var *last)
{
    *site = site_of_program(program);
    Way to_first = {0}, to_last = {0};
    if (!find_way(site->ir, program->body, first, &to_first))
        return false;
    if (last == first)
        to_last = to_first;
    else if (!find_way(site->ir, program->body, last, &to_last))
        return false;
    for (;;) {
        const Turn from = to_first.items[--to_first.count], to = to_last.items[--to_last.count];
        if (to.position < from.position)
            return false;
        if (from.position < to.position || from.which < 0 || from.which != to.which) {
            site_select(site, from.position, to.position + 1);
            return true;
        }
        descend_alone(site, from.position, from.which);
    }
}

static bool declares(const Stmt *stmt, void *array)
{
    return stmt->kind == ST_DECLARE && stmt->declare.array == array;
}

bool site_select_declaration(Site *site, const Array *array)
{
    for (int k = 0; k < site->block.count; k++) {
        if (declares(site->block.items[k], (void *)array)) {
            site_select(site, k, site->block.count);
            return true;
        }
        Block inner[2];
        for (int b = 0, count = stmt_blocks(site->block.items[k], inner); b < count; b++)
            if (stmt_any(inner[b], declares, (void *)array)) {
                site_descend(site, k, b);
                return site_select_declaration(site, array);
            }
    }
    return false;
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

static bool binds_before(Block block, int position, const Var *var)
{
    for (int k = 0; k < position; k++)
        if (block.items[k]->kind != ST_FOR && stmt_bound_var(block.items[k]) == var)
            return true;
    return false;
}

bool site_sees(const Site *site, const Var *var)
{
    const Program *program = site->program;
    bool seen = binds_before(site->block, site->from, var);
    for (const Frame *f = site->path.items; f < END_OF(site->path); f++)
        seen = seen || binds_before(f->block, f->position, var) ||
               stmt_bound_var(frame_stmt(f)) == var;
    for (int k = 0; k < program->sizes.count; k++)
        seen = seen || program->sizes.items[k] == var;
    for (int k = 0; k < program->arguments.count; k++)
        seen = seen || program->arguments.items[k].var == var;
    for (Setting setting = 0; !seen && setting < SETTING_COUNT; setting++)
        seen = var_setting(site->ir, setting) == var;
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

static Block spliced(Ir *ir, Block block, int from, int to, Block middle)
{
    Block result = {0};
    block_extend(ir, &result, block_slice(block, 0, from));
    block_extend(ir, &result, middle);
    block_extend(ir, &result, block_slice(block, to, block.count));
    return result;
}

const Program *site_rebuild(const Site *site)
{
    Ir *ir = site->ir;
    Block block = spliced(ir, site->block, site->from, site->to,
                          simplify_block(ir, site->facts, site->replacement));
    for (int k = site->path.count - 1; k >= 0; k--) {
        const Frame *frame = &site->path.items[k];
        Block inner[2];
        stmt_blocks(frame_stmt(frame), inner);
        inner[frame->which] = block;
        const Stmt *changed = stmt_with_blocks(ir, frame_stmt(frame), inner);
        block =
            spliced(ir, frame->block, frame->position, frame->position + 1, (Block){&changed, 1});
    }
    Program program = *site->program;
    program.body = block;
    return arena_copy(ir->arena, &program, sizeof program);
}

bool site_admits_setups(const Site *site)
{
    Ir *ir = site->ir;
    Block block = spliced(ir, site->block, site->from, site->to, site->replacement);
    for (int k = site->path.count - 1; k >= 0; k--) {
        const Frame *frame = &site->path.items[k];
        Block inner[2];
        stmt_blocks(frame_stmt(frame), inner);
        inner[frame->which] = block;
        const Stmt *around = stmt_with_blocks(ir, frame_stmt(frame), inner);
        const bool admits =
            around->kind == ST_FOR
                ? around->loop.kind == LOOP_RANKS ||
                      (loop_time(around) == TIME_CREATE && setups_serve_every_turn(around))
                : around->kind == ST_IF && stmt_expr(around)->time == TIME_CREATE;
        if (!admits)
            return false;
        block =
            spliced(ir, frame->block, frame->position, frame->position + 1, (Block){&around, 1});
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
