#include "execute/workspace.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

bool workspace_open(Workspace *w, Diag *diag)
{
    static const int held[] = {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    const char *parent = getenv("TMPDIR");
    if (!parent || parent[0] == '\0')
        parent = "/tmp";
    /* A compiler, which uses TMPDIR too, would take such a path for an option. */
    if (strchr("-@", parent[0])) {
        parent = arena_printf(diag->log.arena, "./%s", parent);
        setenv("TMPDIR", parent, 1);
    }
    char *folder = arena_printf(diag->log.arena, "%s/moac-XXXXXX", parent);
    if (!mkdtemp(folder)) {
        diag_error(diag, NOWHERE, "cannot make a folder in '%s': %s", parent, strerror(errno));
        return false;
    }
    *w = (Workspace){.diag = diag, .arena = diag->log.arena, .folder = folder};
    /* If it were inherited as ignored, no child's status could be had. */
    signal(SIGCHLD, SIG_DFL);
    sigemptyset(&w->held);
    for (int k = 0; k < COUNT_OF(held); k++)
        sigaddset(&w->held, held[k]);
    sigprocmask(SIG_BLOCK, &w->held, &w->mask_before);
    return true;
}

void workspace_close(Workspace *w)
{
    DIR *folder = opendir(w->folder);
    if (folder) {
        for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
            unlinkat(dirfd(folder), entry->d_name, 0);
        closedir(folder);
    }
    rmdir(w->folder);
    sigprocmask(SIG_SETMASK, &w->mask_before, NULL);
}

const char *workspace_path(const Workspace *w, const char *file)
{
    return arena_printf(w->arena, "%s/%s", w->folder, file);
}

/* Without a channel, which is then -1, the program has no input. */
static bool start(const Workspace *w, Words command, bool quiet, int channel, pid_t *child)
{
    char **argv = NEW_ARRAY(w->arena, char *, command.count + 1);
    memcpy(argv, command.items, (size_t)command.count * sizeof *argv);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (channel < 0)
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    else
        posix_spawn_file_actions_adddup2(&actions, channel, STDIN_FILENO);
    if (quiet)
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, channel < 0 ? STDERR_FILENO : channel,
                                     STDOUT_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &w->mask_before);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK | (w->in_groups ? POSIX_SPAWN_SETPGROUP : 0));
    int error = posix_spawnp(child, argv[0], &actions, &attributes, argv, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        diag_error(w->diag, NOWHERE, "cannot start '%s': %s", argv[0], strerror(error));
    return error == 0;
}

static bool wait_for_success(const Workspace *w, pid_t child)
{
    int status = 0, stop = 0;
    pid_t ended = 0;
    while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
        int received = SIGCHLD;
        sigwait(&w->held, &received);
        if (received != SIGCHLD) {
            stop = received;
            kill(w->in_groups ? -child : child, stop);
        }
    }
    if (stop)
        raise(stop);
    return ended == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

Ending workspace_run(const Workspace *w, Words command, bool quiet)
{
    pid_t child = 0;
    if (!start(w, command, quiet, -1, &child))
        return PROGRAM_NOT_STARTED;
    return wait_for_success(w, child) ? PROGRAM_SUCCEEDED : PROGRAM_FAILED;
}

/* In a group of its own, it does not get the terminal's interrupt, and so can end in order. */
bool workspace_serve(const Workspace *w, Words command, Server *server)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        diag_error(w->diag, NOWHERE, "cannot start '%s': %s", command.items[0], strerror(errno));
        return false;
    }
    Workspace grouped = *w;
    grouped.in_groups = true;
    pid_t child = 0;
    const bool started = start(&grouped, command, false, ends[1], &child);
    close(ends[1]);
    if (started)
        *server = (Server){child, ends[0]};
    else
        close(ends[0]);
    return started;
}

static bool ends_within(pid_t child, double seconds)
{
    enum { CHECKS_A_SECOND = 200 };
    for (int k = 0; waitpid(child, NULL, WNOHANG) == 0; k++) {
        if (k > seconds * CHECKS_A_SECOND)
            return false;
        nanosleep(&(struct timespec){.tv_nsec = 1000000000 / CHECKS_A_SECOND}, NULL);
    }
    return true;
}

void server_stop(Server *server, double patience)
{
    enum { SECONDS_TO_TERMINATE = 10 };
    if (server->process == 0)
        return;
    shutdown(server->channel, SHUT_WR);
    if (!ends_within(server->process, patience)) {
        kill(-server->process, SIGTERM);
        if (!ends_within(server->process, SECONDS_TO_TERMINATE)) {
            kill(-server->process, SIGKILL);
            waitpid(server->process, NULL, 0);
        }
    }
    close(server->channel);
    *server = (Server){0};
}

void add_words_from(Arena *arena, Words *words, const char *variable, const char *fallback)
{
    static const char spaces[] = " \t\n";
    const char *text = getenv(variable);
    if (!text || text[strspn(text, spaces)] == '\0')
        text = fallback;
    for (text += strspn(text, spaces); *text; text += strspn(text, spaces)) {
        Text word = text_new(arena);
        for (char quote = '\0'; *text && (quote || !strchr(spaces, *text)); text++) {
            if (*text == quote)
                quote = '\0';
            else if (!quote && strchr("'\"", *text))
                quote = *text;
            else
                text_printf(&word, "%c", *text);
        }
        PUSH(arena, *words, word.chars);
    }
}
