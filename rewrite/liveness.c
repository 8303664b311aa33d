#include "rewrite/liveness.h"

#include "ir/simplify.h"
#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

static const Port *port_of(const Port *ports, int count, const Array *array)
{
    for (int k = 0; k < count; k++)
        if (ports[k].array == array || ports[k].extents == array)
            return &ports[k];
    return NULL;
}

static const Port *argument_of(const Program *program, const Array *array)
{
    return port_of(program->arguments.items, program->arguments.count, array);
}

static const Port *result_of(const Program *program, const Array *array)
{
    return port_of(program->results.items, program->results.count, array);
}

bool is_result(const Program *program, const Array *array)
{
    return result_of(program, array) != NULL;
}

bool is_port(const Program *program, const Array *array)
{
    return argument_of(program, array) || result_of(program, array);
}

/* A block on the way to the site, split around the statement or the run that the way takes. */
typedef struct {
    Block before, after;
    bool repeats; /* it is a loop's body */
} Level;

/* Level 0 is the site's own block, and the last is the program's body. */
static Level level_of(const Site *site, int level)
{
    const int depth = site->path.count - level;
    const Frame *frame = level ? &site->path.items[depth] : NULL;
    const Block block = frame ? frame->block : site->block;
    return (Level){block_slice(block, 0, frame ? frame->position : site->from),
                   block_slice(block, frame ? frame->position + 1 : site->to, block.count),
                   depth > 0 && frame_stmt(&site->path.items[depth - 1])->kind == ST_FOR};
}

static const Stmt *declaration_in(Block block, const Array *array)
{
    const int position = declaration_position(block, array);
    return position < 0 ? NULL : block.items[position];
}

const Poly *array_size(const Site *site, const Array *array)
{
    const Port *port = argument_of(site->program, array);
    if (!port)
        port = result_of(site->program, array);
    if (array->dynamic || (port && port->extents))
        return NULL;
    const Poly *size = port ? vector_product(site->ir, &port->shape) : NULL;
    for (int level = 0; !size && level <= site->path.count; level++) {
        const Stmt *declaration = declaration_in(level_of(site, level).before, array);
        const Expr *declared = declaration ? declaration->declare.size : NULL;
        /* A table has no elements where no loop needs it. */
        if (declared && expr_is_op(declared, OP_SELECT) && prove(site->facts, declared->op.args[0]))
            declared = declared->op.args[1];
        size = declared ? expr_as_whole(declared) : NULL;
    }
    return size && site_sees_poly(site, size) ? simplify_poly(site->facts, size) : NULL;
}

bool is_unset_before(const Site *site, const Array *array)
{
    for (int k = 0; k <= site->path.count; k++) {
        const Level level = level_of(site, k);
        if (block_writes(level.before, array))
            return false;
        if (declaration_in(level.before, array))
            return true;
        if (level.repeats)
            return false;
    }
    return is_result(site->program, array);
}

bool is_dead_after(const Site *site, const Array *array)
{
    for (int k = 0; k <= site->path.count; k++) {
        const Level level = level_of(site, k);
        for (int later = 0; later < level.after.count; later++) {
            const Stmt *stmt = level.after.items[later];
            if (block_reads((Block){&stmt, 1}, array))
                return false;
            if (stmt->kind == ST_MOVE && stmt->move.to.array == array && !stmt->move.from.section)
                return true;
        }
        if (declaration_in(level.before, array))
            return true;
        if (level.repeats)
            return false;
    }
    return !is_result(site->program, array);
}

bool prove_apart(const Facts *facts, const Poly *a, const Poly *b)
{
    return a != b && (prove_lt(facts, a, b) || prove_lt(facts, b, a));
}

/* As many stores as elements, all in range and no two to one place. */
bool stores_every_element(const Facts *facts, const Stmt *stmt, const Array *array,
                          const Poly *size)
{
    if (!size || !is_sweep(facts, stmt))
        return false;
    const Nest nest = nest_of(array->ir, stmt);
    const Accesses accesses = accesses_to(array, facts_in_nest(facts, &nest), nest.body);
    int stores = 0;
    for (const Access *a = accesses.items; a < END_OF(accesses); a++) {
        for (const Access *b = accesses.items; a->is_store && b < a; b++)
            if (b->is_store && !prove_apart(a->facts, a->ref->offset, b->ref->offset))
                return false;
        stores += a->is_store;
    }
    const Poly *total = poly_int(array->ir, stores);
    for (int k = 0; k < nest.loops.count; k++) {
        const Poly *count = nest.loops.items[k]->loop.count;
        if (!prove_nonnegative(facts, count))
            return false;
        total = poly_mul(total, count);
    }
    return prove_equal(facts, total, size);
}
