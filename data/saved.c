#include "data/saved.h"

#include <string.h>

enum { MAX_NESTING = 200 };

static bool read_variable(Scanner *s, Variable *v, int depth);

/* Containers hold named variables of their own, so skipping means counting. */
static bool skip_contents(Scanner *s, Variable *v, int depth)
{
    bool by_rows = false;
    Span header;
    int64_t inner = 0;
    if (strcmp(v->stored_as, "cell") == 0) {
        if (!read_shape(s, v, &by_rows))
            return false;
        inner = v->count;
    }
    for (scan_space(s); !scan_at_end(s) && !at_variable(s); scan_space(s)) {
        if (!accept_header(s, "length", &header))
            scan_line(s);
        else if (!count_in(s, header, &inner))
            return false;
    }
    for (Variable part; inner > 0; inner--)
        if (!read_variable(s, &part, depth + 1))
            return false;
    return true;
}

static bool take_prefix(const char **text, const char *prefix)
{
    bool found = strncmp(*text, prefix, strlen(prefix)) == 0;
    if (found)
        *text += strlen(prefix);
    return found;
}

/* Sets the element type, and returns the rest of the type's name. */
static const char *take_element_type(Variable *v)
{
    const char *form = v->stored_as;
    take_prefix(&form, "sparse ");
    v->narrow = take_prefix(&form, "float ");
    v->type = take_prefix(&form, "complex ") ? TYPE_COMPLEX : TYPE_REAL;
    if (take_prefix(&form, "int") || take_prefix(&form, "uint")) {
        v->type = TYPE_INT;
        v->narrow = true;
        return form + strspn(form, "0123456789 ");
    }
    if (!take_prefix(&form, "bool"))
        return form;
    v->type = TYPE_BOOL;
    return take_prefix(&form, " ") ? form : "scalar";
}

static bool read_contents(Scanner *s, Variable *v, int depth)
{
    const char *form = take_element_type(v);
    if (strncmp(v->stored_as, "sparse ", strlen("sparse ")) == 0)
        return read_sparse(s, v);
    if (strcmp(form, "permutation matrix") == 0)
        return read_permutation(s, v);
    if (strcmp(form, "scalar") == 0)
        return read_scalar(s, v);
    if (strcmp(form, "matrix") == 0 || strcmp(form, "null_matrix") == 0)
        return read_dense(s, v);
    if (strcmp(form, "diagonal matrix") == 0)
        return read_diagonal(s, v);
    if (strcmp(form, "range") == 0 || strcmp(form, "double_range") == 0)
        return read_range(s, v);
    if (strstr(form, "string"))
        return read_text(s, v);
    if (strcmp(form, "lazy_index") != 0)
        return skip_contents(s, v, depth);
    /* What `find` and `sort` give: a wrapper around a matrix. */
    Variable wrapper = *v;
    bool ok = read_variable(s, v, depth + 1);
    v->name = wrapper.name;
    v->span = wrapper.span;
    return ok;
}

static bool read_variable(Scanner *s, Variable *v, int depth)
{
    *v = (Variable){.rank = 2, .extents = {1, 1}, .count = 1};
    Span type;
    if (!expect_header(s, "name", &v->span) || !expect_header(s, "type", &type))
        return false;
    v->name = span_text(s->arena, v->span);
    v->stored_as = span_text(s->arena, type);
    take_prefix(&v->stored_as, "global ");
    if (depth <= MAX_NESTING)
        return read_contents(s, v, depth);
    diag_error(s->diag, v->span, "variables are nested more than %d deep", MAX_NESTING);
    s->at = (int)s->source->length; /* what follows is likely to be deeper still */
    return false;
}

void read_saved(Scanner *s, Variables *variables)
{
    for (; !scan_at_end(s); skip_comments(s)) {
        Variable variable;
        if (read_variable(s, &variable, 0))
            PUSH(s->arena, *variables, variable);
        else
            for (scan_space(s); !scan_at_end(s) && !at_variable(s); scan_space(s))
                scan_line(s);
    }
}
