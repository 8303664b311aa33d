#include "tune/timer.h"

#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "codegen/elements.h"
#include "driver/files.h"
#include "support/fatal.h"
#include "tune/clock.h"
#include "tune/timer_main.h"

__asm__(".pushsection .rodata\n"
        ".globl tune_hook_text, tune_timer_text\n"
        "tune_hook_text:\n"
        ".incbin \"tune/hook.h\"\n"
        ".byte 0\n"
        "tune_timer_text:\n"
        ".incbin \"tune/timer_main.h\"\n"
        ".byte 0\n"
        ".popsection\n");
extern const char tune_hook_text[], tune_timer_text[];

typedef LIST(double) Numbers;

static Target target_of(const Timer *t)
{
    return t->options->pipeline.target;
}

static int ranks_of(const Timer *t)
{
    return has_ranks(target_of(t)) ? processor_count(t->options) : 0;
}

/* A launcher that is terminated takes longer than one whose ranks end. */
void timer_close(Timer *t)
{
    server_stop(&t->server, ranks_of(t) > 0 ? 3 : 0.2);
    workspace_close(&t->workspace);
}

bool timer_is_stopped(const Timer *t)
{
    return t->status != EXIT_DONE || is_interrupted() || clock_seconds() > t->deadline;
}

/* The timer is told the precision apart. */
static char kind_of(const Port *port)
{
    static const char kinds[] = {[ELEMENT_LOGICAL] = KIND_BOOL,
                                 [ELEMENT_INT] = KIND_INT,
                                 [ELEMENT_CHAR] = KIND_CHAR,
                                 [ELEMENT_DOUBLE] = KIND_REAL,
                                 [ELEMENT_COMPLEX] = KIND_COMPLEX};
    return kinds[port_element(port, false)];
}

static const char *timer_source(const Timer *t, const Program *onf)
{
    Text ports = text_new(t->workspace.arena);
    text_append(&ports, "#define TIMER_INPUTS \"");
    for (int k = 0; k < onf->arguments.count; k++)
        if (goes_to_run(onf, &onf->arguments.items[k]))
            text_printf(&ports, "%c", kind_of(&onf->arguments.items[k]));
    text_append(&ports, "\"\n#define TIMER_RESULTS \"");
    for (int k = 0; k < onf->results.count; k++)
        text_printf(&ports, "%c", kind_of(&onf->results.items[k]));
    return arena_printf(t->workspace.arena,
                        "#define _POSIX_C_SOURCE 200809L\n%s%s\"\n"
                        "#define TIMER_SIZES %d\n#define TIMER_REAL %s\n%s%s",
                        harness_macros(&(Harness){onf, t->options->single}, target_of(t)).chars,
                        ports.chars, onf->sizes.count, t->options->single ? "float" : "double",
                        tune_hook_text, tune_timer_text);
}

/* A compiler that was interrupted is no error. A named instruction set is timed as it is. */
static bool build(Timer *t, const char *source, const char *output, const char *const *flags)
{
    Workspace w = t->workspace;
    Diag said = diag_new(w.arena);
    w.diag = &said;
    const Output file = {workspace_path(&w, "main.c"), source};
    Words operands = {0};
    PUSH(w.arena, operands, file.path);
    PUSH(w.arena, operands, "-o");
    PUSH(w.arena, operands, workspace_path(&w, output));
    for (; *flags; flags++)
        PUSH(w.arena, operands, *flags);
    const int status = write_outputs(&said, &file, 1)
                           ? build_in(&w, target_of(t), t->options->isa == ISA_BY_CPU, operands)
                           : EXIT_USAGE;
    if (status != EXIT_DONE && !is_interrupted()) {
        text_append(&t->workspace.diag->log, said.log.chars);
        t->status = status;
    }
    return status == EXIT_DONE;
}

static bool start(Timer *t, const Program *onf)
{
    const Workspace *w = &t->workspace;
    if (!build(t, timer_source(t, onf), "timer", (const char *[]){"-ldl", NULL}))
        return false;
    Words command = launcher_for(w, target_of(t), ranks_of(t));
    PUSH(w->arena, command, workspace_path(w, "timer"));
    PUSH(w->arena, command, w->folder);
    PUSH(w->arena, command, arena_printf(w->arena, "%d", ranks_of(t)));
    if (workspace_serve(w, command, &t->server))
        return true;
    diag_hint(w->diag, "the timer is built in $TMPDIR, and for MPI started by $MPIRUN");
    t->status = EXIT_USAGE;
    return false;
}

int timer_add_kernel(Timer *t, const Program *onf, Knobs knobs)
{
    if (timer_is_stopped(t))
        return -1;
    const Workspace *w = &t->workspace;
    const double began = clock_seconds();
    CodegenOptions codegen = kernel_options(t->options);
    for (int k = 0; k < knobs.count; k++)
        PUSH(w->arena, codegen.open_choices, knobs.items[k].var);
    if (!write_kernel(w, onf, &codegen)) {
        t->status = EXIT_USAGE;
        return -1;
    }
    const char *source = arena_printf(w->arena,
                                      "#define TUNED_KERNEL\n%s"
                                      "const int tuned_choice_count = %d;\n#include \"%s.c\"\n",
                                      tune_hook_text, knobs.count, KERNEL_NAME);
    static const char *const as_library[] = {"-shared", "-fPIC", "-fno-semantic-interposition",
                                             "-Wl,-Bsymbolic", NULL};
    if (!build(t, source, arena_printf(w->arena, "kernel%d.so", t->kernels), as_library))
        return -1;
    t->build_seconds = fmax(t->build_seconds, clock_seconds() - began);
    return t->kernels > 0 || start(t, onf) ? t->kernels++ : -1;
}

static bool report_lost_timer(Timer *t)
{
    if (is_interrupted())
        return false;
    Diag *diag = t->workspace.diag;
    fputs(t->received.chars, stderr);
    diag_error(diag, NOWHERE, "the timer ended early, at %s", point_text(t->dnf, t->sizes));
    diag_hint(diag, "unless it could not be launched or ran out of memory, this is a bug in moac");
    t->status = t->usual_seconds > 0 ? EXIT_BUG : EXIT_USAGE;
    return false;
}

/* Null if none comes in time. */
static const char *next_line_from(Timer *t)
{
    enum { MILLISECONDS_BETWEEN_CHECKS = 20 };
    Text *received = &t->received;
    while (!strchr(received->chars, '\n')) {
        if (timer_is_stopped(t))
            return NULL;
        if (poll(&(struct pollfd){t->server.channel, POLLIN, 0}, 1, MILLISECONDS_BETWEEN_CHECKS) <
            1)
            continue;
        char chunk[BUFSIZ];
        const ssize_t count = read(t->server.channel, chunk, sizeof chunk);
        if (count <= 0) {
            report_lost_timer(t);
            return NULL;
        }
        text_printf(received, "%.*s", (int)count, chunk);
    }
    const size_t length = strcspn(received->chars, "\n") + 1;
    const char *line = arena_strndup(received->arena, received->chars, length);
    received->length -= length;
    memmove(received->chars, received->chars + length, received->length + 1);
    return line;
}

static bool ask(Timer *t, Text *request, int count, double *numbers)
{
    if (timer_is_stopped(t))
        return false;
    text_append(request, "\n");
    if (send(t->server.channel, request->chars, request->length, MSG_NOSIGNAL) < 0)
        return report_lost_timer(t);
    const char *line = NULL;
    while ((line = next_line_from(t)) && !strstr(line, REPLY_MARK))
        fputs(line, stderr);
    if (!line)
        return false;
    char *rest = strstr(line, REPLY_MARK) + strlen(REPLY_MARK);
    for (int k = 0; k < count; k++) {
        const char *before = rest;
        numbers[k] = strtod(before, &rest);
        if (rest == before)
            return report_lost_timer(t);
    }
    return true;
}

static Text request_for(const Timer *t, char letter)
{
    Text request = text_new(t->workspace.arena);
    text_printf(&request, "%c", letter);
    return request;
}

static void report_refusal(Timer *t, const int64_t *sizes, moa_status status)
{
    static const char *const causes[] = {
        [MOA_ERR_SIZE] = "create refuses these sizes",
        [MOA_ERR_MEMORY] = "there is not enough memory",
        [MOA_ERR_OPTION] = "-breakpoint does not suit these sizes",
        [MOA_ERR_CPU] = "this CPU lacks the instruction set that -isa names",
    };
    const char *cause = (int)status < COUNT_OF(causes) ? causes[status] : NULL;
    diag_error(t->workspace.diag, NOWHERE, "cannot time %s at %s: %s", t->dnf->name,
               point_text(t->dnf, sizes), cause ? cause : "it rejects random arguments");
    if (!cause)
        diag_hint(t->workspace.diag, "-sizes can give a scalar its value, as in 'n=1024;k=2'");
    t->status = cause ? EXIT_USAGE : EXIT_BAD_INPUT;
}

/* Asking for more than there is would bring the system's killer, not a null pointer. */
static bool fits_in_memory(const Timer *t, const int64_t *sizes)
{
    enum { COPIES = 4 }; /* arguments, results, those to compare with, and two plans */
    const double machines = fmax(1, ranks_of(t) / (double)sysconf(_SC_NPROCESSORS_ONLN));
    double bytes = 0;
    for (int k = 0; k < t->dnf->arguments.count; k++) {
        const Port *port = &t->dnf->arguments.items[k];
        bytes += argument_elements(t->dnf, port, sizes) *
                 (double)element_info(port_element(port, t->options->single))->bytes;
    }
    return COPIES * bytes <=
           machines * (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
}

bool timer_open(Timer *t, Diag *diag)
{
    t->received = text_new(diag->log.arena);
    if (!workspace_open(&t->workspace, diag))
        return false;
    for (int p = 0; p < t->workload->points.count; p++)
        if (!fits_in_memory(t, t->workload->points.items[p])) {
            report_refusal(t, t->workload->points.items[p], MOA_ERR_MEMORY);
            workspace_close(&t->workspace);
            return false;
        }
    return true;
}

bool timer_pose(Timer *t, const int64_t *sizes)
{
    if (t->sizes == sizes || timer_is_stopped(t))
        return !timer_is_stopped(t);
    t->sizes = sizes;
    const Program *dnf = t->dnf;
    Text request = request_for(t, REQUEST_PROBLEM);
    text_printf(&request, " %d", threads_of_each(t->options));
    for (int k = 0; k < dnf->sizes.count; k++)
        text_printf(&request, " %" PRId64, sizes[k]);
    for (int k = 0; k < dnf->arguments.count; k++) {
        const Port *port = &dnf->arguments.items[k];
        const Pin *pin = port->var ? find_pin(t->workload->pins, port->var->stem) : NULL;
        const double elements = argument_elements(dnf, port, sizes);
        if (goes_to_run(dnf, port))
            text_printf(&request, " %.17g %.17g", elements, pin ? pin->value : NAN);
    }
    double reply[2] = {0};
    if (!ask(t, &request, COUNT_OF(reply), reply))
        return false;
    if (reply[0] != MOA_OK)
        report_refusal(t, sizes, (moa_status)reply[0]);
    t->usual_seconds = reply[1];
    return reply[0] == MOA_OK;
}

static bool enter(void *context, int slot, Contender contender, Choice *made)
{
    Timer *t = context;
    Text request = request_for(t, REQUEST_ENTRY);
    text_printf(&request, " %d %d %d", slot, contender.kernel, contender.count);
    for (int k = 0; k < contender.count; k++)
        text_printf(&request, " %.17g",
                    contender.wishes[k] == NO_WISH ? NAN : (double)contender.wishes[k]);
    double *reply = NEW_ARRAY(t->workspace.arena, double, 1 + 4 * contender.count);
    if (!ask(t, &request, 1 + 4 * contender.count, reply))
        return false;
    for (int k = 0; made && k < contender.count; k++) {
        const double *row = reply + 1 + 4 * k;
        made[k] = (Choice){contender.wishes[k], row[0] != 0, (int64_t)row[1], (int64_t)row[2],
                           (int64_t)row[3]};
    }
    if (reply[0] == OTHER_RESULTS && !t->has_warned) {
        diag_warning(t->workspace.diag, NOWHERE,
                     "at %s a candidate gave other results than the untuned code, and was dropped",
                     point_text(t->dnf, t->sizes));
        diag_hint(t->workspace.diag,
                  "unless the spec magnifies rounding errors, this is a bug in moac");
        t->has_warned = true;
    }
    return reply[0] == MOA_OK;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(Numbers numbers)
{
    qsort(numbers.items, (size_t)numbers.count, sizeof *numbers.items, by_value);
    return (numbers.items[numbers.count / 2] + numbers.items[(numbers.count - 1) / 2]) / 2;
}

/* Short runs can afford more turns. */
static bool race(void *context, int turns, Race *result)
{
    Timer *t = context;
    Arena *arena = t->workspace.arena;
    turns *= t->usual_seconds < 1e-3 ? 4 : t->usual_seconds < 5e-3 ? 2 : 1;
    Text request = request_for(t, REQUEST_RACE);
    text_printf(&request, " %d", turns);
    double *reply = NEW_ARRAY(arena, double, 2 * turns);
    if (!ask(t, &request, 2 * turns, reply))
        return false;
    Numbers ratios = {NEW_ARRAY(arena, double, turns), turns};
    for (int turn = 0; turn < turns; turn++)
        ratios.items[turn] = reply[2 * turn + 1] / reply[2 * turn];
    result->ratio = median(ratios);
    for (int slot = 0; slot < 2; slot++) {
        Numbers seconds = ratios;
        for (int turn = 0; turn < turns; turn++)
            seconds.items[turn] = reply[2 * turn + slot];
        result->seconds[slot] = median(seconds);
    }
    return true;
}

static bool has_time(void *context)
{
    const Timer *t = context;
    return !timer_is_stopped(t) && clock_seconds() < t->search_ends;
}

Track timer_track(Timer *timer)
{
    return (Track){enter, race, has_time, timer};
}
