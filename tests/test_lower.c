/* Lowers the specs in tests/cases/values_*.txt and errors_*.txt, or in $MOAC_VALUES. The first
 * paragraphs of values_arrays.txt and errors_arrays.txt explain the formats. */
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ir/print.h"
#include "ir/walk.h"
#include "lower/lower.h"
#include "parser/parse.h"
#include "psi/psi.h"
#include "tests/support/suite.h"
#include "verify/eval.h"

static glob_t value_files, error_files;

typedef LIST(const char *) Strings;

/* An array from Octave. */
typedef struct {
    Sample sample;
    Datum datum;
} Given;

typedef struct {
    Arena *arena;
    const char *spec, *name;
    const AstFile *file;
    Diag diag;
    Text faults;
} Case;

static Strings paragraphs(Arena *arena, const char *path)
{
    const Source *source = source_read(arena, path);
    ck_assert_ptr_nonnull(source);
    Strings all = {0};
    for (const char *at = strstr(source->text, "\n\n"); at;) {
        const char *start = at + 2;
        at = strstr(start, "\n\n");
        PUSH(arena, all,
             arena_strndup(arena, start, at ? (size_t)(at - start) + 1 : strlen(start)));
    }
    return all;
}

/* What follows the prefix on each line that starts with it. */
static Strings lines_after(const Case *c, const char *prefix)
{
    Strings lines = {0};
    for (const char *at = c->spec; *at; at += strcspn(at, "\n") + 1)
        if (strncmp(at, prefix, strlen(prefix)) == 0) {
            const char *rest = at + strlen(prefix);
            PUSH(c->arena, lines, arena_strndup(c->arena, rest, strcspn(rest, "\n")));
        }
    return lines;
}

static void start_case(Case *c, const char *spec)
{
    c->spec = spec;
    c->diag = diag_new(c->arena);
    c->file = parse_file(c->arena, &c->diag, source_from_text(c->arena, "spec.m", spec));
    ck_assert_msg(c->file, "%s", c->diag.log.chars);
    c->name = c->file->functions.items[0].name.text;
}

static AstNames passed_names(const Case *c)
{
    AstNames names = c->file->functions.items[0].parameters;
    const Strings nargin = lines_after(c, "%nargin ");
    names.count = nargin.count > 0 ? (int)strtol(nargin.items[0], NULL, 10) : names.count;
    return names;
}

static const Program *lower_case(Case *c, Ir *ir, const Given *arguments)
{
    LowerOptions options = {0};
    Strings declarations = lines_after(c, "%arg "), definitions = lines_after(c, "%define ");
    for (int k = 0; k < declarations.count; k++)
        PUSH(c->arena, options.declarations, declarations.items[k]);
    for (int k = 0; k < definitions.count; k++) {
        const char *text = definitions.items[k];
        size_t length = strcspn(text, "=");
        PUSH(c->arena, options.definitions,
             (Definition){arena_strndup(c->arena, text, length), strtod(text + length + 1, NULL)});
    }
    options.nargin_plus_one = passed_names(c).count + 1;
    for (int k = 0; arguments && k < passed_names(c).count; k++)
        PUSH(c->arena, options.samples, arguments[k].sample);
    return lower_file(ir, &c->diag, c->file, &options);
}

static double read_number(const Case *c, FILE *octave)
{
    char word[64];
    ck_assert_msg(fscanf(octave, "%63s", word) == 1, "Octave stopped at %s", c->name);
    return strtod(word, NULL);
}

static Given *read_arrays(const Case *c, FILE *octave, AstNames names)
{
    Given *arrays = NEW_ARRAY(c->arena, Given, names.count);
    for (Given *given = arrays; given < arrays + names.count; given++) {
        const bool is_text = read_number(c, octave) != 0;
        bool logical = read_number(c, octave) != 0, is_complex = read_number(c, octave) != 0;
        int rank = (int)read_number(c, octave);
        int64_t *extents = NEW_ARRAY(c->arena, int64_t, rank);
        Type type = is_complex ? TYPE_COMPLEX : logical ? TYPE_BOOL : TYPE_REAL;
        given->sample = (Sample){names.items[given - arrays].text, type, rank, extents, is_text};
        given->datum = (Datum){.shape.rank = rank, .count = 1};
        for (int k = 0; k < rank; k++) {
            given->datum.shape.at[rank - 1 - k] = extents[k] = (int64_t)read_number(c, octave);
            given->datum.count *= extents[k];
        }
        given->datum.values = NEW_ARRAY(c->arena, Number, given->datum.count);
        for (int64_t k = 0; k < 2 * given->datum.count; k++) {
            Number *number = &given->datum.values[k / 2];
            *(k % 2 ? &number->im : &number->re) = read_number(c, octave);
        }
    }
    return arrays;
}

static int64_t extent_in(const Extents *shape, int dim)
{
    return dim < shape->rank ? shape->at[shape->rank - 1 - dim] : 1;
}

static int64_t size_from_data(const Program *program, const Var *size, const Given *arguments)
{
    for (int k = 0; k < program->arguments.count; k++) {
        const Port *port = &program->arguments.items[k];
        if (port->var == size)
            return (int64_t)arguments[k].datum.values[0].re;
        for (int axis = 0; axis < port->shape.rank; axis++)
            if (poly_as_var(port->shape.at[axis]) == size)
                return extent_in(&arguments[k].datum.shape, port->shape.rank - 1 - axis);
    }
    ck_abort_msg("no argument gives the size %s", size->name);
}

static Outcome run(const Case *c, const Program *program, const Given *arguments)
{
    int64_t *sizes = NEW_ARRAY(c->arena, int64_t, program->sizes.count);
    for (int k = 0; k < program->sizes.count; k++)
        sizes[k] = size_from_data(program, program->sizes.items[k], arguments);
    Datum *data = NEW_ARRAY(c->arena, Datum, program->arguments.count);
    for (int k = 0; k < program->arguments.count; k++)
        data[k] = arguments[k].datum;
    return eval_program(c->arena, program, &(Instance){.sizes = sizes}, data);
}

static bool is_close(double got, double want)
{
    return got == want || (isnan(got) && isnan(want)) ||
           (isfinite(want) && fabs(got - want) <= 1e-11 * fmax(1, fabs(want)));
}

/* Null if there is none. */
static const char *difference(Arena *arena, const Datum *got, const Datum *want)
{
    for (int dim = 0; dim < MAX_RANK; dim++)
        if (extent_in(&got->shape, dim) != extent_in(&want->shape, dim))
            return arena_printf(arena, "extent %d is %d", dim + 1,
                                (int)extent_in(&got->shape, dim));
    for (int64_t k = 0; k < want->count; k++) {
        Number a = got->values[k], b = want->values[k];
        if (!is_close(a.re, b.re) || !is_close(a.im, b.im))
            return arena_printf(arena, "element %d is %s, not %s", (int)k + 1,
                                number_text(arena, a), number_text(arena, b));
    }
    return NULL;
}

static void compare_run(Case *c, const char *stage, const Program *program, const Given *arguments,
                        const Given *results)
{
    Outcome outcome = run(c, program, arguments);
    if (outcome.kind != (results ? OUTCOME_DONE : OUTCOME_REFUSED)) {
        text_printf(&c->faults, "%s, %s: %s\n", c->name, stage,
                    outcome.kind == OUTCOME_DONE ? "not rejected" : outcome.message);
        return;
    }
    for (int k = 0; results && k < program->results.count; k++) {
        const char *fault = difference(c->arena, &outcome.results[k], &results[k].datum);
        if (fault)
            text_printf(&c->faults, "%s, %s: %s: %s\n", c->name, stage, results[k].sample.name,
                        fault);
    }
}

static int count_statements(Block block, StmtKind kind, bool in_loops_only)
{
    int count = 0;
    for (int k = 0; k < block.count; k++) {
        Block inner[2];
        count += block.items[k]->kind == kind && !in_loops_only;
        for (int b = stmt_blocks(block.items[k], inner) - 1; b >= 0; b--)
            count +=
                count_statements(inner[b], kind, in_loops_only && block.items[k]->kind != ST_FOR);
    }
    return count;
}

static void expect(Case *c, const char *prefix, const char *actual)
{
    Strings lines = lines_after(c, prefix);
    if (lines.count > 0 && strcmp(lines.items[0], actual) != 0)
        text_printf(&c->faults, "%s: %s%s\n", c->name, prefix, actual);
}

static void check_form(Case *c, const Program *program)
{
    Text types = text_new(c->arena);
    for (int k = 0; k < program->results.count; k++)
        text_printf(&types, "%s%s", k ? " " : "",
                    program->results.items[k].is_text ? "char"
                                                      : type_name(program->results.items[k].type));
    expect(c, "%types ", types.chars);
    Text shapes = text_new(c->arena);
    for (int k = 0; k < program->results.count; k++)
        text_printf(&shapes, "%s%s", k ? " " : "",
                    program->results.items[k].extents ? "data" : "sizes");
    expect(c, "%shapes ", shapes.chars);
    expect(c, "%form ",
           arena_printf(c->arena, "%d arrays, %d ifs, %d checks in loops",
                        count_statements(program->body, ST_DECLARE, false),
                        count_statements(program->body, ST_IF, false),
                        count_statements(program->body, ST_CHECK, true)));
}

static void check_values(Case *c, FILE *octave)
{
    const AstFunction *function = &c->file->functions.items[0];
    int given = lines_after(c, "%given ").count, runs = given + lines_after(c, "%rejects ").count;
    ck_assert_int_gt(given, 0);
    Ir *ir = ir_create(c->arena);
    const Program *program = NULL, *reduced = NULL;
    for (int k = 0; k < runs; k++) {
        const Given *arguments = read_arrays(c, octave, passed_names(c));
        const Given *results = k < given ? read_arrays(c, octave, function->results) : NULL;
        program = k == 0 ? lower_case(c, ir, arguments) : program;
        if (!program)
            continue;
        reduced = k == 0 ? psi_reduce(program) : reduced;
        compare_run(c, arena_printf(c->arena, "run %d", k + 1), program, arguments, results);
        compare_run(c, arena_printf(c->arena, "run %d in DNF", k + 1), reduced, arguments, results);
    }
    if (program) {
        check_form(c, program);
        expect(c, "%arrays ",
               arena_printf(c->arena, "%d in the array IR, %d in the DNF",
                            count_statements(program->body, ST_DECLARE, false),
                            count_statements(reduced->body, ST_DECLARE, false)));
    }
    if (c->diag.log.length > 0)
        text_printf(&c->faults, "%s: %s", c->name, c->diag.log.chars);
    ir_destroy(ir);
}

static void finish(Case *c)
{
    bool passed = c->faults.length == 0;
    fputs(c->faults.chars, stderr);
    arena_destroy(c->arena);
    ck_assert_msg(passed, "some cases failed; they are listed above");
}

static void check_file(const char *path)
{
    Case c = {.arena = arena_create()};
    c.faults = text_new(c.arena);
    FILE *octave = popen(
        arena_printf(c.arena,
                     "octave-cli --quiet --no-history --norc tests/cases/lower_oracle.m %s", path),
        "r");
    ck_assert_ptr_nonnull(octave);
    Strings specs = paragraphs(c.arena, path);
    for (int k = 0; k < specs.count; k++) {
        start_case(&c, specs.items[k]);
        check_values(&c, octave);
    }
    pclose(octave);
    finish(&c);
}

START_TEST(specs_compute_what_octave_does)
{
    check_file(value_files.gl_pathv[_i]);
}
END_TEST

/* The cases stay in the build folder, to be looked at after a failure. */
START_TEST(random_compositions_of_moa_agree_with_octave)
{
    Arena *arena = arena_create();
    const char *build = getenv("MOAC_BUILD") ? getenv("MOAC_BUILD") : "build";
    const char *path = arena_printf(arena, "%s/tests/moa_compositions.txt", build);
    const char *command = "octave-cli --quiet --no-history --norc tests/cases/moa_compositions.m";
    ck_assert_int_eq(system(arena_printf(arena, "%s 1 30 >%s", command, path)), 0);
    check_file(path);
    arena_destroy(arena);
}
END_TEST

START_TEST(bad_specs_get_located_messages)
{
    Case c = {.arena = arena_create()};
    c.faults = text_new(c.arena);
    Strings specs = paragraphs(c.arena, error_files.gl_pathv[_i]);
    for (int k = 0; k < specs.count; k++) {
        start_case(&c, specs.items[k]);
        Ir *ir = ir_create(c.arena);
        if (lower_case(&c, ir, NULL))
            text_printf(&c.faults, "%s is accepted\n", c.name);
        ck_assert_int_eq(lines_after(&c, "%says ").count, 1);
        const char *log = c.diag.log.chars;
        expect(&c, "%says ", arena_strndup(c.arena, log, strcspn(log, "\n")));
        const Strings hints = lines_after(&c, "%hints ");
        if (hints.count > 0 && !strstr(log, hints.items[0]))
            text_printf(&c.faults, "%s lacks its hint: %s", c.name, log);
        ir_destroy(ir);
    }
    finish(&c);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("lower");
    TCase *cases = tcase_create("cases");
    const char *only = getenv("MOAC_VALUES");
    glob(only ? only : "tests/cases/values_*.txt", GLOB_NOCHECK, NULL, &value_files);
    if (!only)
        glob("tests/cases/errors_*.txt", GLOB_NOCHECK, NULL, &error_files);
    tcase_add_loop_test(cases, specs_compute_what_octave_does, 0, (int)value_files.gl_pathc);
    tcase_add_loop_test(cases, bad_specs_get_located_messages, 0, (int)error_files.gl_pathc);
    tcase_add_loop_test(cases, random_compositions_of_moa_agree_with_octave, 0, only ? 0 : 1);
    suite_add_tcase(suite, cases);
    return suite;
}
