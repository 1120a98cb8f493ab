/* Finds the Eb/N0 at which nine packets in ten arrive, by a weighted up-down staircase (Kaernbach,
 * 1991): the level falls by one step after each packet that arrives, and rises by nine after each
 * loss. Eb is all the energy on the air, over the packets' own bits. */
#include "packet_threshold.h"

#include "base/arena.h"
#include "base/bits.h"

#include <math.h>
#include <string.h>

/* The step in dB after a loss: until the first two losses have found the level, and after them. */
#define COARSE_STEP 1.8
#define FINE_STEP 0.27

/* The staircase begins this many dB above the Shannon limit, and at least at this Es/N0. */
#define FIRST_MARGIN_DB 4.0
#define FIRST_SNR_DB (-11.5)

enum {
    SAMPLES_PER_SYMBOL = 2,

    /* The receiver finishes a burst in the silence after it, which has at least so many samples. A
     * short and weak burst takes longer, so it is filled up to the length of such a packet. */
    GAP = 256,
    ROBUST_BYTES = 56,
    NORMAL_BYTES = 20
};

static void count_packet(const jscc_received_packet *packet, const jscc_burst *burst, void *arrived)
{
    (void)burst;
    *(size_t *)arrived += packet->bytes != NULL;
}

static void destroy_model(void *model)
{
    jscc_source_model_destroy(model);
}

static void destroy_sender(void *sender)
{
    jscc_packet_sender_destroy(sender);
}

static void destroy_receiver(void *receiver)
{
    jscc_packet_receiver_destroy(receiver);
}

static void destroy_channel(void *channel)
{
    jscc_channel_destroy(channel);
}

typedef struct {
    jscc_packet_sender *sender;
    jscc_channel *channel;
    jscc_packet_receiver *receiver;
    size_t least_bytes;
    float *samples;
    uint64_t position;
    size_t arrived;
} simulated_link;

static void open_link(simulated_link *link, const packet_threshold *setup, jscc_arena *arena)
{
    jscc_error *error = &arena->error;
    jscc_packet_receiver_settings settings = jscc_packet_receiver_defaults();
    settings.on_packet = count_packet;
    settings.context = &link->arrived;
    if (setup->model)
        settings.model =
            jscc_arena_adopt(arena, jscc_source_model_copy(setup->model, error), destroy_model);
    const jscc_channel_settings noise = {"awgn", JSCC_COMPLEX, 1};
    link->channel = jscc_arena_adopt(arena, jscc_channel_create(&noise, error), destroy_channel);
    link->receiver =
        jscc_arena_adopt(arena, jscc_packet_receiver_create(&settings, error), destroy_receiver);
    link->sender = jscc_arena_adopt(
        arena, jscc_packet_sender_create(setup->mode, SAMPLES_PER_SYMBOL, 1, error),
        destroy_sender);
    link->least_bytes = setup->mode == JSCC_PACKET_ROBUST ? ROBUST_BYTES : NORMAL_BYTES;
    if (link->sender)
        link->samples = jscc_arena_allocate(
            arena, jscc_packet_sender_samples(link->sender, JSCC_MAX_PACKET_BYTES) + GAP,
            2 * sizeof(float));
}

/* The noise keeps its level, as it does in a radio, and the signal changes. */
static bool send(simulated_link *link, const jscc_logged_packet *packet, double snr_db,
                 jscc_error *error)
{
    const size_t count = jscc_packet_sender_samples(link->sender, packet->length);
    const double energy = SAMPLES_PER_SYMBOL * jscc_packet_sender_power(link->sender);
    const float gain = (float)sqrt(pow(10, snr_db / 10) / energy);
    const size_t total =
        jscc_max(count, jscc_packet_sender_samples(link->sender, link->least_bytes)) + GAP;
    if (!jscc_packet_sender_run(link->sender, packet->bytes, packet->length, link->samples, error))
        return false;
    for (size_t i = 0; i < 2 * total; i++)
        link->samples[i] = i < 2 * count ? gain * link->samples[i] : 0;
    jscc_channel_run(link->channel, link->position, 0.5, link->samples, total, link->samples, NULL);
    link->position += total;
    return jscc_packet_receiver_write(link->receiver, link->samples, total, error);
}

static bool climb(simulated_link *link, const jscc_logged_packet *packets, size_t count,
                  packet_threshold *result, jscc_error *error)
{
    double bits = 0;
    double symbols = 0;
    for (size_t i = 0; i < count; i++) {
        bits += 8 * (double)packets[i].length;
        symbols += (double)jscc_packet_symbols(result->mode, packets[i].length);
    }
    const double needed =
        (result->model ? result->surprise * (double)count : bits) + 32.0 * (double)count;
    double snr_db =
        fmax(10 * log10((exp2(2 * needed / symbols) - 1) / 2) + FIRST_MARGIN_DB, FIRST_SNR_DB);
    double sum = 0;
    for (size_t i = 0, losses = 0; i < count; i++) {
        const size_t before = link->arrived;
        if (!send(link, &packets[i], snr_db, error))
            return false;
        const bool is_lost = link->arrived == before;
        const bool is_settled = losses >= 2;
        sum += is_settled ? snr_db : 0;
        result->sent += is_settled;
        result->lost += is_settled && is_lost;
        losses += is_lost;
        snr_db += (is_settled ? FINE_STEP : COARSE_STEP / (double)(losses + !losses)) *
                  (is_lost ? 1 : -1 / 9.0);
    }
    result->eb_n0_db = sum / (double)result->sent + 10 * log10(symbols / bits);
    return true;
}

bool measure_packet_threshold(const jscc_logged_packet *packets, size_t count,
                              packet_threshold *result, jscc_error *error)
{
    jscc_arena arena = {0};
    simulated_link link = {0};
    open_link(&link, result, &arena);
    const bool ok = jscc_arena_check(&arena, error) && climb(&link, packets, count, result, error);
    jscc_arena_free(&arena);
    return ok;
}
