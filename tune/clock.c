#include "tune/clock.h"

#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { DEFAULT_SECONDS = 60, MILLISECONDS_BETWEEN_INTERRUPTS = 1000 };

static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};

/* A signal handler takes no argument. */
static struct timespec start;
static sigset_t noted;
static volatile sig_atomic_t count, latest, first_milliseconds, again;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(now.tv_sec - start.tv_sec) + 1e-9 * (double)(now.tv_nsec - start.tv_nsec);
}

static void note(int number)
{
    const int milliseconds = (int)((long long)(1000 * clock_seconds()) % 2000000000);
    if (count++ == 0)
        first_milliseconds = milliseconds;
    if (milliseconds - first_milliseconds > MILLISECONDS_BETWEEN_INTERRUPTS)
        again = true;
    latest = number;
}

void clock_start(void)
{
    clock_gettime(CLOCK_MONOTONIC, &start);
    sigemptyset(&noted);
    for (int k = 0; k < COUNT_OF(SIGNALS); k++) {
        struct sigaction before;
        sigaction(SIGNALS[k], NULL, &before);
        if (SIGNALS[k] == SIGHUP && before.sa_handler == SIG_IGN) /* under nohup */
            continue;
        sigaddset(&noted, SIGNALS[k]);
        sigaction(SIGNALS[k], &(struct sigaction){.sa_handler = note, .sa_flags = SA_RESTART},
                  NULL);
    }
}

bool read_budget(Diag *diag, const char *text, double *seconds)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}};
    *seconds = DEFAULT_SECONDS;
    if (!text)
        return true;
    const size_t digits = strspn(text, "0123456789.");
    char *end = NULL;
    const double count = strtod(text, &end);
    for (int k = 0; k < COUNT_OF(units); k++)
        if (end == text + digits && count > 0 && isfinite(count) && !strcmp(end, units[k].name)) {
            *seconds = count * units[k].seconds;
            return true;
        }
    diag_error(diag, NOWHERE, "-budget takes a time above 0, such as 30, 30s, 5m or 1h, not '%s'",
               text);
    return false;
}

void progress(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fprintf(stderr, "[%5.1f s] ", clock_seconds());
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
}

bool is_interrupted(void)
{
    sigset_t before, pending;
    sigprocmask(SIG_UNBLOCK, &noted, &before);
    sigprocmask(SIG_SETMASK, &before, NULL);
    sigpending(&pending);
    return count > 0 || sigismember(&pending, SIGQUIT);
}

bool is_interrupted_again(void)
{
    return again;
}

int interrupt_count(void)
{
    return count;
}

void end_by_interrupt(void)
{
    signal(latest, SIG_DFL);
    raise(latest);
}
