/* Turns packets into bursts. */
#include "base/error.h"
#include "link/burst/pulse_shaper.h"
#include "link/packet_modes.h"
#include "link/transport/model/model.h"

struct jscc_packet_sender {
    jscc_arena arena;
    jscc_packet_mode mode;
    const jscc_packet_description *burst;
    jscc_packet_codec *codec;
    jscc_pulse_shaper shaper;
    uint8_t *bits;
    float *known;
    float *scrambler;
};

jscc_packet_sender *jscc_packet_sender_create(jscc_packet_mode mode, double samples_per_symbol,
                                              double peak, jscc_error *error)
{
    const bool is_valid =
        (jscc_packet_mode_name(mode) || jscc_reject(error, "there is no packet mode %d", mode)) &&
        jscc_check_samples_per_symbol(samples_per_symbol, error);
    jscc_packet_sender *self = is_valid ? jscc_arena_create(sizeof *self, error) : NULL;
    if (!self)
        return NULL;
    jscc_arena *arena = &self->arena;
    self->mode = mode;
    self->burst = &jscc_packet_mode_at(mode)->burst;
    const size_t longest = jscc_packet_burst_spacing(self->burst, JSCC_MAX_PACKET_BYTES);
    self->codec = jscc_packet_codec_create(arena);
    self->shaper = jscc_pulse_shaper_for(longest, samples_per_symbol, peak, arena);
    self->bits = jscc_arena_allocate(arena, longest, 1);
    self->known = jscc_arena_allocate(arena, longest, sizeof(float));
    self->scrambler = jscc_arena_allocate(arena, longest, sizeof(float));
    return jscc_arena_finish(arena, error);
}

void jscc_packet_sender_destroy(jscc_packet_sender *sender)
{
    jscc_arena_free((jscc_arena *)sender);
}

size_t jscc_packet_sender_samples(const jscc_packet_sender *sender, size_t length)
{
    return jscc_pulse_shaper_samples(&sender->shaper,
                                     jscc_packet_burst_spacing(sender->burst, length));
}

double jscc_packet_sender_power(const jscc_packet_sender *sender)
{
    return sender->shaper.power;
}

bool jscc_packet_sender_load(jscc_packet_sender *sender, const uint8_t *bytes, size_t length,
                             jscc_error *error)
{
    if (!jscc_check_packet_length(length, error) ||
        !jscc_packet_codec_encode(sender->codec, jscc_packet_shape_of(sender->mode, length), bytes,
                                  sender->bits, error))
        return false;
    const size_t symbols = jscc_packet_burst_symbols(sender->burst, length);
    jscc_packet_burst_fill(sender->burst, length, sender->known, sender->scrambler);
    for (size_t i = 0, bit = 0; i < symbols; i++)
        sender->shaper.symbols[i] =
            sender->scrambler[i] == 0 ? sender->known[i]
                                      : sender->scrambler[i] * (sender->bits[bit++] ? 1.0F : -1.0F);
    jscc_pulse_shaper_end_burst(&sender->shaper, symbols,
                                jscc_packet_burst_spacing(sender->burst, length));
    return true;
}

void jscc_packet_sender_read(const jscc_packet_sender *sender, size_t first, size_t count,
                             float *samples)
{
    jscc_pulse_shaper_read(&sender->shaper, first, count, samples);
}

bool jscc_packet_sender_run(jscc_packet_sender *sender, const uint8_t *bytes, size_t length,
                            float *samples, jscc_error *error)
{
    if (!jscc_packet_sender_load(sender, bytes, length, error))
        return false;
    jscc_packet_sender_read(sender, 0, jscc_packet_sender_samples(sender, length), samples);
    return true;
}
