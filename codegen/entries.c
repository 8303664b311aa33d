/* The bodies of the functions that the header declares. */
#include "codegen/fingerprint.h"
#include "codegen/interface.h"
#include "codegen/versions.h"
#include "codegen/wrap.h"

typedef struct {
    Printer *printer;
    const Interface *interface;
    Text *out;
    const char *name, *status;
    bool mpi;
} Writer;

static void say(const Writer *w, int depth, const char *text)
{
    show_wrapped(w->out, text, 4 * depth);
}

/* The next step, unless one has failed. */
static void then(const Writer *w, const char *call)
{
    say(w, 1, format(w->printer, "if (%s == MOA_OK)", w->status));
    say(w, 2, format(w->printer, "%s = %s;", w->status, call));
}

/* So that the caller may free them whatever the status. */
static void clear_handed_over(const Writer *w)
{
    const Parameters results = w->interface->handed_over;
    for (int k = 0; k < results.count; k++)
        say(w, 1, format(w->printer, "moa_array_clear(%s);", results.items[k].name));
}

static const char *on_root(const Writer *w, const char *call)
{
    if (!w->mpi)
        return call;
    return format(w->printer, "moa_root_status(&plan->base, plan->base.rank == 0 ? %s : MOA_OK)",
                  call);
}

static void write_once(const Writer *w)
{
    Printer *p = w->printer;
    clear_handed_over(w);
    say(w, 1, format(p, "%s_plan *plan = NULL;", w->name));
    say(w, 1,
        format(p, "moa_status %s = %s_create(&plan%s%s, NULL);", w->status, w->name,
               passed(p, w->interface->sizes), w->mpi ? ", comm" : ""));
    then(w, format(p, "%s_run(plan%s)", w->name, passed(p, w->interface->data)));
    say(w, 1, format(p, "%s_destroy(plan);\nreturn %s;", w->name, w->status));
}

static void agree(const Writer *w)
{
    if (w->mpi)
        say(w, 1,
            format(w->printer, "%s = moa_agree(%s, %s);", w->status, w->interface->made,
                   w->status));
}

static void write_create(const Writer *w, bool tabulates)
{
    Printer *p = w->printer;
    const char *made = w->interface->made, *sizes = passed(p, w->interface->sizes);
    say(w, 1, format(p, "void *%s = NULL;", made));
    say(w, 1, format(p, "moa_status %s = plan ? MOA_OK : MOA_ERR_NULL;", w->status));
    then(w, format(p, "moa_open(&%s, sizeof **plan, options, %s, %d)", made,
                   has_threads(p->options->target) ? "moa_threads_wanted(options)" : "1",
                   p->options->breakpoint));
    if (w->mpi)
        say(w, 1,
            format(p, "%s = moa_join(%s, comm, %s, %d, %s);", w->status, made, w->status,
                   w->interface->sizes.count,
                   *sizes ? format(p, "(const int64_t[]){%s}", sizes + 2) : "NULL"));
    if (has_versions(p))
        then(w, format(p, "moa_%s_isa(%s, MOA_BEST_ISA)", w->mpi ? "share" : "use", made));
    const char *base = format(p, "(*(moa_base *)%s)", made);
    const char *measure = format(p, "%s(%s%s)", picked_version(p, base, "measure"), made, sizes);
    then(w, measure);
    if (p->may_narrow)
        say(w, 1,
            format(
                p,
                "if (%s == MOA_OK && moa_narrow_isa(%s, MOA_SINGLE, MOA_HAS_CHOICE))\n    %s = %s;",
                w->status, made, w->status, measure));
    then(w, format(p, "moa_allocate(%s)", made));
    agree(w);
    if (tabulates) {
        then(w, format(p, "%s(%s)", picked_version(p, base, "tabulate"), made));
        agree(w);
    }
    say(w, 1, format(p, "if (%s != MOA_OK)\n    %s_destroy(%s);", w->status, w->name, made));
    say(w, 1, format(p, "if (plan)\n    *plan = %s == MOA_OK ? %s : NULL;", w->status, made));
    say(w, 1, format(p, "return %s;", w->status));
}

/* The pointer for each port, or null for one that is passed by value. */
static const char *pointer_list(const Writer *w)
{
    const Parameters data = w->interface->data;
    Text text = text_new(w->printer->arena);
    for (int port = 0; port < w->interface->ports; port++) {
        const char *pointer = "NULL";
        for (int k = 0; k < data.count; k++)
            if (data.items[k].index == port && !data.items[k].var)
                pointer = data.items[k].name;
        text_printf(&text, "%s%s", port ? ", " : "", pointer);
    }
    return text.length ? text.chars : "NULL";
}

/* Ranks that differ in a scalar could take different paths, and wait for each other for ever. */
static const char *agreed_admission(const Writer *w, const char *admit)
{
    Printer *p = w->printer;
    Text scalars = text_new(p->arena);
    int count = 0;
    for (int k = 0; w->mpi && k < w->interface->data.count; k++) {
        const Parameter *parameter = &w->interface->data.items[k];
        if (parameter->var)
            text_printf(&scalars,
                        parameter->port->type <= TYPE_INT ? "%s{.whole = {%s}}"
                                                          : "%s{.number = %s}",
                        count++ ? ", " : "", parameter->name);
    }
    const bool spread = has_spread(w->interface);
    if (count == 0)
        return spread ? format(p, "moa_agree(&plan->base, %s)", admit) : on_root(w, admit);
    return format(p, "moa_agree_on(&plan->base, %s, %d, (const moa_scalar[]){%s})",
                  spread ? admit : format(p, "plan->base.rank == 0 ? %s : MOA_OK", admit), count,
                  scalars.chars);
}

static void write_run(const Writer *w)
{
    Printer *p = w->printer;
    const Interface *interface = w->interface;
    const char *admit = format(p, "moa_admit(plan->ports, %d, %d, %s)", interface->arguments,
                               interface->ports, interface->pointers);
    clear_handed_over(w);
    say(w, 1, "if (!plan)\n    return MOA_ERR_NULL;");
    say(w, 1, format(p, "const void *%s[] = {%s};", interface->pointers, pointer_list(w)));
    say(w, 1, format(p, "moa_status %s = %s;", w->status, agreed_admission(w, admit)));
    Text operands = text_new(p->arena);
    for (int k = 0; k < interface->computed.count; k++) {
        const Parameter *parameter = &interface->computed.items[k];
        if (parameter->var || parameter->result)
            text_printf(&operands, ", %s", parameter->name);
        else
            text_printf(&operands, ", %s[%d]", interface->pointers, parameter->index);
    }
    then(w, format(p, "%s(plan%s)", picked_version(p, "plan->base", "compute"), operands.chars));
    for (int k = 0; w->mpi && k < interface->computed.count; k++) {
        const Parameter *parameter = &interface->computed.items[k];
        if (parameter->result && parameter->port->shape.rank == 0)
            then(w, format(p, "moa_broadcast(&plan->base, %s, sizeof *%s)", parameter->name,
                           parameter->name));
    }
    if (interface->handed_over.count > 0)
        then(w, on_root(w, format(p, "moa_hand_over(plan->ports, %d, %s)", interface->ports,
                                  interface->pointers)));
    say(w, 1, format(p, "return %s;", w->status));
}

static void write_query(const Writer *w, Entry entry)
{
    Printer *p = w->printer;
    const int arguments = w->interface->arguments;
    const char *ports = entry == ENTRY_INPUT_SHARE ? format(p, "plan->ports, %d", arguments)
                                                   : format(p, "plan->ports + %d, %d", arguments,
                                                            w->interface->ports - arguments);
    if (entry != ENTRY_RESULT_SHAPE) {
        say(w, 1,
            format(p, "return plan ? moa_port_share(&plan->base, %s, k) : (moa_share){0};", ports));
        return;
    }
    say(w, 1,
        format(p, "if (!plan && k == %d)\n    return %d; /* the fingerprint that glue checks */",
               ASK_FOR_FINGERPRINT, interface_fingerprint(p->program, p->options)));
    say(w, 1, format(p, "return plan ? moa_shape(%s, k, extents) : -1;", ports));
}

void write_entries(Printer *p, const Interface *interface, bool tabulates, Text *out)
{
    const Writer w = {
        p, interface, out, p->options->name, interface->status, has_ranks(p->options->target)};
    for (Entry entry = ENTRY_ONCE; entry <= last_entry(p); entry++) {
        say(&w, 0, format(p, "\n%s\n{", signature(p, interface, entry)));
        switch (entry) {
        case ENTRY_ONCE:
            write_once(&w);
            break;
        case ENTRY_CREATE:
            write_create(&w, tabulates);
            break;
        case ENTRY_CREATE_F:
            say(&w, 1,
                format(p, "return %s_create(plan%s, moa_comm_of(comm), options);", w.name,
                       passed(p, interface->sizes)));
            break;
        case ENTRY_RUN:
            write_run(&w);
            break;
        case ENTRY_DESTROY:
            say(&w, 1, format(p, "if (plan)\n    moa_%s(&plan->base);", w.mpi ? "leave" : "close"));
            break;
        case ENTRY_RESULT_SHAPE:
        case ENTRY_INPUT_SHARE:
        case ENTRY_OUTPUT_SHARE:
            write_query(&w, entry);
            break;
        }
        say(&w, 0, "}");
    }
}
