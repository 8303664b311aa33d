#include "glue/template.h"

#include <string.h>

#include "codegen/fingerprint.h"
#include "codegen/lines.h"
#include "moa.h"
#include "support/embedded.h"

static Hole *find_hole(const Form *form, const char *name, size_t length)
{
    for (int k = 0; k < form->holes.count; k++) {
        Hole *hole = &form->holes.items[k];
        if (strncmp(hole->name, name, length) == 0 && !hole->name[length])
            return hole;
    }
    return NULL;
}

void form_add(Form *form, const char *hole, const char *format, ...)
{
    if (!find_hole(form, hole, strlen(hole)))
        PUSH(form->arena, form->holes, (Hole){hole, text_new(form->arena)});
    va_list args;
    va_start(args, format);
    text_vprintf(&find_hole(form, hole, strlen(hole))->value, format, args);
    va_end(args);
}

Form form_new(const Program *program, const CodegenOptions *options)
{
    Arena *arena = program->ir->arena;
    Form form = {.arena = arena};
    form_add(&form, "command", "%s",
             comment_safe(arena, options->command ? options->command : "moac"));
    form_add(&form, "prefix", "%s", options->name);
    form_add(&form, "max_rank", "%d", MOA_MAX_RANK);
    form_add(&form, "ask_for_fingerprint", "%d", ASK_FOR_FINGERPRINT);
    form_add(&form, "fingerprint", "%d", interface_fingerprint(program, options));
    form_add(&form, has_ranks(options->target) ? "mpi" : "alone", "yes");
    if (has_ranks(options->target))
        form_add(&form, "comm", "comm, ");
    return form;
}

/* Of the hole whose first @ is at *at, which moves past it. Null if nothing was added to it. */
static const char *take_hole(const Form *form, const char **at, size_t skip)
{
    const char *name = *at + skip;
    const size_t length = strcspn(name, "@");
    const Hole *hole = find_hole(form, name, length);
    *at = name + length + 1;
    return hole ? hole->value.chars : NULL;
}

static void fill_line(const Form *form, const char *line, Text *out)
{
    while (strncmp(line, "@if ", 4) == 0)
        if (!take_hole(form, &line, 4))
            return;
    const int indent = (int)strspn(line, " ");
    if (line[indent] == '@' && strchr(line + indent + 1, '@')[1] == '\n') {
        line += indent;
        for (const char *rest = take_hole(form, &line, 1); rest && *rest;) {
            const int length = (int)strcspn(rest, "\n");
            text_printf(out, "%*s%.*s\n", indent, "", length, rest);
            rest += length + (rest[length] == '\n');
        }
        return;
    }
    while (*line != '\n') {
        const int plain = (int)strcspn(line, "@\n");
        text_printf(out, "%.*s", plain, line);
        line += plain;
        const char *value = *line == '@' ? take_hole(form, &line, 1) : NULL;
        text_append(out, value ? value : "");
    }
    text_append(out, "\n");
}

const char *form_fill(const Form *form, const char *template_file)
{
    const EmbeddedFile *file = embedded_file(template_files, template_file);
    Text out = text_new(form->arena);
    for (const char *line = file->text; *line; line = strchr(line, '\n') + 1)
        fill_line(form, line, &out);
    return out.chars;
}
