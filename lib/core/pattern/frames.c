/* The three kinds of test frame: a Bernoulli source with a named code, random bytes in a mode of
 * link format 2, and random packets. */
#include "pattern/frames.h"

#include "base/bits.h"
#include "base/error.h"
#include "link/frame/matcher.h"
#include "link/frame/signalling.h"
#include "link/packet_modes.h"
#include "sim/counts.h"
#include "sim/sweep.h"

#include <jscc/channel.h>
#include <string.h>

enum {
    PACKET_ITERATIONS = 100
};

static void destroy_code(void *code)
{
    jscc_code_destroy(code);
}

static void destroy_source(void *source)
{
    jscc_source_destroy(source);
}

static void destroy_encoder(void *encoder)
{
    jscc_encoder_destroy(encoder);
}

static void destroy_decoder(void *decoder)
{
    jscc_decoder_destroy(decoder);
}

static jscc_packet_shape shape_of(const jscc_pattern *self)
{
    return jscc_packet_shape_of(self->settings.packet_mode, self->settings.packet_bytes);
}

static bool check_settings(const jscc_pattern_settings *settings, jscc_error *error)
{
    const size_t length = settings->packet_bytes;
    if (length && (length < JSCC_MIN_PATTERN_BYTES || length > JSCC_MAX_PACKET_BYTES))
        return jscc_reject(error, "a test packet has %d to %d bytes, not %zu",
                           JSCC_MIN_PATTERN_BYTES, JSCC_MAX_PACKET_BYTES, length);
    if (length && !jscc_packet_mode_name(settings->packet_mode))
        return jscc_reject(error, "there is no packet mode %d", settings->packet_mode);
    if (!length && !settings->mode && !settings->code)
        return jscc_reject(error, "a test pattern needs a code, a mode or a packet length");
    return jscc_check_sweep(&settings->sweep, error);
}

static void set_up_packets(jscc_pattern *self)
{
    self->settings.mode = NULL;
    self->byte_count = self->settings.packet_bytes;
    self->info = (jscc_pattern_info){.p = 0.5,
                                     .k = 8 * self->byte_count,
                                     .n = jscc_packet_frame_bits(shape_of(self)),
                                     .copies = 1};
    self->packet_codec = jscc_packet_codec_create(&self->arena);
}

static void set_up_code(jscc_pattern *self, const jscc_decoder_settings *decoder)
{
    jscc_arena *arena = &self->arena;
    const jscc_mode *mode = self->settings.mode;
    const jscc_code *code =
        mode ? jscc_arena_adopt(arena, jscc_code_open(mode->code, &arena->error), destroy_code)
             : jscc_code_fixed(self->settings.code);
    if (!code)
        return;
    self->signalling_bits = JSCC_MODE_WORD_BITS;
    self->info =
        (jscc_pattern_info){code, self->settings.p, jscc_code_k(code), jscc_code_n(code), 1};
    if (self->info.p == JSCC_P_DESIGN)
        self->info.p = jscc_code_design_p(code);
    if (mode) {
        self->byte_count = mode->bytes;
        self->info.p = (double)mode->weight / (double)mode->k;
        self->info.copies = mode->copies;
    }
    self->encoder =
        jscc_arena_adopt(arena, jscc_encoder_create(code, &arena->error), destroy_encoder);
    if (!decoder || !self->encoder)
        return;
    jscc_decoder_settings own = *decoder;
    own.p = own.p == JSCC_P_AUTO ? own.p : self->info.p;
    self->decoder =
        jscc_arena_adopt(arena, jscc_decoder_create(code, &own, &arena->error), destroy_decoder);
}

/* The packet codec opens a length's code when that is first used, which may fail. */
static bool open_packet_code(jscc_pattern *self, jscc_error *error)
{
    jscc_packet_decoding frame = {.llrs = self->llrs, .packet = self->bytes};
    return jscc_packet_codec_encode(self->packet_codec, shape_of(self), self->bytes, self->channel,
                                    error) &&
           jscc_packet_codec_decode(self->packet_codec, shape_of(self), &frame, error);
}

jscc_pattern *jscc_pattern_create(const jscc_pattern_settings *settings,
                                  const jscc_decoder_settings *decoder, jscc_error *error)
{
    jscc_pattern *self =
        check_settings(settings, error) ? jscc_arena_create(sizeof *self, error) : NULL;
    if (!self)
        return NULL;
    jscc_arena *arena = &self->arena;
    self->settings = *settings;
    self->sweep_word = jscc_sweep_to_word(&settings->sweep);
    if (settings->packet_bytes)
        set_up_packets(self);
    else
        set_up_code(self, decoder);
    if (arena->has_failed)
        return jscc_arena_finish(arena, error);
    const size_t drawn = self->byte_count ? 8 * self->byte_count : self->info.k;
    const double p = self->byte_count ? 0.5 : self->info.p;
    self->source = jscc_arena_adopt(
        arena, jscc_source_create(drawn, p, settings->seed, &arena->error), destroy_source);
    self->drawn = jscc_arena_allocate(arena, drawn, 1);
    self->bytes = jscc_arena_allocate(arena, self->byte_count + 1, 1);
    self->bits = jscc_arena_allocate(arena, self->info.k, 1);
    self->channel = jscc_arena_allocate(arena, self->signalling_bits + self->info.n, 1);
    self->decoded = jscc_arena_allocate(arena, self->info.k, 1);
    self->llrs = jscc_arena_allocate(arena, 2 * self->info.n, sizeof(float));
    if (!arena->has_failed && self->packet_codec)
        arena->has_failed = !open_packet_code(self, &arena->error);
    return jscc_arena_finish(arena, error);
}

void jscc_pattern_destroy(jscc_pattern *pattern)
{
    jscc_arena_free((jscc_arena *)pattern);
}

jscc_pattern_info jscc_pattern_get_info(const jscc_pattern *pattern)
{
    return pattern->info;
}

static void pack(const uint8_t *bits, size_t byte_count, uint8_t *bytes)
{
    for (size_t i = 0; i < 8 * byte_count; i++)
        bytes[i / 8] = (uint8_t)(bytes[i / 8] << 1 | bits[i]);
}

static void unpack(const uint8_t *bytes, size_t byte_count, uint8_t *bits)
{
    for (size_t i = 0; i < 8 * byte_count; i++)
        bits[i] = bytes[i / 8] >> (7 - i % 8) & 1;
}

/* The sweep's bit is a packet's last bit. In any other frame it is in the signalling field. */
void jscc_pattern_make(jscc_pattern *self, uint64_t frame, uint64_t sweep_word)
{
    const bool sweep_bit = sweep_word & jscc_sweep_bit_of(frame);
    const jscc_mode *mode = self->settings.mode;
    jscc_source_frame(self->source, frame, mode ? self->drawn : self->bits);
    if (self->packet_codec) {
        self->bits[self->info.k - 1] = sweep_bit;
        pack(self->bits, self->byte_count, self->bytes);
        jscc_packet_codec_encode(self->packet_codec, shape_of(self), self->bytes, self->channel,
                                 NULL);
        return;
    }
    if (mode) {
        pack(self->drawn, self->byte_count, self->bytes);
        jscc_match(mode, self->bytes, self->bits);
    }
    if (sweep_bit)
        jscc_signalling_write(JSCC_FIRST_SWEEP_WORD + frame % JSCC_SWEEP_WORDS, self->channel);
    else
        jscc_pattern_word_write(frame, self->channel);
    jscc_encoder_run(self->encoder, self->bits, self->channel + self->signalling_bits, NULL);
}

void jscc_pattern_take_packet(jscc_pattern *self, const uint8_t *bytes)
{
    unpack(bytes, self->byte_count, self->decoded);
}

jscc_decode_result jscc_pattern_decode(jscc_pattern *self, const float *llrs)
{
    if (self->decoder)
        return jscc_decoder_run(self->decoder, llrs, NULL, self->decoded);
    jscc_packet_decoding frame = {
        .llrs = llrs, .max_iterations = PACKET_ITERATIONS, .packet = self->bytes};
    jscc_packet_codec_decode(self->packet_codec, shape_of(self), &frame, NULL);
    jscc_pattern_take_packet(self, self->bytes);
    return (jscc_decode_result){frame.good, frame.iterations, self->info.p};
}

bool jscc_pattern_find(jscc_pattern *self, uint64_t first, uint64_t stride, uint64_t count,
                       uint64_t *frame)
{
    const jscc_mode *mode = self->settings.mode;
    if (!mode)
        return jscc_source_find(self->source, self->decoded, first, stride, count, frame);
    if (!jscc_dematch(mode, self->decoded, self->bytes))
        return false;
    unpack(self->bytes, self->byte_count, self->drawn);
    return jscc_source_find(self->source, self->drawn, first, stride, count, frame);
}

/* A packet whose CRC fails is an error even if its own bits are right. */
void jscc_pattern_count(const jscc_pattern *self, const jscc_decode_result *result,
                        jscc_counts *counts)
{
    const size_t errors = jscc_bits_distance(self->bits, self->decoded, self->info.k);
    jscc_counts_add(counts, self->info.k, errors, result);
    counts->frame_errors += self->packet_codec && errors == 0 && !result->checks_hold;
}

void jscc_pattern_count_raw(const jscc_pattern *self, const float *llrs, jscc_point *point)
{
    point->raw_bits += self->info.n;
    point->raw_errors +=
        jscc_count_raw_errors(self->channel + self->signalling_bits, llrs, self->info.n);
}

static void send_copy(jscc_pattern *self, const jscc_channel *channel, uint64_t burst,
                      double variance, float *llrs)
{
    const size_t n = self->info.n;
    jscc_bpsk_modulate(JSCC_REAL, self->channel + self->signalling_bits, n, llrs);
    jscc_channel_run(channel, burst * n, variance, llrs, n, llrs, NULL);
    jscc_bpsk_demodulate(JSCC_REAL, llrs, NULL, n, 1, variance, llrs);
}

bool jscc_pattern_simulate(jscc_pattern *pattern, jscc_point *point, uint64_t frames,
                           jscc_error *error)
{
    if (!pattern->decoder && !pattern->packet_codec)
        return jscc_reject(error, "this pattern has no decoder settings, so it is only sent");
    double variance;
    const jscc_channel_settings awgn = {"awgn", JSCC_REAL, pattern->settings.seed};
    jscc_channel *channel = jscc_noise_variance(point->snr_db, 1, &variance, error)
                                ? jscc_channel_create(&awgn, error)
                                : NULL;
    if (!channel)
        return false;
    const jscc_pattern_info *info = &pattern->info;
    float *sum = pattern->llrs;
    float *llrs = sum + info->n;
    for (uint64_t i = 0; i < frames; i++) {
        const uint64_t frame = point->counts.frames;
        jscc_pattern_make(pattern, frame, 0);
        memset(sum, 0, info->n * sizeof *sum);
        for (unsigned copy = 0; copy < info->copies; copy++) {
            send_copy(pattern, channel, frame * info->copies + copy, variance, llrs);
            jscc_pattern_count_raw(pattern, llrs, point);
            for (size_t bit = 0; bit < info->n; bit++)
                sum[bit] += llrs[bit];
        }
        const jscc_decode_result result = jscc_pattern_decode(pattern, sum);
        jscc_pattern_count(pattern, &result, &point->counts);
    }
    jscc_channel_destroy(channel);
    return true;
}
