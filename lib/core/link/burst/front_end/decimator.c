/* A cascade of half-band decimators. */
#include "link/burst/front_end/decimator.h"

#include "link/burst/arithmetic.h"

#include <string.h>
#include <volk/volk.h>

enum {
    /* The filter reaches this many input samples to each side. VOLK is fastest on whole blocks of
     * taps, so zeros follow them. */
    REACH = 29,
    TAPS = 64
};

typedef struct {
    size_t count;
    float complex samples[JSCC_DECIMATOR_CHUNK + 3 * TAPS];
} stage;

struct jscc_decimator {
    _Alignas(64) float taps[TAPS];
    size_t count;
    stage stages[];
};

static void begin_stream(jscc_decimator *self)
{
    for (stage *own = self->stages; own < self->stages + self->count; own++) {
        own->count = REACH;
        memset(own->samples, 0, REACH * sizeof *own->samples);
    }
}

jscc_decimator *jscc_decimator_create(size_t stages, jscc_arena *arena)
{
    jscc_decimator *self = jscc_arena_allocate(arena, 1, sizeof *self + stages * sizeof(stage));
    if (!self)
        return NULL;
    self->count = stages;
    for (int i = -REACH; i <= REACH; i++)
        self->taps[i + REACH] = (float)jscc_low_pass(i, 0.25, REACH + 1);
    begin_stream(self);
    return self;
}

float complex *jscc_decimator_input(jscc_decimator *self)
{
    return self->stages[0].samples + self->stages[0].count;
}

static size_t run(jscc_decimator *self, size_t count, bool ends, float complex *out)
{
    for (stage *own = self->stages; own < self->stages + self->count; own++) {
        const bool is_last = own + 1 == self->stages + self->count;
        float complex *to = is_last ? out : own[1].samples + own[1].count;
        own->count += count;
        if (ends) {
            memset(own->samples + own->count, 0, REACH * sizeof *own->samples);
            own->count += REACH;
        }
        for (count = 0; 2 * (count + REACH) < own->count; count++)
            volk_32fc_32f_dot_prod_32fc(to + count, own->samples + 2 * count, self->taps, TAPS);
        own->count -= 2 * count;
        memmove(own->samples, own->samples + 2 * count, own->count * sizeof *own->samples);
    }
    return count;
}

size_t jscc_decimator_run(jscc_decimator *self, size_t count, float complex *out)
{
    return run(self, count, false, out);
}

size_t jscc_decimator_flush(jscc_decimator *self, float complex *out)
{
    const size_t count = run(self, 0, true, out);
    begin_stream(self);
    return count;
}
