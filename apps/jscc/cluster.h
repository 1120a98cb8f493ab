/* The ranks of an MPI job. Outside one, and in a build without MPI, there is only rank 0. */
#ifndef JSCC_APP_CLUSTER_H
#define JSCC_APP_CLUSTER_H

#include "command.h"

/* A stretch of frames: an order from rank 0, and then the answer to it. */
typedef struct {
    uint64_t point; /* counts the points, so that a late answer can be told from a current one */
    uint64_t first;
    uint64_t frames; /* 0 dismisses the rank */
    double snr_db;
    jscc_counts counts;
    double seconds;
} stretch;

bool cluster_join(jscc_error *error);
void cluster_leave(void);
int cluster_rank(void);
int cluster_size(void);

/* Returns whether every rank is `ready`, with the same `identity`. Only one of them is left with an
 * error that has a message. */
bool cluster_agree(bool ready, uint64_t identity, jscc_error *error);

void cluster_send(int rank, const stretch *message);

/* Returns the sender's rank; -1 if nothing has come, unless it is to `wait`. */
int cluster_receive(bool wait, stretch *message);

/* Ends the whole job, for a rank that cannot go on. */
void cluster_abort(const jscc_error *error);

#endif
