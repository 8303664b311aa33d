#include "driver/options.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "codegen/reserved.h"
#include "driver/files.h"

typedef enum {
    OPT_TARGET,
    OPT_OUTPUT,
    OPT_NAME,
    OPT_ARG,
    OPT_DEFINE,
    OPT_NARGIN,
    OPT_INCLUDE,
    OPT_O0,
    OPT_O1,
    OPT_O2,
    OPT_EMIT,
    OPT_SCHEDULE,
    OPT_STEPS,
    OPT_VERIFY,
    OPT_REPORT,
    OPT_LAYOUT,
    OPT_EXCHANGE,
    OPT_STORAGE,
    OPT_BREAKPOINT,
    OPT_PRECISION,
    OPT_ISA,
    OPT_STANDALONE,
    OPT_MD,
    OPT_MF,
    OPT_MP,
    OPT_WERROR,
    OPT_CFLAGS,
    OPT_LIBS,
    OPT_NP,
    OPT_THREADS,
    OPT_SIZES,
    OPT_BUDGET,
    OPT_BUILTINS,
    OPT_HELP,
    OPT_VERSION,
} OptionId;

/* The commands that take an option, and whether the heading of the C shows it. The choice of steps
 * is not shown, so that a schedule replays to the very same bytes. */
enum {
    COMPILE = 1 << COMMAND_COMPILE,
    RUN = 1 << COMMAND_RUN,
    VERIFY = 1 << COMMAND_VERIFY,
    DERIVE = 1 << COMMAND_DERIVE,
    TUNE = 1 << COMMAND_TUNE,
    FLAGS = 1 << COMMAND_FLAGS,
    IN_RECIPE = 1 << 16,
    STEPS = COMPILE | RUN | DERIVE | TUNE,
    PIPELINE = STEPS | IN_RECIPE,
};

typedef struct {
    const char *name;
    const char *value; /* as the help shows it; null if the option takes none */
    int uses;
    const char *help;
} OptionInfo;

static const OptionInfo OPTIONS[] = {
    [OPT_TARGET] = {"target", "=seq|omp|mpi|mpi+omp", PIPELINE | FLAGS,
                    "sequential (default), OpenMP, MPI, or both"},
    [OPT_OUTPUT] = {"o", " FILE", COMPILE | RUN | TUNE,
                    "where the output goes; - is standard output"},
    [OPT_NAME] = {"name", "=NAME", COMPILE | DERIVE | IN_RECIPE,
                  "prefix of the C names (default: the function's name)"},
    [OPT_ARG] = {"arg", "='x: complex(n)'", PIPELINE | VERIFY, "declare an argument"},
    [OPT_DEFINE] = {"D", " n=1024", PIPELINE | VERIFY, "fix a size or a scalar argument"},
    [OPT_NARGIN] = {"nargin", "=K", PIPELINE | VERIFY, "as called with its first K arguments"},
    [OPT_INCLUDE] = {"I", " DIR", STEPS | VERIFY, "look for functions in this folder too"},
    [OPT_O0] = {"O0", NULL, STEPS, "direct scalarisation"},
    [OPT_O1] = {"O1", NULL, STEPS, "plain scalar loops"},
    [OPT_O2] = {"O2", NULL, STEPS, "tuned for caches, registers and lanes (default)"},
    [OPT_EMIT] = {"emit", "=c|dnf|onf|schedule|python|fortran|mex", COMPILE,
                  "write C (default), or print a form, the steps or glue"},
    [OPT_SCHEDULE] = {"schedule", "=FILE", STEPS,
                      "take the file's steps in place of the planner's"},
    [OPT_STEPS] = {"steps", "=DIR", COMPILE, "write the program after every step"},
    [OPT_VERIFY] = {"verify", NULL, COMPILE | RUN | TUNE,
                    "check every step, and print a line for each"},
    [OPT_REPORT] = {"report", "=FILE.html", COMPILE, "write the checked derivation as one page"},
    [OPT_LAYOUT] = {"layout", "=root|block|cyclic", PIPELINE,
                    "MPI: where the arrays live (default: on rank 0)"},
    [OPT_EXCHANGE] = {"exchange", "=direct|root", STEPS,
                      "MPI: between ranks (default), or through rank 0"},
    [OPT_STORAGE] = {"storage", "=shared|full|partitioned", STEPS,
                     "what a processor works on in a loop of stages"},
    [OPT_BREAKPOINT] = {"breakpoint", "=Q", PIPELINE, "default for moa_options.breakpoint"},
    [OPT_PRECISION] = {"precision", "=double|single", PIPELINE,
                       "the type of real and complex elements"},
    [OPT_ISA] = {"isa", "=sse2|avx2|avx512|neon", PIPELINE,
                 "one instruction set, in place of choosing at run time"},
    [OPT_STANDALONE] = {"standalone", NULL, COMPILE | DERIVE | FLAGS | IN_RECIPE,
                        "write C that needs no runtime library"},
    [OPT_MD] = {"MD", NULL, COMPILE, "write a dependency file beside the output"},
    [OPT_MF] = {"MF", " FILE", COMPILE, "write the dependency file there"},
    [OPT_MP] = {"MP", NULL, COMPILE, "add an empty rule to it for each function file"},
    [OPT_WERROR] = {"Werror", NULL, STEPS | VERIFY, "warnings are errors"},
    [OPT_CFLAGS] = {"cflags", NULL, FLAGS, "print the flags that compile the output"},
    [OPT_LIBS] = {"libs", NULL, FLAGS, "print the flags that link it"},
    [OPT_NP] = {"np", "=N", RUN | TUNE, "ranks, for run and tune (default: one per core)"},
    [OPT_THREADS] = {"threads", "=N", RUN | TUNE, "threads of each process, for run and tune"},
    [OPT_SIZES] = {"sizes", "=LIST", TUNE, "to tune for: 2^10..2^20, or 'rows=64,256;cols=64'"},
    [OPT_BUDGET] = {"budget", "=TIME", TUNE, "for tuning: 30s, 5m or 1h (default: 60s)"},
    [OPT_BUILTINS] = {"builtins", NULL, 0, "list the functions that a spec may call"},
    [OPT_HELP] = {"help", NULL, 0, "print this text"},
    [OPT_VERSION] = {"version", NULL, 0, "print the version"},
};

static const char *const COMMANDS[] = {"run", "verify", "derive", "tune", NULL};
static const char *const TARGETS[] = {"seq", "omp", "mpi", "mpi+omp", NULL};
static const char *const LAYOUTS[] = {"root", "block", "cyclic", NULL};
static const char *const EXCHANGES[] = {"direct", "root", NULL};
static const char *const STORAGES[] = {"shared", "full", "partitioned", NULL};
static const char *const PRECISIONS[] = {"double", "single", NULL};
static const char *const ISAS[] = {"sse2", "avx2", "avx512", "neon", NULL};
static const char *const FORMS[] = {"c",      "dnf",     "onf", "schedule",
                                    "python", "fortran", "mex", NULL};

typedef struct {
    Arena *arena;
    Diag *diag;
    Options *options;
    bool given[COUNT_OF(OPTIONS)];
    const char *operands[4]; /* enough to show one too many */
    int operand_count;
    Text recipe;
} Parser;

static int position_in(const char *const *list, const char *word)
{
    for (int k = 0; list[k]; k++)
        if (strcmp(list[k], word) == 0)
            return k;
    return -1;
}

static int choice(const Parser *p, const OptionInfo *info, const char *const *list,
                  const char *value)
{
    int position = position_in(list, value);
    if (position >= 0)
        return position;
    diag_error(p->diag, NOWHERE, "-%s takes %s, not '%s'", info->name, info->value + 1, value);
    return 0;
}

static int count_from(const Parser *p, const OptionInfo *info, const char *value, int least)
{
    char *end = NULL;
    long long count = strtoll(value, &end, 10);
    if (isdigit((unsigned char)value[0]) && *end == '\0' && count >= least && count < INT_MAX)
        return (int)count;
    diag_error(p->diag, NOWHERE, "-%s takes a whole number from %d up, not '%s'", info->name, least,
               value);
    return 0;
}

static bool read_constant(const char *text, double *value)
{
    static const char *const truths[] = {"false", "true", NULL};
    *value = position_in(truths, text);
    if (*value >= 0)
        return true;
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}

/* As with a C compiler, the last definition of a name counts. */
static void define(const Parser *p, const char *text)
{
    size_t length = strcspn(text, "=");
    Definition definition = {arena_strndup(p->arena, text, length), 0};
    if (length == 0 || text[length] != '=' ||
        !read_constant(text + length + 1, &definition.value)) {
        diag_error(p->diag, NOWHERE, "-D takes NAME=NUMBER, not '%s'", text);
        return;
    }
    LowerOptions *lower = &p->options->pipeline.lower;
    for (int k = 0; k < lower->definitions.count; k++)
        if (strcmp(lower->definitions.items[k].name, definition.name) == 0) {
            lower->definitions.items[k] = definition;
            return;
        }
    PUSH(p->arena, lower->definitions, definition);
}

static void apply(const Parser *p, OptionId id, const char *value)
{
    Options *options = p->options;
    const OptionInfo *info = &OPTIONS[id];
    switch (id) {
    case OPT_TARGET:
        options->pipeline.target = (Target)choice(p, info, TARGETS, value);
        break;
    case OPT_OUTPUT:
        options->output = value;
        break;
    case OPT_NAME:
        options->name = value;
        if (!is_usable_c_name(value))
            diag_error(p->diag, NOWHERE, "-name: '%s' cannot be used as a name in C", value);
        break;
    case OPT_ARG:
        PUSH(p->arena, options->pipeline.lower.declarations, value);
        break;
    case OPT_DEFINE:
        define(p, value);
        break;
    case OPT_NARGIN:
        options->pipeline.lower.nargin_plus_one = count_from(p, info, value, 0) + 1;
        break;
    case OPT_INCLUDE:
        PUSH(p->arena, options->pipeline.lower.search_path, value);
        break;
    case OPT_O0:
    case OPT_O1:
    case OPT_O2:
        options->pipeline.level = (int)id - OPT_O0;
        break;
    case OPT_EMIT:
        options->emit = (Emit)choice(p, info, FORMS, value);
        options->pipeline.stop_at_dnf = options->emit == EMIT_DNF;
        break;
    case OPT_SCHEDULE:
        options->schedule = value;
        break;
    case OPT_STEPS:
        options->steps_folder = value;
        break;
    case OPT_VERIFY:
        options->verify = true;
        break;
    case OPT_REPORT:
        options->report = value;
        break;
    case OPT_LAYOUT:
        options->pipeline.strategy.layout = (Layout)choice(p, info, LAYOUTS, value);
        break;
    case OPT_EXCHANGE:
        options->pipeline.strategy.exchange = (Exchange)choice(p, info, EXCHANGES, value);
        break;
    case OPT_STORAGE:
        options->pipeline.strategy.storage =
            (StorageChoice)(STORAGE_SHARED + choice(p, info, STORAGES, value));
        break;
    case OPT_BREAKPOINT:
        options->breakpoint = count_from(p, info, value, 0);
        break;
    case OPT_PRECISION:
        options->single = choice(p, info, PRECISIONS, value) == 1;
        break;
    case OPT_ISA:
        options->isa = (Isa)(ISA_SSE2 + choice(p, info, ISAS, value));
        break;
    case OPT_STANDALONE:
        options->standalone = true;
        break;
    case OPT_MD:
        options->lists_dependencies = true;
        break;
    case OPT_MF:
        options->lists_dependencies = true;
        options->dependency_file = value;
        break;
    case OPT_MP:
        options->phony_targets = true;
        break;
    case OPT_WERROR:
        options->warnings_are_errors = true;
        break;
    case OPT_CFLAGS:
        options->cflags = true;
        break;
    case OPT_LIBS:
        options->libs = true;
        break;
    case OPT_NP:
        options->ranks = count_from(p, info, value, 1);
        break;
    case OPT_THREADS:
        options->threads = count_from(p, info, value, 1);
        break;
    case OPT_SIZES:
        options->sizes = value;
        break;
    case OPT_BUDGET:
        options->budget = value;
        break;
    case OPT_BUILTINS:
        options->command = COMMAND_BUILTINS;
        break;
    case OPT_HELP:
        options->command = COMMAND_HELP;
        break;
    case OPT_VERSION:
        options->command = COMMAND_VERSION;
        break;
    }
}

static void add_to_recipe(Text *recipe, const OptionInfo *info, const char *value)
{
    text_printf(recipe, " -%s", info->name);
    if (!info->value)
        return;
    const char *quote = strpbrk(value, " \t()") ? "'" : "";
    text_printf(recipe, "%c%s%s%s", info->value[0], quote, value, quote);
}

static const OptionInfo *find_option(const Parser *p, const char *word, const char **value)
{
    const char *start = word + (word[1] == '-' ? 2 : 1);
    size_t length = start[0] == 'D' || start[0] == 'I' ? 1 : strcspn(start, "=");
    const char *name = arena_strndup(p->arena, start, length);
    *value = start[length] == '\0' ? NULL : start + length + (start[length] == '=');
    for (int k = 0; k < COUNT_OF(OPTIONS); k++)
        if (strcmp(OPTIONS[k].name, name) == 0)
            return &OPTIONS[k];
    diag_error(p->diag, NOWHERE, "unknown option '%s'", word);
    return NULL;
}

/* Returns whether the next word was the option's value. */
static bool read_option(Parser *p, const char *word, const char *next)
{
    const char *attached = NULL;
    const OptionInfo *info = find_option(p, word, &attached);
    if (!info)
        return false;
    bool takes_next = info->value && !attached && next;
    const char *value = takes_next ? next : attached ? attached : "";
    if (info->value ? value[0] == '\0' : attached != NULL) {
        diag_error(p->diag, NOWHERE, "-%s %s", info->name,
                   info->value ? "needs a value" : "takes no value");
        return false;
    }
    p->given[info - OPTIONS] = true;
    apply(p, (OptionId)(info - OPTIONS), value);
    if (info->uses & IN_RECIPE)
        add_to_recipe(&p->recipe, info, value);
    return takes_next;
}

static void add_operand(Parser *p, const char *word)
{
    if (p->operand_count < COUNT_OF(p->operands))
        p->operands[p->operand_count++] = word;
}

static void read_operands(const Parser *p)
{
    static const struct {
        int count;
        const char *form;
    } commands[] = {
        [COMMAND_COMPILE] = {1, "moac SPEC.m"},
        [COMMAND_RUN] = {3, "moac run SPEC.m DATA"},
        [COMMAND_VERIFY] = {3, "moac verify A B"},
        [COMMAND_DERIVE] = {2, "moac derive SPEC.m"},
        [COMMAND_TUNE] = {2, "moac tune SPEC.m"},
        [COMMAND_FLAGS] = {0, "moac [-target=T] -cflags -libs"},
    };
    Options *options = p->options;
    const char *const *operands = p->operands;
    const char *first = p->operand_count > 0 ? operands[0] : "";
    if (position_in(COMMANDS, first) >= 0)
        options->command = (Command)(COMMAND_RUN + position_in(COMMANDS, first));
    else if (options->cflags || options->libs)
        options->command = COMMAND_FLAGS;
    int count = commands[options->command].count;
    const char *form = commands[options->command].form;
    if (p->operand_count < count) {
        diag_error(p->diag, NOWHERE, "a file is missing: the command is '%s'", form);
    } else if (p->operand_count > count) {
        diag_error(p->diag, NOWHERE, "'%s' is one file too many: the command is '%s'",
                   operands[count], form);
    } else if (count > 0) {
        options->spec = operands[count > 1];
        options->data = operands[2];
    }
}

/* One processor has one layout, so -layout and -exchange suit every target. */
static void check_strategy(const Parser *p)
{
    const Options *options = p->options;
    if (options->pipeline.strategy.storage == STORAGE_SHARED && has_ranks(options->pipeline.target))
        diag_error(p->diag, NOWHERE, "-storage=shared needs -target=omp: ranks share no memory");
    if (options->schedule && options->command != COMMAND_DERIVE &&
        (p->given[OPT_EXCHANGE] || p->given[OPT_STORAGE]))
        diag_error(p->diag, NOWHERE, "-%s has no meaning with -schedule",
                   p->given[OPT_EXCHANGE] ? "exchange" : "storage");
}

static void check_standard_input(const Parser *p)
{
    Options *options = p->options;
    const char *const inputs[] = {options->spec, options->data, options->schedule};
    int readers = 0;
    for (int k = 0; k < COUNT_OF(inputs); k++)
        readers += inputs[k] && is_standard_input(inputs[k]);
    if (readers > 0 && options->command == COMMAND_DERIVE)
        diag_error(p->diag, NOWHERE, "'derive' reads its commands from standard input, not a file");
    else if (readers > 1)
        diag_error(p->diag, NOWHERE, "only one file can come from standard input");
    /* Such a spec has no name to give to the output. */
    if (!options->output && options->spec && is_standard_input(options->spec))
        options->output = "-";
}

static void check_combination(const Parser *p)
{
    static const char *const doing[] = {
        [COMMAND_COMPILE] = "without 'run'", [COMMAND_RUN] = "with 'run'",
        [COMMAND_VERIFY] = "with 'verify'",  [COMMAND_DERIVE] = "with 'derive'",
        [COMMAND_TUNE] = "with 'tune'",      [COMMAND_FLAGS] = "with -cflags or -libs",
    };
    const Options *options = p->options;
    for (int k = 0; k < COUNT_OF(OPTIONS); k++)
        if (p->given[k] && !(OPTIONS[k].uses & 1 << options->command)) {
            diag_error(p->diag, NOWHERE, "-%s has no meaning %s", OPTIONS[k].name,
                       OPTIONS[k].uses == TUNE ? "without 'tune'" : doing[options->command]);
            return;
        }
    if (options->schedule && options->emit == EMIT_DNF)
        diag_error(p->diag, NOWHERE, "-schedule has no meaning with -emit=dnf");
    if (options->emit == EMIT_MEX && has_ranks(options->pipeline.target))
        diag_error(p->diag, NOWHERE, "-emit=mex needs -target=seq or omp: Octave is one process");
    if (options->ranks && !has_ranks(options->pipeline.target))
        diag_error(p->diag, NOWHERE, "-np needs -target=mpi");
    if (options->threads && !has_threads(options->pipeline.target))
        diag_error(p->diag, NOWHERE, "-threads needs -target=omp");
    if (options->standalone &&
        (options->emit == EMIT_DNF || options->emit == EMIT_ONF || options->emit == EMIT_SCHEDULE))
        diag_error(p->diag, NOWHERE, "-standalone has no meaning with -emit=%s",
                   FORMS[options->emit]);
    if (options->phony_targets && !options->lists_dependencies)
        diag_error(p->diag, NOWHERE, "-MP needs -MD or -MF");
    check_strategy(p);
    check_standard_input(p);
}

bool parse_options(Diag *diag, int count, char *const *words, Options *options)
{
    Arena *arena = diag->log.arena;
    *options = (Options){.pipeline.level = 2};
    Parser p = {.arena = arena, .diag = diag, .options = options, .recipe = text_new(arena)};
    bool only_files = false;
    for (int k = 0; k < count && diag->errors == 0; k++) {
        if (only_files || words[k][0] != '-' || words[k][1] == '\0')
            add_operand(&p, words[k]);
        else if (strcmp(words[k], "--") == 0)
            only_files = true;
        else if (read_option(&p, words[k], k + 1 < count ? words[k + 1] : NULL))
            k++;
    }
    options->pipeline.lower.spares_memory =
        has_ranks(options->pipeline.target) && options->pipeline.strategy.layout != LAYOUT_ROOT;
    if (options->command != COMMAND_COMPILE)
        return diag->errors == 0;
    if (diag->errors == 0)
        read_operands(&p);
    if (diag->errors == 0)
        check_combination(&p);
    if (options->spec)
        options->recipe =
            arena_printf(arena, "moac %s%s", base_name(options->spec), p.recipe.chars);
    return diag->errors == 0;
}

void print_help(Text *out)
{
    text_append(out,
                "moac compiles a MATLAB function to sequential, OpenMP or MPI C.\n\n"
                "Usage:\n"
                "  moac SPEC.m              write SPEC.c and SPEC.h in the current folder\n"
                "  moac run SPEC.m DATA     build it, run it on DATA and print the results\n"
                "  moac verify A B          tell whether two specs or IR files compute the same\n"
                "  moac derive SPEC.m       take the steps one at a time\n"
                "  moac tune SPEC.m         write the fastest schedule found, as SPEC.schedule\n"
                "  moac -cflags -libs       print the flags that build the output\n\n"
                "Options, with one dash or two, as -name=value or -name value:\n");
    for (const OptionInfo *info = OPTIONS; info < OPTIONS + COUNT_OF(OPTIONS); info++)
        text_printf(out, "  -%-31s %s\n",
                    arena_printf(out->arena, "%s%s", info->name, info->value ? info->value : ""),
                    info->help);
    text_append(
        out, "\nDATA is a file from Octave's save -text, or a table of numbers.\n"
             "In place of a spec, a schedule or DATA, - is standard input.\n"
             "run and tune use CC, MPICC, CFLAGS, MPIRUN and TMPDIR from the environment.\n"
             "Exit status: 0 done, 1 fault in the spec, schedule or data, 2 wrong usage, 70 bug.\n"
             "verify: 0 equal, 1 different, 2 could not compare.\n");
}

bool read_pipeline_options(Diag *diag, const Options *options, PipelineOptions *pipeline)
{
    *pipeline = options->pipeline;
    pipeline->schedule = options->schedule ? read_input(diag, options->schedule) : NULL;
    return pipeline->schedule || !options->schedule;
}

CodegenOptions codegen_options(const Options *options, const char *name, const char *header_file)
{
    return (CodegenOptions){.target = options->pipeline.target,
                            .name = name,
                            .header_file = header_file,
                            .command = options->recipe,
                            .breakpoint = options->breakpoint,
                            .isa = options->isa,
                            .single = options->single};
}
