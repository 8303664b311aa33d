#define _XOPEN_SOURCE 700 /* realpath */
#include "driver/files.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *without_suffix(Arena *arena, const char *path, const char *suffix)
{
    size_t length = strlen(path), extra = strlen(suffix);
    bool has_it = length > extra && strcmp(path + length - extra, suffix) == 0;
    return has_it ? arena_strndup(arena, path, length - extra) : path;
}

const char *folder_of(Arena *arena, const char *path)
{
    return arena_printf(arena, "%.*s.", (int)(base_name(path) - path), path);
}

bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0;
}

const Source *read_input(Diag *diag, const char *path)
{
    const Source *source = is_standard_input(path)
                               ? source_read_stream(diag->log.arena, "<stdin>", stdin)
                               : source_read(diag->log.arena, path);
    if (!source)
        diag_error(diag, NOWHERE, "cannot read '%s': %s", path, strerror(errno));
    return source;
}

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool is_stream(const char *path)
{
    struct stat status;
    return is_standard_output(path) ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

static bool is_same_file(const char *path, const struct stat *other)
{
    struct stat own;
    return stat(path, &own) == 0 && own.st_dev == other->st_dev && own.st_ino == other->st_ino;
}

bool are_one_output(Arena *arena, const char *a, const char *b)
{
    struct stat file, folder;
    return (!is_stream(a) && stat(a, &file) == 0 && is_same_file(b, &file)) ||
           (strcmp(base_name(a), base_name(b)) == 0 && stat(folder_of(arena, a), &folder) == 0 &&
            is_same_file(folder_of(arena, b), &folder));
}

bool spares_input(Diag *diag, const char *output, const char *input)
{
    struct stat source;
    if (is_stream(output) ||
        (is_standard_input(input) ? fstat(STDIN_FILENO, &source) : stat(input, &source)) != 0 ||
        !is_same_file(output, &source))
        return true;
    diag_error(diag, NOWHERE, "the output '%s' would overwrite the input '%s'", output, input);
    return false;
}

static bool write_and_close(FILE *file, const char *text)
{
    if (!file)
        return false;
    bool written = fputs(text, file) >= 0;
    return (file == stdout ? fflush(file) : fclose(file)) == 0 && written;
}

/* A file's next contents, in a draft beside it. A stream has no draft. */
typedef struct {
    const char *target, *draft;
} Pending;

/* A killed run may have left a draft, and in containers process numbers repeat. */
static FILE *open_draft(Arena *arena, Pending *pending)
{
    const int folder = (int)(base_name(pending->target) - pending->target);
    for (int attempt = 0;; attempt++) {
        const char *draft = arena_printf(arena, "%.*smoac.%ld.%d.tmp", folder, pending->target,
                                         (long)getpid(), attempt);
        FILE *file = fopen(draft, "wx");
        if (file)
            pending->draft = draft;
        if (file || errno != EEXIST)
            return file;
    }
}

static bool prepare(Arena *arena, const Output *output, Pending *pending)
{
    /* A symbolic link stays one. */
    char *resolved = arena_alloc(arena, PATH_MAX);
    pending->target = realpath(output->path, resolved) ? resolved : output->path;
    struct stat old;
    bool exists = stat(pending->target, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return false;
    }
    return write_and_close(open_draft(arena, pending), output->text) &&
           (!exists || chmod(pending->draft, old.st_mode) == 0);
}

static bool report_unwritten(Diag *diag, const Output *output)
{
    diag_error(diag, NOWHERE, "cannot write '%s': %s", output->path, strerror(errno));
    return false;
}

/* The first output is replaced last: make takes its date for that of the whole run. */
static bool replace_files(Diag *diag, const Output *outputs, int count)
{
    Pending *pending = NEW_ARRAY(diag->log.arena, Pending, count);
    bool ok = true;
    for (int k = 0; ok && k < count; k++)
        ok = is_stream(outputs[k].path) || prepare(diag->log.arena, &outputs[k], &pending[k]) ||
             report_unwritten(diag, &outputs[k]);
    for (int k = count - 1; k >= 0; k--) {
        if (!pending[k].draft)
            continue;
        if (ok && rename(pending[k].draft, pending[k].target) != 0)
            ok = report_unwritten(diag, &outputs[k]);
        if (!ok)
            unlink(pending[k].draft);
    }
    return ok;
}

bool write_outputs(Diag *diag, const Output *outputs, int count)
{
    for (int k = 0; k < count; k++)
        for (int f = 0; f < diag->called_files.count; f++)
            if (!spares_input(diag, outputs[k].path, diag->called_files.items[f]))
                return false;
    for (int k = 0; k < count; k++) {
        const char *path = outputs[k].path;
        if (is_stream(path) &&
            !write_and_close(is_standard_output(path) ? stdout : fopen(path, "w"), outputs[k].text))
            return report_unwritten(diag, &outputs[k]);
    }
    /* A signal waits, so that it leaves neither a draft nor a new file beside an old one. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    const bool replaced = replace_files(diag, outputs, count);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return replaced;
}
