/* Lists the modes that one code gives, and opens their codes. */
#include "link/frame/mode_table.h"

#include "base/error.h"
#include "code/rate_adaptive.h"
#include "code/shared_priors.h"
#include "link/frame/format2.h"

#include <stdlib.h>
#include <string.h>

static void add_mode(jscc_mode_table *self, jscc_frame_mode mode, const jscc_code *code)
{
    mode.code = code;
    mode.frame_bits = JSCC_MODE_WORD_BITS + jscc_code_n(code);
    mode.takes_priors = mode.format == 1 && !jscc_code_shares_priors(code);
    self->modes[mode.word] = mode;
}

/* Returns a code of the catalogue, which is opened only once. The first code goes by
 * `first_name` here, whatever its own name is. */
static const jscc_code *open_code(jscc_mode_table *self, const char *name, const char *first_name,
                                  jscc_error *error)
{
    for (size_t i = 0; i < self->code_count; i++)
        if (strcmp(i == 0 ? first_name : jscc_code_name(self->codes[i]), name) == 0)
            return self->codes[i];
    const jscc_code *code = jscc_code_open(name, error);
    if (code)
        self->codes[self->code_count++] = code;
    return code;
}

static bool add_format2(jscc_mode_table *self, const jscc_code *adaptive, jscc_error *error)
{
    const char *first_name = jscc_code_name(jscc_code_fixed(adaptive));
    const jscc_mode *rate;
    for (size_t i = 0; (rate = jscc_mode_get(i)); i++) {
        if (rate->k != jscc_code_k(adaptive))
            continue;
        const jscc_code *code = open_code(self, rate->code, first_name, error);
        if (!code)
            return false;
        const jscc_frame_mode mode = {.format = 2,
                                      .word = rate->word,
                                      .payload_bytes = jscc_format2_payload_bytes(rate),
                                      .weight = rate->weight,
                                      .rate = rate};
        add_mode(self, mode, code);
    }
    return true;
}

/* A fixed code has the modes of "auto:K" if it has the fingerprint of that one's fixed code. */
static bool add_format2_by_fingerprint(jscc_mode_table *self, jscc_error *error)
{
    const jscc_code *code = self->codes[0];
    const char *name = jscc_auto_name_of(jscc_code_k(code));
    if (!name)
        return true;
    jscc_code *adaptive = jscc_auto_open(name, error);
    const bool ok = adaptive && (strcmp(jscc_code_fingerprint(jscc_code_fixed(adaptive)),
                                        jscc_code_fingerprint(code)) != 0 ||
                                 add_format2(self, adaptive, error));
    jscc_code_destroy(adaptive);
    return ok;
}

static bool fill(jscc_mode_table *self, const jscc_code *code, double p, jscc_error *error)
{
    const jscc_code *fixed = jscc_code_fixed(code);
    self->codes[self->code_count++] = fixed;
    if (!jscc_format1_layout_init(&self->format1, fixed, p, error))
        return false;
    for (unsigned word = 0; word < JSCC_FORMAT1_MODES; word++)
        add_mode(self, jscc_format1_mode(&self->format1, word), fixed);
    return jscc_code_is_auto(code) ? add_format2(self, code, error)
                                   : add_format2_by_fingerprint(self, error);
}

jscc_mode_table *jscc_mode_table_create(const jscc_code *code, double p, jscc_error *error)
{
    jscc_mode_table *self = jscc_allocate(1, sizeof *self, error);
    if (self && fill(self, code, p, error))
        return self;
    jscc_mode_table_destroy(self);
    return NULL;
}

void jscc_mode_table_destroy(jscc_mode_table *table)
{
    if (!table)
        return;
    for (size_t i = 1; i < table->code_count; i++)
        jscc_code_destroy((jscc_code *)table->codes[i]);
    jscc_format1_layout_free(&table->format1);
    free(table);
}
