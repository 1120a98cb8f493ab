/* Lets a long command wind up on Ctrl-C. */
#include "command.h"

#include <signal.h>

static volatile sig_atomic_t was_asked;

static void note_request(int signal)
{
    (void)signal;
    was_asked = true;
}

void catch_interrupts(void)
{
    const struct sigaction action = {.sa_handler = note_request,
                                     .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool is_interrupted(void)
{
    return was_asked;
}
