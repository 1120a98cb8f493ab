/* Predicts each byte of a kind's next packet, as a mixture of simple distributions. */
#ifndef JSCC_LINK_TRANSPORT_MODEL_MIXTURE_H
#define JSCC_LINK_TRANSPORT_MODEL_MIXTURE_H

#include "link/transport/model/history.h"

enum {
    JSCC_SPREADS = 6,
    JSCC_CENTRE_STEPS = 16
};

/* Laplace distributions over a byte's values, which wrap around. They differ in their spread, and
 * in where their centre lies within the value 0. Each is stored twice, end to end. */
typedef struct {
    float probabilities[JSCC_SPREADS][JSCC_CENTRE_STEPS][2 * 256];
} jscc_laplace_table;

void jscc_laplace_table_fill(jscc_laplace_table *table);

/* Writes a distribution for each byte of the packet that comes `gap` after the history's latest, or
 * with a gap of 0 long after it. `frequencies` are those of all bytes in the stream. */
void jscc_predict_bytes(const jscc_history *history, unsigned gap, const jscc_laplace_table *table,
                        const float frequencies[256], float (*probabilities)[256]);

#endif
