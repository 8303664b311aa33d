#include "tune/sizes.h"

#include "verify/sizes.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_POINTS = 256, MOST_CREATE_WORK = 1000000 };

typedef LIST(const char *) Pieces;
typedef LIST(int64_t) Values;

typedef struct {
    Diag *diag;
    Arena *arena;
    const Program *dnf;
    Workload *workload;
} Reader;

/* Without the blanks around each. */
static Pieces split(Arena *arena, const char *text, const char *separator)
{
    Pieces pieces = {0};
    for (;;) {
        text += strspn(text, " \t");
        const char *end = strstr(text, separator);
        size_t length = end ? (size_t)(end - text) : strlen(text);
        while (length > 0 && isblank((unsigned char)text[length - 1]))
            length--;
        PUSH(arena, pieces, arena_strndup(arena, text, length));
        if (!end)
            return pieces;
        text = end + strlen(separator);
    }
}

static const char *size_name(const Reader *r, int place)
{
    return r->dnf->sizes.items[place]->stem;
}

static const char *free_names(const Reader *r, const char *joint, const char *suffix)
{
    Text text = text_new(r->arena);
    for (int k = 0; k < r->workload->free.count; k++)
        text_printf(&text, "%s%s%s", k ? joint : "", size_name(r, r->workload->free.items[k]),
                    suffix);
    return text.chars;
}

static bool is_digits(const char *text)
{
    return *text && text[strspn(text, "0123456789")] == '\0';
}

/* A whole number or a power. `base` is that of the power, or else 0. */
static bool read_size(const Reader *r, const char *text, int64_t *size, int64_t *base)
{
    const Pieces parts = split(r->arena, text, "^");
    if (parts.count > 2 || !is_digits(parts.items[0]) || !is_digits(parts.items[parts.count - 1])) {
        diag_error(r->diag, NOWHERE, "-sizes: '%s' is not a size", text);
        diag_hint(r->diag, "sizes are written as in 1000,4096 or 2^10..2^20 or "
                           "'rows=64,256;cols=64' or 64x64,256x128");
        return false;
    }
    const double first = strtod(parts.items[0], NULL);
    const double value = parts.count == 2 ? pow(first, strtod(parts.items[1], NULL)) : first;
    if (value < 1 || fmax(value, first) >= 0x1p53) {
        diag_error(r->diag, NOWHERE, "-sizes: %s is too %s to time", text,
                   value < 1 ? "small" : "large");
        return false;
    }
    *size = llround(value);
    *base = parts.count == 2 ? (int64_t)first : 0;
    return true;
}

/* A range between two powers of one base goes by that factor, and any other doubles. */
static bool read_range(const Reader *r, const char *text, Values *values)
{
    const Pieces ends = split(r->arena, text, "..");
    int64_t first = 0, last = 0, base = 0, last_base = 0;
    if (!read_size(r, ends.count > 2 ? text : ends.items[0], &first, &base) ||
        !read_size(r, ends.items[ends.count - 1], &last, &last_base))
        return false;
    if (first > last) {
        diag_error(r->diag, NOWHERE, "-sizes: the range %s is empty", text);
        return false;
    }
    const int64_t factor = base > 1 && base == last_base ? base : 2;
    for (int64_t size = first; size < last; size *= factor)
        PUSH(r->arena, *values, size);
    PUSH(r->arena, *values, last);
    return true;
}

static int64_t *fixed_point(const Reader *r)
{
    int64_t *sizes = NEW_ARRAY(r->arena, int64_t, r->dnf->sizes.count + 1);
    for (int k = 0; k < r->dnf->sizes.count; k++) {
        const Pin *pin = find_pin(r->workload->pins, size_name(r, k));
        sizes[k] = pin ? (int64_t)pin->value : 0;
    }
    return sizes;
}

/* Adds a point for each way to take one value from every list. There is one for each free size. */
static bool add_grid(const Reader *r, const Values *lists)
{
    Workload *w = r->workload;
    double count = 1;
    for (int k = 0; k < w->free.count; k++)
        count *= lists[k].count;
    if (count + w->points.count > MOST_POINTS) {
        diag_error(r->diag, NOWHERE, "-sizes gives more than %d combinations", MOST_POINTS);
        return false;
    }
    for (int code = 0; code < count; code++) {
        int64_t *sizes = fixed_point(r);
        for (int k = w->free.count - 1, rest = code; k >= 0; rest /= lists[k--].count)
            sizes[w->free.items[k]] = lists[k].items[rest % lists[k].count];
        PUSH(r->arena, w->points, sizes);
    }
    return true;
}

/* As in 64x64,256x128. With one free size these are plain sizes. */
static bool read_tuples(const Reader *r, const char *text)
{
    const int count = r->workload->free.count;
    const Pieces tuples = split(r->arena, text, ",");
    for (int t = 0; t < tuples.count; t++) {
        const Pieces parts = split(r->arena, tuples.items[t], "x");
        Values *lists = NEW_ARRAY(r->arena, Values, parts.count);
        for (int k = 0; k < parts.count; k++)
            if (!read_range(r, parts.items[k], &lists[k]))
                return false;
        if (parts.count != count) {
            diag_error(r->diag, NOWHERE, "-sizes: '%s' gives %d size%s, and %s has %s%s",
                       tuples.items[t], parts.count, parts.count > 1 ? "s" : "", r->dnf->name,
                       count ? free_names(r, " by ", "") : "none",
                       count == r->dnf->sizes.count ? "" : " that -D leaves free");
            if (count > 1)
                diag_hint(r->diag, "join them with x, or name them: -sizes='%s'",
                          free_names(r, ";", "=64,256"));
            return false;
        }
        if (!add_grid(r, lists))
            return false;
    }
    return true;
}

static bool read_scalar(const Reader *r, const Port *port, const char *text)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    const bool is_whole = port->type <= TYPE_INT;
    if (end == text || *end || !isfinite(value) ||
        (is_whole && (value != floor(value) || fabs(value) >= 0x1p53))) {
        diag_error(r->diag, NOWHERE, "-sizes: the scalar %s takes one %snumber, not '%s'",
                   port->name, is_whole ? "whole " : "", text);
        return false;
    }
    PUSH(r->arena, r->workload->pins, (Pin){port->var->stem, value});
    return true;
}

static bool read_named(const Reader *r, const char *name, const char *text, Values *lists)
{
    const Workload *w = r->workload;
    for (int k = 0; k < w->free.count; k++) {
        if (strcmp(size_name(r, w->free.items[k]), name) != 0)
            continue;
        const Pieces ranges = split(r->arena, text, ",");
        for (int p = 0; p < ranges.count; p++)
            if (!read_range(r, ranges.items[p], &lists[k]))
                return false;
        return true;
    }
    if (find_pin(w->pins, name)) {
        diag_error(r->diag, NOWHERE, "-sizes: %s is fixed already", name);
        return false;
    }
    for (int a = 0; a < r->dnf->arguments.count; a++) {
        const Port *port = &r->dnf->arguments.items[a];
        if (port->var && strcmp(port->name, name) == 0)
            return read_scalar(r, port, text);
    }
    diag_error(r->diag, NOWHERE, "-sizes: %s has no size or scalar argument '%s'", r->dnf->name,
               name);
    if (w->free.count > 0)
        diag_hint(r->diag, "its sizes are: %s", free_names(r, " ", ""));
    return false;
}

static bool is_extent(const Program *program, int place)
{
    return is_in_an_argument_shape(program, program->sizes.items[place]);
}

static Outcome created(const Reader *r, const int64_t *sizes)
{
    return eval_create(r->arena, r->dnf, &(Instance){sizes, .most_work = MOST_CREATE_WORK});
}

/* The extents share the digits of each total. Beside them, a size such as a radix is 2. */
static bool add_default_points(const Reader *r)
{
    Workload *w = r->workload;
    int extents = 0;
    for (int k = 0; k < w->free.count; k++)
        extents += is_extent(r->dnf, w->free.items[k]);
    for (int bits = 8; bits <= 20; bits += 4) {
        int64_t *sizes = fixed_point(r);
        for (int k = 0; k < w->free.count; k++)
            sizes[w->free.items[k]] = extents == 0 ? INT64_C(1) << bits / 2 / w->free.count
                                      : is_extent(r->dnf, w->free.items[k])
                                          ? INT64_C(1) << bits / extents
                                          : 2;
        if (w->free.count == 0 || created(r, sizes).kind != OUTCOME_REFUSED)
            PUSH(r->arena, w->points, sizes);
    }
    if (w->points.count == 0)
        diag_error(r->diag, NOWHERE, "%s refuses the usual sizes: give some with -sizes",
                   r->dnf->name);
    return w->points.count > 0;
}

static bool read_points(const Reader *r, const char *text)
{
    const Workload *w = r->workload;
    const Pieces parts = text ? split(r->arena, text, ";") : (Pieces){0};
    Values *lists = NEW_ARRAY(r->arena, Values, w->free.count + 1);
    for (int k = 0; k < parts.count; k++) {
        const Pieces sides = split(r->arena, parts.items[k], "=");
        if (sides.count == 2 ? !read_named(r, sides.items[0], sides.items[1], lists)
                             : !read_tuples(r, parts.items[k]))
            return false;
    }
    int named = 0;
    for (int k = 0; k < w->free.count; k++)
        named += lists[k].count > 0;
    if (named == 0)
        return w->points.count > 0 || add_default_points(r);
    for (int k = 0; k < w->free.count; k++)
        if (lists[k].count == 0) {
            diag_error(r->diag, NOWHERE, "-sizes gives no value for %s",
                       size_name(r, w->free.items[k]));
            return false;
        }
    return add_grid(r, lists);
}

/* By their product, and then one by one. */
static int compare_points(const int64_t *a, const int64_t *b, int count)
{
    double products[2] = {1, 1};
    for (int k = 0; k < count; k++) {
        products[0] *= (double)a[k];
        products[1] *= (double)b[k];
    }
    if (products[0] != products[1])
        return products[0] < products[1] ? -1 : 1;
    for (int k = 0; k < count; k++)
        if (a[k] != b[k])
            return a[k] < b[k] ? -1 : 1;
    return 0;
}

static void sort_without_repeats(Workload *w, int sizes)
{
    const int64_t **points = w->points.items;
    int kept = 0;
    for (int k = 0; k < w->points.count; k++) {
        const int64_t *point = points[k];
        int place = 0;
        while (place < kept && compare_points(points[place], point, sizes) < 0)
            place++;
        if (place < kept && compare_points(points[place], point, sizes) == 0)
            continue;
        memmove(points + place + 1, points + place, (size_t)(kept++ - place) * sizeof *points);
        points[place] = point;
    }
    w->points.count = kept;
}

bool read_workload(Diag *diag, const Program *dnf, const char *text, Workload *workload)
{
    const Reader r = {diag, dnf->ir->arena, dnf, workload};
    *workload = (Workload){0};
    add_program_pins(r.arena, dnf, &workload->pins);
    for (int k = 0; k < dnf->sizes.count; k++)
        if (!find_pin(workload->pins, size_name(&r, k)))
            PUSH(r.arena, workload->free, k);
    if (!read_points(&r, text))
        return false;
    sort_without_repeats(workload, dnf->sizes.count);
    for (int k = 0; k < workload->points.count; k++) {
        const Outcome outcome = created(&r, workload->points.items[k]);
        if (outcome.kind == OUTCOME_REFUSED) {
            diag_error(diag, outcome.span, "-sizes: %s refuses %s: %s", dnf->name,
                       point_text(dnf, workload->points.items[k]), outcome.message);
            return false;
        }
    }
    return true;
}

double argument_elements(const Program *program, const Port *argument, const int64_t *sizes)
{
    double elements = 1;
    for (int axis = 0; axis < argument->shape.rank; axis++) {
        const Poly *extent = argument->shape.at[axis];
        int64_t known = 0;
        if (!poly_as_int(extent, &known))
            known = sizes[place_of_size(program, poly_as_var(extent))];
        elements *= (double)known;
    }
    return elements;
}

const char *point_text(const Program *program, const int64_t *sizes)
{
    return program->sizes.count > 0 ? sizes_text(program->ir->arena, program, sizes)
                                    : "its fixed size";
}
