/* The decoder of any family: checks its settings, and hands over. */
#include "base/bits.h"
#include "base/error.h"
#include "base/fast_math.h"
#include "base/numbers.h"
#include "code/family.h"

#include <string.h>

jscc_decoder_settings jscc_decoder_defaults(void)
{
    return (jscc_decoder_settings){.p = JSCC_P_AUTO, .algorithm = "auto"};
}

static bool check_genie(const jscc_decoder *decoder, jscc_error *error)
{
    return decoder->settings.genie || strcmp(decoder->settings.algorithm, "genie") != 0 ||
           jscc_reject(error, "the genie decoder must be told what the encoder did, which only a "
                              "simulation can; use bp");
}

static bool check_list_size(const jscc_decoder *decoder, const jscc_decoder_settings *asked,
                            jscc_error *error)
{
    return !asked->list_size || decoder->settings.list_size ||
           jscc_reject(error, "a list size is for the list decoder of a polar code, and not for %s",
                       decoder->settings.algorithm);
}

jscc_decoder *jscc_decoder_create(const jscc_code *code, const jscc_decoder_settings *settings,
                                  jscc_error *error)
{
    jscc_isa isa;
    if (!jscc_check_fixed(code, error) || !jscc_isa_select(settings->kernel, &isa, error))
        return NULL;
    jscc_decoder_settings own = *settings;
    own.algorithm = own.algorithm ? own.algorithm : "auto";
    jscc_decoder *decoder = code->family->create_decoder(code, &own, isa, error);
    if (!decoder)
        return NULL;
    decoder->settings.kernel = jscc_isa_name(isa);
    decoder->settings.genie = settings->genie;
    if (check_genie(decoder, error) && check_list_size(decoder, settings, error) &&
        jscc_decoder_set_p(decoder, settings->p, error) &&
        jscc_decoder_set_max_iterations(decoder, settings->max_iterations, error))
        return decoder;
    jscc_decoder_destroy(decoder);
    return NULL;
}

void jscc_decoder_destroy(jscc_decoder *decoder)
{
    if (decoder)
        decoder->code->family->destroy_decoder(decoder);
}

/* To an 8-bit decoder a known bit is only very likely. Returns whether all had been kept. */
static bool restore_known_bits(const float *restrict priors, size_t count, uint8_t *restrict bits)
{
    uint8_t changed = 0;
    for (size_t i = 0; i < count; i++) {
        const uint8_t bit =
            (bits[i] | (priors[i] >= JSCC_KNOWN_LLR)) & !(priors[i] <= -JSCC_KNOWN_LLR);
        changed |= bit ^ bits[i];
        bits[i] = bit;
    }
    return !changed;
}

jscc_decode_result jscc_decoder_run(jscc_decoder *decoder, const float *llrs, const float *priors,
                                    uint8_t *bits)
{
    const jscc_code *code = decoder->code;
    jscc_decode_result result = code->family->decode(decoder, llrs, priors, bits);
    if (priors && !restore_known_bits(priors, code->k, bits))
        result.checks_hold = false;
    result.p = (double)jscc_bits_weight(bits, code->k) / (double)code->k;
    return result;
}

void jscc_decoder_llrs(jscc_decoder *decoder, float *llrs)
{
    decoder->code->family->posteriors(decoder, llrs);
}

void jscc_decoder_extrinsics(jscc_decoder *decoder, const float *priors, float *llrs)
{
    jscc_decoder_llrs(decoder, llrs);
    const float usual = jscc_prior(jscc_decoder_p(decoder));
    const float steps = decoder->prior_steps;
    for (size_t i = 0; i < decoder->code->k; i++) {
        const float prior = priors ? priors[i] : usual;
        const float limited = jscc_clamp(prior, decoder->largest_prior);
        const float held = steps > 0 ? rintf(limited * steps) / steps : limited;
        llrs[i] = fabsf(prior) >= JSCC_KNOWN_LLR ? 0 : llrs[i] - held;
    }
}

bool jscc_decoder_set_p(jscc_decoder *decoder, double p, jscc_error *error)
{
    if (p != JSCC_P_AUTO && !jscc_check_p(p, error))
        return false;
    decoder->settings.p = p;
    return true;
}

bool jscc_decoder_set_max_iterations(jscc_decoder *decoder, int max_iterations, jscc_error *error)
{
    const int limit = max_iterations ? max_iterations : decoder->default_iterations;
    if (!jscc_check_iterations(limit, error))
        return false;
    decoder->settings.max_iterations = limit;
    return true;
}

jscc_decoder_settings jscc_decoder_get_settings(const jscc_decoder *decoder)
{
    return decoder->settings;
}

bool jscc_parse_p(const char *text, double *p, jscc_error *error)
{
    *p = JSCC_P_AUTO;
    if (strcmp(text, "auto") == 0)
        return true;
    if (!jscc_parse_real("p", text, p, error))
        return jscc_reject(error, "p must be a number or \"auto\", not \"%.80s\"", text);
    return jscc_check_p(*p, error);
}
