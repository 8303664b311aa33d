#include "codegen/rows.h"

#include <stdlib.h>

#include "codegen/exprs.h"
#include "codegen/spacing.h"
#include "ir/walk.h"

typedef struct {
    const Ref *ref;
    bool store;
    int statement;
    bool taken;
} Access;

typedef LIST(Access) Accesses;

typedef struct {
    Printer *printer;
    int statement;
    Accesses found;
} Search;

static void note_access(Search *search, const Ref *ref, bool store)
{
    Printer *p = search->printer;
    if (ref->array->type >= TYPE_REAL && !storage_of(p, ref->array)->scalar &&
        poly_mentions(ref->offset, p->at.lane) && !contiguous_start(p, ref))
        PUSH(p->arena, search->found, (Access){ref, store, search->statement, false});
}

static void note_load(const Expr *e, void *search)
{
    if (e->kind == EX_LOAD)
        note_access(search, e->load, false);
}

/* Those that are sure to be made, and are not contiguous. */
static Accesses scattered_accesses(Printer *p, Block body)
{
    Search search = {.printer = p};
    for (; search.statement < body.count; search.statement++) {
        const Stmt *stmt = body.items[search.statement];
        visit_sure_parts(stmt_expr(stmt), note_load, &search);
        if (stmt->kind == ST_STORE)
            note_access(&search, stmt->store.ref, true);
    }
    return search.found;
}

static bool is_at(const Ref *ref, const Ref *like, const Poly *offset)
{
    return ref->array == like->array && ref->planar == like->planar && ref->offset == offset;
}

static Access *find_free(Accesses accesses, const Access *like, const Poly *offset)
{
    for (int k = 0; k < accesses.count; k++) {
        Access *access = &accesses.items[k];
        if (!access->taken && access->store == like->store && is_at(access->ref, like->ref, offset))
            return access;
    }
    return NULL;
}

static const Ref *store_to(const Stmt *stmt, const Array *array)
{
    return stmt->kind == ST_STORE && stmt->store.ref->array == array ? stmt->store.ref : NULL;
}

static bool can_load_early(const Row *row, Block body)
{
    for (int k = row->first; k < row->last; k++)
        if (store_to(body.items[k], row->ref->array))
            return false;
    return true;
}

/* Other stores may come between only if they are a fixed distance away, outside the row. */
static bool can_store_late(const Printer *p, const Row *row, Block body)
{
    const Poly *slope = NULL, *start = NULL;
    int64_t distance = 0;
    if (poly_linear_in(row->ref->offset, p->at.lane, &slope, &start) &&
        poly_as_int(slope, &distance) && llabs(distance) < row->length)
        return false;
    int inside = 0;
    for (int k = row->first; k <= row->last; k++) {
        const Ref *other = store_to(body.items[k], row->ref->array);
        if (k > row->first && expr_reads(stmt_expr(body.items[k]), row->ref->array))
            return false;
        if (other && (other->planar != row->ref->planar ||
                      !poly_as_int(poly_sub(other->offset, row->ref->offset), &distance)))
            return false;
        inside += other && distance >= 0 && distance < row->length;
    }
    return inside == row->length;
}

/* Takes the accesses of the row that starts at `start`, if they are all there. */
static bool gather_row(Accesses accesses, Access *start, int length, Row *row)
{
    *row = (Row){.ref = start->ref, .stores = start->store, .length = length};
    row->first = row->last = start->statement;
    for (int k = 0; k < length; k++) {
        row->offsets[k] = poly_plus(start->ref->offset, k);
        if (!find_free(accesses, start, row->offsets[k]))
            return false;
    }
    for (int k = 0; k < length; k++) {
        Access *member = find_free(accesses, start, row->offsets[k]);
        for (; member; member = row->stores ? NULL : find_free(accesses, start, row->offsets[k])) {
            member->taken = true;
            row->first = member->statement < row->first ? member->statement : row->first;
            row->last = member->statement > row->last ? member->statement : row->last;
        }
    }
    return true;
}

/* Half a row of complex elements still fills a vector. In cells it must start where one does. */
static bool gather_any_row(Accesses accesses, Access *start, Row *row)
{
    const Ref *ref = start->ref;
    const bool is_aligned =
        !ref->planar || poly_constant_term(ref->offset).num % (ROW_LENGTH / 2) == 0;
    return gather_row(accesses, start, ROW_LENGTH, row) ||
           (ref->array->type == TYPE_COMPLEX && is_aligned &&
            gather_row(accesses, start, ROW_LENGTH / 2, row));
}

Rows find_rows(Printer *p, Block body)
{
    const Accesses accesses = scattered_accesses(p, body);
    Rows rows = {0};
    for (int k = 0; k < accesses.count; k++) {
        Access *start = &accesses.items[k];
        Row row;
        if (start->taken || find_free(accesses, start, poly_plus(start->ref->offset, -1)) ||
            !gather_any_row(accesses, start, &row))
            continue;
        if (row.stores ? can_store_late(p, &row, body) : can_load_early(&row, body))
            PUSH(p->arena, rows, row);
        k = -1; /* one that was passed over may start the next row */
    }
    return rows;
}

Row *row_of(Rows rows, const Ref *ref, bool store, int statement, int *member)
{
    for (int k = 0; k < rows.count; k++) {
        Row *row = &rows.items[k];
        if (row->stores != store || statement < row->first || statement > row->last)
            continue;
        for (*member = 0; *member < row->length; ++*member)
            if (is_at(ref, row->ref, row->offsets[*member]))
                return row;
    }
    return NULL;
}
