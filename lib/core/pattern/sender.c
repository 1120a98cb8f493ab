/* Modulates a test pattern's frames, as bursts of a code or as packets. */
#include "base/error.h"
#include "pattern/frames.h"

#include <math.h>
#include <stdlib.h>
#include <volk/volk.h>

struct jscc_pattern_sender {
    jscc_pattern *pattern;
    jscc_burst_sender *bursts; /* One of these two is NULL. */
    jscc_packet_sender *packets;
    float amplitude;
};

/* The packet sender opens a length's code when that is first used, which may fail. */
static bool create_modulator(jscc_pattern_sender *self, double samples_per_symbol, double peak,
                             jscc_error *error)
{
    const jscc_pattern *pattern = self->pattern;
    if (pattern->info.code) {
        self->bursts =
            jscc_burst_sender_create(pattern->info.code, samples_per_symbol, peak, error);
        return self->bursts;
    }
    self->packets =
        jscc_packet_sender_create(pattern->settings.packet_mode, samples_per_symbol, peak, error);
    return self->packets &&
           jscc_packet_sender_load(self->packets, pattern->bytes, pattern->byte_count, error);
}

jscc_pattern_sender *jscc_pattern_sender_create(jscc_pattern *pattern, double samples_per_symbol,
                                                double peak, jscc_error *error)
{
    jscc_pattern_sender *self = jscc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->pattern = pattern;
    if (create_modulator(self, samples_per_symbol, peak, error))
        return self;
    jscc_pattern_sender_destroy(self);
    return NULL;
}

void jscc_pattern_sender_destroy(jscc_pattern_sender *sender)
{
    if (!sender)
        return;
    jscc_burst_sender_destroy(sender->bursts);
    jscc_packet_sender_destroy(sender->packets);
    free(sender);
}

size_t jscc_pattern_sender_samples(const jscc_pattern_sender *sender)
{
    return sender->bursts
               ? jscc_burst_sender_samples(sender->bursts)
               : jscc_packet_sender_samples(sender->packets, sender->pattern->byte_count);
}

double jscc_pattern_sender_power(const jscc_pattern_sender *sender)
{
    return sender->bursts ? jscc_burst_sender_power(sender->bursts)
                          : jscc_packet_sender_power(sender->packets);
}

void jscc_pattern_sender_load(jscc_pattern_sender *sender, uint64_t frame, double attenuation_db)
{
    jscc_pattern *pattern = sender->pattern;
    sender->amplitude = (float)pow(10, -attenuation_db / 20);
    jscc_pattern_make(pattern, frame, pattern->sweep_word);
    if (sender->bursts)
        jscc_burst_sender_load(sender->bursts, pattern->channel);
    else
        jscc_packet_sender_load(sender->packets, pattern->bytes, pattern->byte_count, NULL);
}

void jscc_pattern_sender_read(const jscc_pattern_sender *sender, size_t first, size_t count,
                              float *samples)
{
    if (sender->bursts)
        jscc_burst_sender_read(sender->bursts, first, count, samples);
    else
        jscc_packet_sender_read(sender->packets, first, count, samples);
    volk_32f_s32f_multiply_32f(samples, samples, sender->amplitude, (unsigned)(2 * count));
}
