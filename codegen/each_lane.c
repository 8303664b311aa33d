#include "codegen/each_lane.h"

#include "codegen/exprs.h"

const char *vector_type(Type type)
{
    return type == TYPE_COMPLEX ? "moa_complexes" : "moa_reals";
}

void bind_varying(Printer *p, const Var *var, Named c)
{
    *bind_var(p, var, c) =
        (Binding){.c = c, .varying = true, .large = true, .nonnegative = var == p->at.lane};
}

Place enter_each_lane(Printer *p)
{
    const Place outside = enter_bare(p);
    const char *name = pick_name(&p->names, p->at.lane->stem, p->at.scope);
    p->at.scope->text = format(p, "MOA_EACH_LANE(%s)", name);
    bind_varying(p, p->at.lane, (Named){name, NULL});
    return outside;
}

Named each_lane(Printer *p, const Expr *e, Type type, const char *stem)
{
    const Lines outer = suspend_line(p);
    Named c = {pick_name(&p->names, stem, p->at.scope), NULL};
    c.line = type >= TYPE_REAL ? add_line(p, "%s %s = {0};", vector_type(type), c.name)
                               : add_line(p, "%s %s[MOA_LANES];", c_type(type), c.name);
    const Place outside = enter_each_lane(p);
    const char *value = expr_code(p, e, type).text;
    changes(p, c,
            add_line(p, type == TYPE_COMPLEX ? "moa_set_lane(&%s, %s, %s);" : "%s[%s] = %s;",
                     c.name, use_var(p, p->at.lane), value));
    leave(p, outside);
    resume_line(p, outer);
    return c;
}
