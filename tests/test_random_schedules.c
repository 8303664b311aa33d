/* Seeded random legal schedules on random small programs: every step is checked by the evaluator,
 * and the last program as compiled C. MOAC_BATCHES sets how many batches run, and MOAC_FIRST_BATCH
 * where they start. */
#include <stdlib.h>
#include <string.h>

#include "driver/pipeline.h"
#include "planner/candidates.h"
#include "tests/support/compiled.h"
#include "tests/support/suite.h"
#include "text/schedule.h"
#include "verify/compare.h"

enum { BATCH = 34, USUAL_BATCHES = 6, MAX_STEPS = 10, MAX_TRIES = 60 };

/* In a piece, each {a|b|c} is one of its choices. */
static const char *const pieces[] = {
    "for q = {1:t|t:-1:1|2:t|1:t-1|1:2:t|1:3}\n h = 2^(q-1); I = eye(h);\n"
    " W = diag({exp(-1i*pi*(0:h-1)/h)|ones(1, h)|(1:h)/h|exp(2i*pi*(0:h-1)/3)});\n"
    " x = reshape({[I W; I -W]|[I I; W -W]|[W zeros(h); I I]} * reshape(x, 2*h, []), n, 1);\nend",
    "for q = {1:t|t:-1:2}\n h = 2^(q-1); w = zeros(h, 1);\n"
    " for r = 1:h, w(r) = exp(1i*pi*r/h); end\n"
    " for col = 0:2*h:n-1\n  for r = 1:h\n   a = x(col+r); b = w(r) * x(col+r+h);\n"
    "   x(col+r) = a + b; x(col+r+h) = {a - b|b|a / 3};\n  end\n end\nend",
    "x = {bitrevorder(x)|flipud(x)|conj(x) / 3|x + sum(x) / n|[x(2:2:end); x(1:2:end)]};",
    "x = x .* exp(2i*pi*(0:n-1)'/{n|7});",
    "x = reshape(reshape(x, {2|4}, []).', n, 1);",
    "x({1:2:end|2:2:end|1:n/2}) = x({1:2:end|n/2+1:n}) - {1i|2} * x({2:2:end|1:n/2});",
    "for k = {2:n|n:-1:2|2:2:n}, x(k) = x(k) / 2 + x({k-1|1|n+1-k|k}); end",
    "X = reshape(x, 4, n/4);\nfor c = 2:n/4-1\n for r = 2:3\n"
    "  X(r, c) = X(r, c) / 2 + X(r{-1|+1|}, c{-1|+1|});\n end\nend\nx = X(:);",
    "X = reshape(x, 4, n/4); x = reshape(X .* X({1|4}, :) + (1:4)', n, 1) / 8;",
};

static int draw(uint64_t *state, int choices)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((*state >> 33) % (uint64_t)choices);
}

static void append_piece(Text *spec, const char *piece, uint64_t *state)
{
    for (const char *open = NULL; (open = strchr(piece, '{')); piece = strchr(open, '}') + 1) {
        int choices = 1;
        for (const char *c = open; *c != '}'; c++)
            choices += *c == '|';
        const char *choice = open + 1;
        for (int skip = draw(state, choices); skip > 0; skip--)
            choice = strchr(choice, '|') + 1;
        text_printf(spec, "%.*s%.*s", (int)(open - piece), piece, (int)strcspn(choice, "|}"),
                    choice);
    }
    text_printf(spec, "%s\n", piece);
}

static const char *random_spec(Arena *arena, uint64_t *state)
{
    Text spec = text_new(arena);
    text_append(&spec,
                "function x = f(x)\nn = length(x); t = log2(n); assert(t == fix(t) && t >= 4);\n");
    for (int count = 1 + draw(state, 2); count > 0; count--)
        append_piece(&spec, pieces[draw(state, 2) ? draw(state, 2) : draw(state, COUNT_OF(pieces))],
                     state);
    text_append(&spec, "end\n");
    return spec.chars;
}

/* A rule is drawn first, so that those with few occasions get their turn. A hint would bar the
 * steps after it. */
static void take_random_step(Derivation *derivation, Target target, bool is_last, uint64_t *state)
{
    const Steps steps = candidate_steps(derivation->onf, NULL);
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        const Rule rule = (Rule)draw(state, RULE_COUNT);
        if (!is_last && (rule == RULE_PREFETCH || rule == RULE_OVERWRITE))
            continue;
        const int start = draw(state, steps.count);
        for (int k = 0; k < steps.count; k++) {
            const Step *step = &steps.items[(start + k) % steps.count];
            if (step->rule == rule && derivation_take(derivation, target, step).program)
                return;
        }
    }
}

static void check_steps(const Derivation *derivation, const char *spec, uint64_t *state)
{
    Ir *ir = derivation->onf->ir;
    const int64_t n = INT64_C(16) << draw(state, 3);
    const Instance instance = {.sizes = &n,
                               .settings = {1 + draw(state, 5), 0, 0, 1 + draw(state, 3)}};
    const Outcome reference = eval_on_random(ir->arena, derivation->dnf, &instance, 1);
    for (int k = 0; k < derivation->steps.count; k++) {
        const Outcome outcome =
            eval_on_random(ir->arena, derivation->steps.items[k].program, &instance, 1);
        const Comparison c =
            compare_outcomes(ir->arena, derivation->dnf, &instance, &reference, &outcome);
        if (c.verdict != VERDICT_EQUAL)
            ck_abort_msg("step %d: %s\n%s%s", k + 1, c.explanation, spec,
                         schedule_text(derivation));
    }
}

/* Some of the planner's steps, then random ones; now and then the planner finishes. */
static const Program *random_program(Ir *ir, Target target, uint64_t *state)
{
    const char *spec = random_spec(ir->arena, state);
    Diag diag = diag_new(ir->arena);
    const PipelineOptions options = {.target = target, .level = draw(state, 16) ? 1 : 2};
    Compilation c;
    ck_assert_msg(compile_source(ir, &diag, source_from_text(ir->arena, "f.m", spec), &options, &c),
                  "%s", diag.log.chars);
    derivation_truncate(&c.derivation, draw(state, c.derivation.steps.count + 1));
    const bool planner_finishes = draw(state, 8) == 0;
    for (int steps = 1 + draw(state, MAX_STEPS); steps > 0; steps--)
        take_random_step(&c.derivation, target, steps == 1 && !planner_finishes, state);
    if (planner_finishes)
        plan_remaining_steps(&c.derivation, target, (Strategy){0}, 1, &diag);
    check_steps(&c.derivation, spec, state);

    Derivation replay = derivation_from(c.dnf);
    const char *schedule = schedule_text(&c.derivation);
    ck_assert_msg(schedule_replay(&diag, &replay, target,
                                  source_from_text(ir->arena, "f.schedule", schedule)),
                  "%s", diag.log.chars);
    return replay.onf;
}

START_TEST(random_schedules_keep_the_meaning)
{
    static const char *const compilers[] = {"cc -O0", "cc -O0 -fopenmp", "mpicc -O0"};
    static const int64_t sizes[] = {8, 16, 64};
    const Target target = (Target)(_i % COUNT_OF(compilers));
    Arena *arena = arena_create();
    Ir *ir = ir_create(arena);
    const Program *programs[BATCH];
    for (int k = 0; k < BATCH; k++) {
        uint64_t state = (uint64_t)(_i * BATCH + k) * UINT64_C(0x9E3779B97F4A7C15);
        programs[k] = random_program(ir, target, &state);
    }
    const Build build = {target, compilers[target], 1 + _i / 3 % 3,
                         target == TARGET_SEQ ? 1 : 4 - _i / 3 % 2};
    check_all_compiled(programs, BATCH, build, sizes, COUNT_OF(sizes));
    ir_destroy(ir);
    arena_destroy(arena);
}
END_TEST

static int setting(const char *name, int usual)
{
    return getenv(name) ? (int)strtol(getenv(name), NULL, 10) : usual;
}

Suite *test_suite(void)
{
    const int first = setting("MOAC_FIRST_BATCH", 0);
    TCase *cases = tcase_create("random");
    tcase_add_loop_test(cases, random_schedules_keep_the_meaning, first,
                        first + setting("MOAC_BATCHES", USUAL_BATCHES));
    Suite *suite = suite_create("random schedules");
    suite_add_tcase(suite, cases);
    return suite;
}
