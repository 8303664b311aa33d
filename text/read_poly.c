/* Sizes and indices. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "text/reader.h"

/* Beyond this, products of coefficients could overflow. */
static const double MAX_HEIGHT = 0x1p62;

static const struct {
    const char *name;
    AtomKind kind;
} functions[] = {{"div", ATOM_DIV},        {"mod", ATOM_MOD},         {"min", ATOM_MIN},
                 {"max", ATOM_MAX},        {"floor_log2", ATOM_LOG2}, {"floor_log", ATOM_LOG},
                 {"reverse", ATOM_REVERSE}};

/* ATOM_VAR if the call is of no such function. */
static AtomKind atom_called(const Syntax *call)
{
    for (int k = 0; k < COUNT_OF(functions); k++)
        if (spelt(call, functions[k].name))
            return functions[k].kind;
    return ATOM_VAR;
}

static bool is_integer(const Syntax *syntax)
{
    return syntax->kind == SYN_NUMBER && !strpbrk(syntax->text, ".eE");
}

static bool is_arithmetic(const Syntax *syntax)
{
    return syntax->kind == SYN_OPERATOR && strchr("+-*/^", syntax->text[0]);
}

bool looks_like_poly(Reader *r, const Syntax *syntax)
{
    if (syntax->kind == SYN_NAME) {
        const Meaning *meaning = scope_find(r, syntax);
        return meaning && means_a_size(meaning);
    }
    if (!is_arithmetic(syntax) && (syntax->kind != SYN_CALL || atom_called(syntax) == ATOM_VAR))
        return is_integer(syntax);
    for (int k = 0; k < syntax->parts.count; k++)
        if (!looks_like_poly(r, part(syntax, k)))
            return false;
    return !spelt(syntax, "/");
}

static const Poly *read_integer(Reader *r, const Syntax *syntax)
{
    errno = 0;
    const long long value = strtoll(syntax->text, NULL, 10);
    if (errno != 0 || (double)value > MAX_HEIGHT)
        reader_fail(r, syntax, "this number is too large for a size or an index");
    return poly_int(r->ir, value);
}

static const Poly *read_atom(Reader *r, const Syntax *call)
{
    const AtomKind kind = atom_called(call);
    const bool has_base = kind == ATOM_REVERSE && call->parts.count == 3;
    expect_arguments(r, call, kind == ATOM_LOG2 ? 1 : 2 + has_base);
    const Poly *a = read_poly(r, part(call, 0));
    if (has_base) {
        const Poly *digits = read_poly(r, part(call, 1));
        return poly_reverse_in(a, digits, read_poly(r, part(call, 2)));
    }
    return poly_atom(kind, a, kind == ATOM_LOG2 ? NULL : read_poly(r, part(call, 1)));
}

static const Poly *read_arithmetic(Reader *r, const Syntax *syntax)
{
    const Poly *a = read_poly(r, part(syntax, 0));
    if (syntax->parts.count == 1)
        return poly_neg(a);
    const Poly *b = read_poly(r, part(syntax, 1));
    r->latest = syntax;
    if (spelt(syntax, "+") || spelt(syntax, "-"))
        return (spelt(syntax, "+") ? poly_add : poly_sub)(a, b);
    if (spelt(syntax, "*"))
        return poly_mul(a, b);
    if (spelt(syntax, "/") && b->count != 1)
        reader_fail(r, syntax, "the divisor must be one term, and not 0; or use div");
    if (spelt(syntax, "/"))
        return poly_over(a, b);
    /* Substitution keeps whole a base that cannot be multiplied out. */
    const Var *base = var_named(r->ir, "_base", TYPE_INT, TIME_CREATE);
    return poly_substitute(poly_power(poly_var(base), b), base, a);
}

const Poly *read_poly(Reader *r, const Syntax *syntax)
{
    if (is_integer(syntax))
        return read_integer(r, syntax);
    if (is_arithmetic(syntax))
        return read_arithmetic(r, syntax);
    if (syntax->kind == SYN_CALL && atom_called(syntax) != ATOM_VAR)
        return read_atom(r, syntax);
    if (syntax->kind == SYN_NAME && !scope_find(r, syntax))
        fail_unknown_size(r, syntax);
    if (syntax->kind == SYN_CALL)
        reader_fail(
            r, syntax,
            "a size or an index has no '%s', only div, mod, min, max, floor_log2, floor_log and "
            "reverse",
            syntax->text);
    if (!looks_like_poly(r, syntax))
        reader_fail(r, syntax, "a size or an index must stand here");
    const Meaning *meaning = scope_find(r, syntax);
    return meaning->value ? meaning->value : poly_var(meaning->var);
}

Vector read_vector(Reader *r, const Syntax *syntax)
{
    Vector vector = {0};
    if (syntax->kind != SYN_VECTOR && syntax->kind != SYN_LIST)
        reader_fail(r, syntax, "a vector such as <2, n> must stand here");
    expect_rank(r, syntax, syntax->parts.count);
    for (int k = 0; k < syntax->parts.count; k++)
        vector_append(&vector, read_poly(r, part(syntax, k)));
    return vector;
}

int read_axis(Reader *r, const Syntax *syntax, int rank)
{
    int64_t axis = 0;
    if (!poly_as_int(read_poly(r, syntax), &axis) || axis < 0 || axis >= rank)
        reader_fail(r, syntax, "an axis must be a number below %d", rank);
    return (int)axis;
}
