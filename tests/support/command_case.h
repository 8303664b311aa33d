/* moac as a user calls it. Each case is a shell command, run in a fresh folder that holds a few
 * small specs; $specs is the folder of the project's own. */
#ifndef MOAC_TESTS_SUPPORT_COMMAND_CASE_H
#define MOAC_TESTS_SUPPORT_COMMAND_CASE_H

typedef struct {
    const char *command;
    int status;
    const char *words; /* in what it prints; if empty, it prints nothing */
} Case;

void check_case(const Case *c);

/* Defines a loop test over a table of cases. */
#define CASES(name, list)                                                                          \
    START_TEST(name)                                                                               \
    {                                                                                              \
        check_case(&(list)[_i]);                                                                   \
    }                                                                                              \
    END_TEST

#endif
