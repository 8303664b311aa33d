#include "codegen/lane_memory.h"

#include "codegen/each_lane.h"
#include "codegen/polys.h"
#include "codegen/precision.h"
#include "codegen/spacing.h"
#include "ir/walk.h"

const char *layout_of(const Ref *ref)
{
    return ref->array->type != TYPE_COMPLEX ? "reals" : ref->planar ? "planar" : "pairs";
}

const char *element_address(Printer *p, Named pointer, const Poly *offset)
{
    const char *name = use(p, pointer);
    return poly_is(offset, 0) ? name : format(p, "&%s[%s]", name, int_code(p, offset).text);
}

typedef struct {
    Printer *printer;
    const Array *array;
    const Poly *shared;
    int accesses;
} Starts;

static const Poly *shared_terms(const Poly *a, const Poly *b)
{
    const Poly *shared = poly_int(a->ir, 0);
    for (int j = 0; j < a->count; j++)
        for (int k = 0; k < b->count; k++)
            if (poly_term(a->ir, a->terms[j]) == poly_term(b->ir, b->terms[k]))
                shared = poly_add(shared, poly_term(a->ir, a->terms[j]));
    return shared;
}

static void note_start(Starts *starts, const Ref *ref)
{
    const Poly *start = ref->array == starts->array ? contiguous_start(starts->printer, ref) : NULL;
    if (start)
        starts->shared = starts->accesses++ ? shared_terms(starts->shared, start) : start;
}

static bool note_load_start(const Expr *e, void *starts)
{
    if (e->kind == EX_LOAD)
        note_start(starts, e->load);
    return false;
}

/* The terms that the starts of all contiguous accesses to the array share, if there are several
 * accesses and any such terms; otherwise null. So too if the terms are not known yet, as when a
 * falling access comes before the reduction that has all the others. */
static const Poly *shared_start(Printer *p, Block body, const Array *array)
{
    Starts starts = {.printer = p, .array = array};
    block_any_expr(body, note_load_start, &starts);
    for (int k = 0; k < body.count; k++)
        if (body.items[k]->kind == ST_STORE)
            note_start(&starts, body.items[k]->store.ref);
    return starts.accesses > 2 && starts.shared->count > 0 && is_in_scope(p, starts.shared)
               ? starts.shared
               : NULL;
}

/* A pointer to where an array's contiguous accesses are measured from; `start` may be null. */
typedef struct {
    const Poly *start;
    Named c;
} Origin;

static const Origin *origin_of(const LaneLoop *loop, const Array *array)
{
    Printer *p = loop->printer;
    const void **slot = table_pointer_slot(loop->origins, array);
    if (*slot)
        return *slot;
    Origin *origin = NEW(p->arena, Origin);
    *origin = (Origin){shared_start(p, loop->body, array), storage_of(p, array)->c};
    if (origin->start) {
        const Lines outer = suspend_line(p);
        const char *place = element_address(p, origin->c, origin->start);
        origin->c.name = pick_name(&p->names, format(p, "%s_at", array->stem), p->at.scope);
        origin->c.line =
            add_line(p, "%s%s *%s = %s;", block_writes(loop->body, array) ? "" : "const ",
                     element_type(p, array), origin->c.name, place);
        resume_line(p, outer);
    }
    return *slot = origin;
}

const char *contiguous_address(const LaneLoop *loop, const Array *array, const Poly *start)
{
    const Origin *origin = origin_of(loop, array);
    return element_address(loop->printer, origin->c,
                           origin->start ? poly_sub(start, origin->start) : start);
}

/* The operands that tell the runtime where a row's lanes are: "array, offsets". */
static const char *row_place(Printer *p, const Row *row)
{
    const Poly *offset = row->ref->offset, *common = poly_int(p->ir, 0);
    /* Half a row may start within a wide cell, which only the whole offset then shows. */
    const bool stays_whole = row->ref->planar && row->length < ROW_LENGTH;
    for (int k = 0; k < offset->count && !stays_whole; k++) {
        const Poly *term = poly_term(p->ir, offset->terms[k]);
        if (offset->terms[k].coefficient.num > 0 && !poly_any_binding(p, term, is_varying))
            common = poly_add(common, term);
    }
    const Named at = each_lane(p, expr_whole(poly_sub(offset, common)), TYPE_INT, "at");
    const char *array = element_address(p, storage_of(p, row->ref->array)->c, common);
    return format(p, "%s, %s", array, use(p, at));
}

static const char *row_kind(Printer *p, const Row *row)
{
    return format(p, "%srows_%s", row->length < ROW_LENGTH ? "half_" : "", layout_of(row->ref));
}

void start_row(Printer *p, Row *row)
{
    row->c.name = pick_name(&p->names, format(p, "%s_row", row->ref->array->stem), p->at.scope);
    row->c.line = add_line(p, "%s %s[MOA_ROW];", vector_type(row->ref->array->type), row->c.name);
    if (!row->stores)
        changes(
            p, row->c,
            add_line(p, "moa_load_%s(%s, %s);", row_kind(p, row), row->c.name, row_place(p, row)));
}

void finish_row(Printer *p, const Row *row)
{
    const char *place = row_place(p, row);
    line_keep(add_line(p, "moa_store_%s(%s, %s);", row_kind(p, row), place, use(p, row->c)));
}

Code vector_load(const LaneLoop *loop, const Ref *ref)
{
    Printer *p = loop->printer;
    int member = 0;
    const Row *row = row_of(loop->rows, ref, false, loop->statement, &member);
    if (row)
        return primary(format(p, "%s[%d]", use(p, row->c), member));
    Arc arc;
    if (find_arc(p, ref, &arc))
        return primary(format(p, "moa_load_arc_%s(%s, %s, %s, %d, %s)", layout_of(ref),
                              use(p, storage_of(p, ref->array)->c), int_code(p, arc.start).text,
                              int_code(p, arc.first).text, (int)arc.step,
                              int_code(p, arc.period).text));
    const Poly *start = contiguous_start(p, ref), *falling = falling_start(p, ref);
    if (!start && !falling)
        return (Code){0};
    return primary(format(p, "moa_load_%s%s(%s)", start ? "" : "falling_", layout_of(ref),
                          contiguous_address(loop, ref->array, start ? start : falling)));
}

Code couple_load(const LaneLoop *loop, const Expr *e)
{
    Printer *p = loop->printer;
    const Expr *re = e->op.args[0], *im = e->op.args[1];
    const Poly *start = e->op.op == OP_COMPLEX && re->kind == EX_LOAD && im->kind == EX_LOAD
                            ? couple_start(p, re->load, im->load)
                            : NULL;
    return start ? primary(format(p, "moa_load_couples(%s)",
                                  contiguous_address(loop, re->load->array, start)))
                 : (Code){0};
}
