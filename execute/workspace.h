/* A temporary folder, and the programs that are started to work in it. No shell is involved. */
#ifndef MOAC_EXECUTE_WORKSPACE_H
#define MOAC_EXECUTE_WORKSPACE_H

#include <signal.h>
#include <sys/types.h>

#include "execute/install.h"

/* While one is open, a signal to stop goes to the running program, and ends moac at the close. */
typedef struct {
    Diag *diag;
    Arena *arena;
    const char *folder;
    sigset_t held, mask_before;
    bool in_groups; /* each program leads a process group, so that a signal reaches its children */
} Workspace;

typedef enum { PROGRAM_SUCCEEDED, PROGRAM_FAILED, PROGRAM_NOT_STARTED } Ending;

bool workspace_open(Workspace *w, Diag *diag);
void workspace_close(Workspace *w);
const char *workspace_path(const Workspace *w, const char *file);

/* The program's output goes to standard error, or if `quiet` nowhere. Reports an error only if it
 * cannot be started. */
Ending workspace_run(const Workspace *w, Words command, bool quiet);

/* A program that runs beside moac. The channel is its standard input and output. */
typedef struct {
    pid_t process;
    int channel;
} Server;

/* False after an error. */
bool workspace_serve(const Workspace *w, Words command, Server *server);

/* Ends its input, and terminates it unless it then ends within that many seconds. */
void server_stop(Server *server, double patience);

/* Adds the words of an environment variable, or of the fallback if it has none. Quotes group. */
void add_words_from(Arena *arena, Words *words, const char *variable, const char *fallback);

#endif
