/* The place in a program where a step acts, and what rules do there. */
#ifndef MOAC_REWRITE_SITE_H
#define MOAC_REWRITE_SITE_H

#include "ir/facts.h"

/* One level of the way down: the statement block.items[position], and which of its blocks. */
typedef struct {
    Block block;
    int position, which;
    const Facts *facts; /* before the statement */
} Frame;

typedef struct {
    Ir *ir;
    const Program *program;
    LIST(Frame) path; /* the statements around the site, outermost first */
    Block block;
    int from, to;       /* the site is block.items[from] up to but not including block.items[to] */
    const Facts *facts; /* before it */

    /* A rule fills in these. */
    Block replacement;
    const Var *made;
    const char *refusal;
    Span span;
    Names *names; /* null until site_names */
} Site;

Site site_of_program(const Program *program);

/* False if either loop is missing, or the last comes before the first. */
bool site_of_loops(Site *site, const Program *program, const Var *first, const Var *last);

/* Moves the site into a block of one of its block's statements, or narrows it. */
void site_descend(Site *site, int position, int which);
void site_select(Site *site, int from, int to);

/* Narrows the site to the statements from an array's declaration to its last use. False if it has
 * no declaration. */
bool site_select_declaration(Site *site, const Array *array);

const Stmt *site_first(const Site *site);
Block site_run(const Site *site);
const Stmt *frame_stmt(const Frame *frame);
Names *site_names(Site *site);

/* The names in use but for those that the site itself binds, which are then free to be given anew.
 */
Names site_names_outside(const Site *site);

/* Whether a variable is in scope at the site, and all of a poly's. */
bool site_sees(const Site *site, const Var *var);
bool site_sees_poly(const Site *site, const Poly *p);
bool site_sees_polys_of(const Site *site, const Expr *e);

/* Whether a loop of this kind is around the site. */
bool site_is_within(const Site *site, LoopKind kind);

/* Whether the site holds a check that only run can make. Create makes all others beforehand. */
bool site_may_fail_in_run(const Site *site);

/* Before the run is wrapped in a loop or an if: emits what it declares and computes from sizes, and
 * leaves the rest in `run`. Refuses if later statements need something that would go out of scope.
 */
bool site_detach(Site *site, Block *run, const Facts **facts);

void site_emit(Site *site, const Stmt *stmt);
void site_emit_all(Site *site, Block block);

/* The loop's count, or 0 where that is negative. */
const Poly *turns_taken(const Site *site, const Stmt *loop);

/* Emits a loop whose body, `group`, does `size` iterations of the given one at a time, and then a
 * copy of that for the iterations that are left over. */
void emit_in_groups(Site *site, const Stmt *loop, const Poly *size, Block group);

/* Emits the declaration of a new array, which in a rank loop is per rank. */
const Array *declare_scratch(Site *site, const char *stem, Type type, const Expr *size);

/* Whether create can fill the setups that the replacement adds, once for all the loops around. */
bool site_admits_setups(const Site *site);

/* Returns false, for the rule to return. */
#define site_refuse(site, ...) (site_set_refusal(site, __VA_ARGS__), false)
void site_set_refusal(Site *site, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The program with the replacement, simplified, in the site's place. */
const Program *site_rebuild(const Site *site);

#endif
