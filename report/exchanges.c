#include "report/exchanges.h"

#include "ir/print.h"
#include "ir/walk.h"
#include "report/html.h"
#include "report/traffic.h"

typedef struct {
    Text *page;
    const Program *program;
    const Var *ranks; /* a short name for their number */
    ArrayTraits *arrays;
    Table mentioned; /* the variables of the formulas */
} Listing;

static bool is_an_exchange(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_MOVE && is_exchange(stmt);
}

bool has_exchanges(const Program *program)
{
    return stmt_any(program->body, is_an_exchange, NULL);
}

static const char *formula_text(const Listing *l, const Poly *formula)
{
    return poly_text(
        poly_substitute(formula, var_setting(formula->ir, SETTING_PROCESSORS), poly_var(l->ranks)));
}

static bool note_variable(const Atom *atom, void *mentioned)
{
    if (atom->kind == ATOM_VAR)
        *table_pointer_slot(mentioned, atom->var) = atom;
    return false;
}

static void add_cell(Listing *l, const Poly *even, const Poly *most)
{
    text_append(l->page, "<td>");
    if (even)
        html_between(l->page, "<code>", formula_text(l, even), "</code><br>");
    html_between(l->page, "<span class=\"note\">at most <code>", formula_text(l, most),
                 "</code></span></td>");
    poly_any_atom(most, note_variable, &l->mentioned);
    if (even)
        poly_any_atom(even, note_variable, &l->mentioned);
}

static void add_row(Listing *l, const Stmt *move, Traffic traffic, const char *when)
{
    Arena *arena = l->page->arena;
    Ir *ir = l->program->ir;
    html_between(l->page, "<tr><td><code title=\"", first_line(move, ir), "\">");
    html_between(l->page, "",
                 arena_printf(arena, "%s to %s", name_text(ir, move->move.from.array->name),
                              name_text(ir, move->move.to.array->name)),
                 "</code>");
    html_between(l->page, " <span class=\"note\">", when, "</span></td>");
    text_printf(l->page, "<td>%s</td>", traffic.pattern);
    add_cell(l, traffic.even.messages, traffic.most.messages);
    add_cell(l, traffic.even.bytes, traffic.most.bytes);
    text_append(l->page, "</tr>\n");
}

static const char *occasion(const Listing *l, const char *when, const Stmt *stmt, int which)
{
    Arena *arena = l->page->arena;
    const char *comma = *when ? ", " : "";
    if (stmt->kind == ST_SETUP)
        return arena_printf(arena, "%s%sin create", when, comma);
    if (stmt->kind == ST_IF)
        return arena_printf(arena, "%s%s%s %s", when, comma, which ? "unless" : "if",
                            expr_text(stmt->branch.condition));
    if (stmt->loop.kind == LOOP_RANKS)
        return when;
    return arena_printf(arena, "%s%sfor each %s < %s", when, comma, stmt->loop.index->name,
                        formula_text(l, stmt->loop.count));
}

static void add_rows(Listing *l, const Facts *facts, Block block, const char *when, bool on_ranks)
{
    for (int k = 0; k < block.count; facts = facts_after(facts, block.items[k++])) {
        const Stmt *stmt = block.items[k];
        if (is_an_exchange(stmt, NULL))
            add_row(l, stmt, traffic_of(l->arrays, facts, stmt, on_ranks), when);
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            if (stmt_any(inner[b], is_an_exchange, NULL))
                add_rows(l, facts_inside(facts, stmt, b), inner[b], occasion(l, when, stmt, b),
                         stmt->kind == ST_FOR && stmt->loop.kind == LOOP_RANKS);
    }
}

static bool add_definition(const Stmt *stmt, void *context)
{
    Listing *l = context;
    if ((stmt->kind == ST_LET || stmt->kind == ST_CHOOSE) &&
        *table_pointer_slot(&l->mentioned, stmt_bound_var(stmt)))
        html_between(l->page, "<p class=\"note\"><code>", first_line(stmt, l->program->ir),
                     "</code></p>\n");
    return false;
}

void html_exchanges(Text *page, const Program *program, bool single)
{
    Names names = program_names(program);
    const bool is_free = is_name_free(&names, "m");
    Listing l = {page, program,
                 .ranks = fresh_var(&names, is_free ? "m" : "ranks", TYPE_INT, TIME_CREATE),
                 .arrays = array_traits(program, single), .mentioned = table_new(page->arena)};
    html_between(page, "<p>Totals over all <code>", l.ranks->name,
                 "</code> ranks. The first formula holds where the square of that divides the "
                 "extents, and each rank has one "
                 "piece that is longer than any halo. A message of more than 2^30 bytes goes in "
                 "parts.</p>\n");
    text_append(
        page, "<table><tr><th>Exchange</th><th>Pattern</th><th>Messages</th><th>Bytes</th></tr>\n");
    add_rows(&l, facts_at_start(program), program->body, "", false);
    text_append(page, "</table>\n");
    stmt_any(program->body, add_definition, &l);
}
