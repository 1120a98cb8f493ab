/* The ranks of an MPI job. */
#include "cluster.h"

#include <stdlib.h>

/* Returns whether an MPI launcher started this process. MPI takes a good part of a second to start,
 * so a plain run leaves it alone. */
static bool is_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

static int own_rank = 0;
static int rank_count = 1;

int cluster_rank(void)
{
    return own_rank;
}

int cluster_size(void)
{
    return rank_count;
}

#ifdef JSCC_MPI
#include <mpi.h>

bool cluster_join(jscc_error *error)
{
    int provided;
    if (!is_launched())
        return true;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
        return jscc_fail(error, "MPI does not start");
    MPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    return true;
}

void cluster_leave(void)
{
    if (is_launched())
        MPI_Finalize();
}

bool cluster_agree(bool ready, uint64_t identity, jscc_error *error)
{
    if (rank_count == 1)
        return ready;
    uint64_t first = identity;
    MPI_Bcast(&first, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    if (ready && identity != first)
        ready =
            jscc_reject(error, "rank %d has another code or other settings than rank 0", own_rank);
    int failed = ready ? rank_count : own_rank;
    MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    if (failed < rank_count && failed != own_rank)
        *error = (jscc_error){JSCC_BAD_INPUT, ""};
    return failed == rank_count;
}

/* Messages go as bytes, so all ranks need one byte order. They are small enough to be sent without
 * waiting. */
void cluster_send(int rank, const stretch *message)
{
    MPI_Send(message, sizeof *message, MPI_BYTE, rank, 0, MPI_COMM_WORLD);
}

int cluster_receive(bool wait, stretch *message)
{
    MPI_Status status;
    int has_come = wait;
    /* Open MPI's first probe after a pause only fetches what has arrived. */
    for (int probes = 0; !has_come && probes < 2; probes++)
        MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_come, &status);
    if (!has_come)
        return -1;
    MPI_Recv(message, sizeof *message, MPI_BYTE, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &status);
    return status.MPI_SOURCE;
}

void cluster_abort(const jscc_error *error)
{
    fprintf(stderr, "jscc: rank %d: %s\n", own_rank, error->message);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

#else

bool cluster_join(jscc_error *error)
{
    return !is_launched() ||
           jscc_reject(error, "this jscc was built without MPI; run it alone, and "
                              "it uses threads");
}

void cluster_leave(void) {}

bool cluster_agree(bool ready, uint64_t identity, jscc_error *error)
{
    (void)identity;
    (void)error;
    return ready;
}

/* With one rank, nothing calls the rest. */
void cluster_send(int rank, const stretch *message)
{
    (void)rank;
    (void)message;
}

int cluster_receive(bool wait, stretch *message)
{
    (void)wait;
    (void)message;
    return -1;
}

void cluster_abort(const jscc_error *error)
{
    (void)error;
}

#endif
