/* The state of `moac derive`, and its commands. */
#ifndef MOAC_DERIVE_SESSION_H
#define MOAC_DERIVE_SESSION_H

#include "derive/input.h"
#include "execute/verdicts.h"
#include "planner/candidates.h"

typedef struct {
    Ir *ir;
    Diag *diag; /* an error there marks the command as failed */
    const Options *options;
    const Source *spec;
    Compilation compilation; /* its derivation is the one under way */
    Verdicts *verdicts;
    LIST(int) undo_points; /* how many steps there were before each command that took some */

    Steps listed;
    const Program *listed_for;

    const char *saved_text, *saved_path; /* the schedule as last loaded or saved; no path before */
    bool on_terminal, in_colour;
    bool warned, was_warned; /* of unsaved steps: by this command, and by the one before */
    bool found_bug, done;
} Session;

/* `operands` is the rest of the line, without blanks around it. */
typedef void Action(Session *session, Span operands);

typedef struct {
    const char *name, *operands, *help;
    Action *act;
} SessionCommand;

extern const SessionCommand SESSION_COMMANDS[]; /* ends with a null name */

/* derive.c */
Span take_word(Span *rest); /* empty if there is none */
bool read_count(Span word, int *count);
Rule rule_spelt(Span word); /* RULE_COUNT if none is */
bool was_interrupted(void); /* since the command began */

/* steps.c. The operands of the first are a whole step, and of the second its number. */
Action take_typed_step, take_listed_step;
Action show_program, list_applicable, undo_steps, list_taken, finish_steps, verify_all;

/* files.c */
Action save_schedule, write_output;
extern const char *const OUTPUT_KINDS[]; /* ends with null */

/* help.c */
Action print_session_help;

/* completion.c */
Completer complete_in_session;

#endif
