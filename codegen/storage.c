#include "codegen/storage.h"

#include "codegen/exprs.h"
#include "codegen/moves.h"
#include "codegen/polys.h"
#include "codegen/precision.h"
#include "codegen/ranges.h"
#include "codegen/rooms.h"
#include "codegen/uses.h"
#include "ir/setups.h"

static bool is_scalar(Printer *p, const Stmt *declaration)
{
    return declaration->declare.size == expr_int(p->ir, 1) &&
           !declaration->declare.array->dynamic &&
           !use_in_block(p, declaration->declare.array).needs_memory;
}

Named buffer_of(Printer *p, const Array *array)
{
    const Array *owner = buffer_owner(p->lives, array);
    return field_for(p, owner, "moa_buffer", owner->stem);
}

Place enter_root(Printer *p)
{
    return enter(p, "if (%s->base.rank == 0)", use_plan(p));
}

bool pieces_share_tables(const Stmt *loop)
{
    Stmt serial = *loop;
    serial.loop.kind = LOOP_SERIAL;
    return setups_serve_every_turn(&serial);
}

/* A rank runs its pieces one after another, so they share all but the tables that differ. */
static bool is_table_of_piece(Printer *p, const Array *array)
{
    return p->at.rank_loop && use_in_block(p, array).is_table &&
           !pieces_share_tables(p->at.rank_loop);
}

static void reserve(Printer *p, const Stmt *declaration)
{
    const Array *array = declaration->declare.array;
    const Named buffer = buffer_of(p, array);
    guard_expr(p, declaration->declare.size);
    const char *size = expr_code(p, declaration->declare.size, TYPE_INT).text;
    const char *copies = p->at.threads ? format(p, "moa_threads_for(&plan->base, %s)",
                                                int_code(p, p->at.threads->loop.count).text)
                         : is_table_of_piece(p, array) ? own_pieces(p, p->at.rank_loop->loop.count)
                                                       : "1";
    changes(p, buffer,
            add_line(p, "moa_reserve(&plan->base, &%s, %s, sizeof(%s), %s);", use_field(p, buffer),
                     size, element_type(p, array), copies));
}

static void measure_declaration(Printer *p, const Stmt *declaration)
{
    if (!has_ranks(p->options->target) || p->at.rank_loop) {
        reserve(p, declaration);
    } else {
        const Place outside = enter_root(p);
        reserve(p, declaration);
        leave(p, outside);
    }
}

static Named declare_pointer(Printer *p, const Array *array)
{
    const char *buffer = use_field(p, buffer_of(p, array));
    const char *data = p->at.threads || is_table_of_piece(p, array)
                           ? format(p, "moa_instance(&%s, %s)", buffer,
                                    use(p, p->at.threads ? p->at.thread : p->at.turn))
                           : format(p, "%s.data", buffer);
    const char *name = pick_name(&p->names, array->stem, p->at.scope);
    return (Named){name, add_line(p, "%s *restrict %s = %s;", element_type(p, array), name, data)};
}

void print_declaration(Printer *p, const Stmt *declaration)
{
    const Array *array = declaration->declare.array;
    const bool scalar = is_scalar(p, declaration);
    if (array->spread || (array->per_rank && !p->at.rank_loop)) {
        declare_dealt(p, declaration);
    } else if (array->dynamic || (p->depth.name && !scalar)) {
        bind_room(p, array, new_room(p, array->stem));
        print_resize(p, declaration);
    } else if (p->slice == SLICE_MEASURE) {
        if (!scalar)
            measure_declaration(p, declaration);
    } else if (scalar) {
        const Named variable = declare_mutable(p, c_type(array->type), array->stem, "0");
        set_storage(p, array, (Storage){variable, .scalar = true});
    } else {
        set_storage(p, array, (Storage){.c = declare_pointer(p, array)});
    }
}
