/* The latest packets of one kind, and the trend of each of their bytes. */
#ifndef JSCC_LINK_TRANSPORT_MODEL_HISTORY_H
#define JSCC_LINK_TRANSPORT_MODEL_HISTORY_H

#include <jscc/source_model.h>

enum {
    JSCC_HISTORY_PACKETS = 128,
    JSCC_LONGEST_GAP = 1000,

    /* Each byte has this many forecasts, which the prediction mixes. */
    JSCC_FORECASTS = 2
};

/* How one byte is forecast: as a digit of a number of several bytes, which a filter tracks. */
typedef struct {
    uint8_t window; /* which neighbours belong to the number */
    uint8_t filter;
} jscc_forecaster;

/* A tracking filter's state after one packet. The unit is one step of the byte. */
typedef struct {
    double value; /* modulo 256; the byte is its whole part */
    double slope; /* for each packet */
    double curvature;
} jscc_trend;

typedef struct {
    bool varies;
    jscc_forecaster forecasters[JSCC_FORECASTS]; /* the best first */
    jscc_trend trend;                            /* by the best, after the latest packet */
} jscc_byte_history;

typedef struct {
    size_t length;
    size_t count;
    uint8_t *packets; /* oldest first, with room for JSCC_HISTORY_PACKETS */

    /* How many packets of the kind were sent from the one before to this one, or 0 if unknown. */
    uint16_t gaps[JSCC_HISTORY_PACKETS];

    jscc_byte_history *bytes;
    double usual_cost; /* the mean of jscc_forecast_cost() over the latest packets */
} jscc_history;

static inline const uint8_t *jscc_history_packet(const jscc_history *history, size_t index)
{
    return history->packets + index * history->length;
}

static inline double jscc_extrapolate(jscc_trend trend, double gap)
{
    return trend.value + (trend.slope + trend.curvature * gap / 2) * gap;
}

/* Chooses each byte's forecasters by their errors on the latest packets, and updates the trends.
 * Without `chooses`, it keeps the forecasters of the bytes that already varied. */
void jscc_history_analyse(jscc_history *history, bool chooses);

/* Writes the trend after each of the history's packets. */
void jscc_history_track(const jscc_history *history, size_t byte, jscc_forecaster forecaster,
                        jscc_trend *trends);

/* Returns roughly the bits that a packet takes, if it comes `gap` after the latest one. */
double jscc_forecast_cost(const jscc_history *history, const uint8_t *packet, unsigned gap);

#endif
