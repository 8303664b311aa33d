/* precompute NEST on A
 *   before  array A; S1; ...; S2; ... A[e] ...
 *   after   array A; ...; setup { S1; S2 }; ... A[e] ...
 *   when    S1, S2 are the statements that write A, and those that make what they read. They use no
 *           data, nothing else uses their arrays before the last has run, nothing else uses their
 *           names, and create reaches them just once, or in every turn of a loop alike. */
#include "ir/digest.h"
#include "rewrite/access.h"
#include "rewrite/rules.h"

typedef struct {
    Site *site; /* in the block that declares the array */
    bool *is_member;
    Arrays filled;
    Block member; /* the one at hand */
} Slice;

static bool add_member(Slice *s, int position);

static Block statement_at(const Slice *s, int position)
{
    return block_slice(s->site->block, position, position + 1);
}

static bool is_written_in_run(Block block, const Array *array)
{
    const uint64_t bits = array->bits;
    for (int k = 0; k < block.count; k++) {
        if (!may_use(block.items[k], USE_WRITE, bits))
            continue;
        Block inner[2];
        const int count = stmt_blocks(block.items[k], inner);
        if (count == 0 && block_writes(block_slice(block, k, k + 1), array))
            return true;
        for (int b = 0; block.items[k]->kind != ST_SETUP && b < count; b++)
            if (is_written_in_run(inner[b], array))
                return true;
    }
    return false;
}

static bool is_table(const Program *program, const Array *array)
{
    return block_writes(program->body, array) && !is_written_in_run(program->body, array);
}

static bool add_array(Slice *s, const Array *array)
{
    if (arrays_contain(s->filled, array))
        return true;
    if (declaration_position(s->site->block, array) < 0 || array->dynamic || array->per_rank)
        return site_refuse(s->site, "it depends on %s, which is neither a table nor its own",
                           array->name);
    PUSH(s->site->ir->arena, s->filled, array);
    const int end = end_of_uses(s->site->block, array);
    for (int k = declaration_position(s->site->block, array); k < end; k++)
        if (block_writes(statement_at(s, k), array) && !add_member(s, k))
            return false;
    return true;
}

static bool binds(const Stmt *stmt, void *var)
{
    return stmt_bound_var(stmt) == var;
}

/* Whether a variable keeps the member out of create. A let in this block joins the slice. */
static bool is_data(Slice *s, const Var *var)
{
    if (!var || var->time == TIME_CREATE || stmt_any(s->member, binds, (void *)var))
        return false;
    for (int k = 0; k < s->site->block.count; k++)
        if (s->site->block.items[k]->kind == ST_LET && s->site->block.items[k]->let.var == var)
            return !add_member(s, k);
    return !site_refuse(s->site, "it depends on %s, which only run knows", var->name);
}

static bool is_data_atom(const Atom *atom, void *slice)
{
    return is_data(slice, atom->var);
}

static bool is_data_poly(const Poly *p, void *slice)
{
    return poly_any_atom(p, is_data_atom, slice);
}

static bool is_data_var(const Expr *e, void *slice)
{
    return e->kind == EX_VAR && is_data(slice, e->var);
}

/* Create would report what is run's to report, or has no means for the statement. */
static bool belongs_to_run(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_MOVE || stmt_is_while(stmt) ||
           (stmt->kind == ST_FOR && stmt->loop.kind != LOOP_SERIAL) ||
           (is_decided_in_run(stmt) && block_has((Block){&stmt, 1}, ST_CHECK));
}

static bool add_member(Slice *s, int position)
{
    if (s->is_member[position])
        return true;
    s->is_member[position] = true;
    const Block member = statement_at(s, position), outer = s->member;
    if (block_allocates(member) || stmt_any(member, belongs_to_run, NULL))
        return site_refuse(s->site, "it depends on a statement that create cannot run");
    const Accesses accesses = accesses_in(s->site->ir, s->site->facts, member);
    for (const Access *a = accesses.items; a < END_OF(accesses); a++) {
        const Array *array = a->ref->array;
        if (!block_declares(member, array) && (a->is_store || !is_table(s->site->program, array)) &&
            !add_array(s, array))
            return false;
    }
    s->member = member;
    const bool uses_data =
        block_any_poly(member, is_data_poly, s) || block_any_expr(member, is_data_var, s);
    s->member = outer;
    return !uses_data;
}

/* Run sees the arrays only as the last member leaves them, and none of the members' names. */
static bool is_self_contained(const Slice *s, int last)
{
    const Block block = s->site->block;
    for (int k = 0; k < block.count; k++) {
        if (s->is_member[k])
            continue;
        for (int a = 0; k < last && block.items[k]->kind != ST_DECLARE && a < s->filled.count; a++)
            if (block_uses(statement_at(s, k), s->filled.items[a]))
                return site_refuse(s->site, "%s is read before all is filled",
                                   s->filled.items[a]->name);
        for (int m = 0; m < k; m++)
            if (s->is_member[m] && block.items[m]->kind == ST_LET &&
                block_mentions(statement_at(s, k), block.items[m]->let.var))
                return site_refuse(s->site, "run needs %s too", block.items[m]->let.var->name);
    }
    return true;
}

/* Setups do not nest. */
static Block without_setups(Ir *ir, Block block)
{
    Block out = {0};
    for (int k = 0; k < block.count; k++) {
        Block inner[2];
        for (int b = 0, count = stmt_blocks(block.items[k], inner); b < count; b++)
            inner[b] = without_setups(ir, inner[b]);
        if (block.items[k]->kind == ST_SETUP)
            block_extend(ir, &out, inner[0]);
        else
            PUSH(ir->arena, out, stmt_with_blocks(ir, block.items[k], inner));
    }
    return out;
}

/* Widens the site to the block that declares the array. */
static bool rise_to_declaration(Site *site, const Array *array)
{
    while (declaration_position(site->block, array) < 0) {
        if (site->path.count == 0)
            return site_refuse(site, "%s is not declared around the nest", array->name);
        const Frame frame = site->path.items[--site->path.count];
        site->block = frame.block;
        site->from = frame.position;
        site->to = frame.position + 1;
        site->facts = frame.facts;
    }
    return true;
}

bool rule_precompute(Site *site, const Step *step)
{
    if (!block_writes(site_run(site), step->array))
        return site_refuse(site, "%s does not write %s", step->loop->name, step->array->name);
    if (!rise_to_declaration(site, step->array))
        return false;
    const Block block = site->block;
    Slice slice = {site, .is_member = NEW_ARRAY(site->ir->arena, bool, block.count)};
    if (!add_array(&slice, step->array))
        return false;
    int first = 0, last = block.count - 1;
    while (!slice.is_member[first])
        first++;
    while (!slice.is_member[last])
        last--;
    if (!is_self_contained(&slice, last))
        return false;
    site_select(site, first, last + 1);
    Block filling = {0};
    for (int k = first; k <= last; k++)
        if (slice.is_member[k])
            PUSH(site->ir->arena, filling, block.items[k]);
        else
            site_emit(site, block.items[k]);
    filling = without_setups(site->ir, filling);
    site_emit(site, stmt_copy(site->ir, &(Stmt){ST_SETUP, site->span, .setup = filling}));
    return (!site_is_within(site, LOOP_RANKS) && site_admits_setups(site)) ||
           site_refuse(site, "create does not reach %s just once, or always alike",
                       step->array->name);
}
