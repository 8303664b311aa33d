/* tidy
 *   Removes what has no effect: arrays that nothing reads and their stores, names that nothing
 *   uses, and loops and ifs that are empty or never run. */
#include "ir/census.h"
#include "rewrite/liveness.h"
#include "rewrite/rules.h"

typedef struct {
    const Program *program;
    Block whole;
    Table verdicts;  /* array to itself if it matters */
    uint64_t unread; /* the bits of every array that may not matter */
} Sweeping;

/* A reader most often follows closely, so looking there first keeps a long program linear. */
static bool matters(Sweeping *s, const Array *array, Block later)
{
    if (!s->unread || array->bits & ~s->unread)
        return true;
    const void **verdict = table_pointer_slot(&s->verdicts, array);
    if (!*verdict)
        *verdict = is_result(s->program, array) || block_reads(later, array) ||
                           block_reads(s->whole, array)
                       ? (const void *)array
                       : s;
    return *verdict == array;
}

static bool has_effect(Sweeping *s, const Stmt *stmt, Block later)
{
    switch (stmt->kind) {
    case ST_DECLARE:
    case ST_RESIZE:
        return matters(s, stmt->declare.array, later);
    case ST_STORE:
        return matters(s, stmt->store.ref->array, later);
    case ST_MOVE:
        return matters(s, stmt->move.to.array, later);
    case ST_LET:
    case ST_CHOOSE:
        return block_mentions(later, stmt_bound_var(stmt)) ||
               is_in_a_result_shape(s->program, stmt_bound_var(stmt));
    case ST_FOR:
        return stmt->loop.body.count > 0 && !(poly_is_constant(stmt->loop.count) &&
                                              poly_constant_term(stmt->loop.count).num <= 0);
    case ST_IF:
        return stmt->branch.then.count + stmt->branch.otherwise.count > 0;
    case ST_SETUP:
        return stmt->setup.count > 0;
    case ST_CHECK:
    case ST_CALL:
    case ST_ASSIGN:
    case ST_PREFETCH:
    case ST_OVERLAY:
        break;
    }
    return true;
}

static Block sweep(Sweeping *s, Block block);

static bool may_hold_unread(const Sweeping *s, const Stmt *stmt)
{
    return s->unread && (stmt_digest(stmt, USE_WRITE) | stmt_digest(stmt, USE_BINDING)) & s->unread;
}

static const Stmt *sweep_inside(Sweeping *s, const Stmt *stmt)
{
    Notes *notes = stmt_notes(stmt);
    if (notes && notes->is_tidy && !may_hold_unread(s, stmt))
        return stmt;
    Block inner[2];
    for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
        inner[b] = sweep(s, inner[b]);
    const Stmt *swept = stmt_with_blocks(s->program->ir, stmt, inner);
    if (notes)
        notes->is_tidy = swept == stmt;
    return swept;
}

static Block sweep(Sweeping *s, Block block)
{
    BlockEdit edit = {s->program->ir, .old = block};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = sweep_inside(s, block.items[k]);
        if (has_effect(s, stmt, block_slice(block, k + 1, block.count)))
            edit_append(&edit, stmt);
    }
    return edit.block;
}

static void note_unread(const char *name, void *context)
{
    Sweeping *s = context;
    for (int k = 0; k < s->program->results.count; k++)
        if (s->program->results.items[k].array->name == name)
            return;
    s->unread |= name_bits(name);
}

bool rule_tidy(Site *site, const Step *step)
{
    (void)step;
    Block body = site_run(site);
    for (int rounds = 0;; rounds++) {
        Sweeping s = {site->program, body, table_new(site->ir->arena), 0};
        census_visit_unread(site->ir, body, note_unread, &s);
        body = sweep(&s, body);
        if (!are_same_block(body, s.whole))
            continue;
        site->replacement = body;
        return rounds > 0 || site_refuse(site, "there is nothing to remove");
    }
}
