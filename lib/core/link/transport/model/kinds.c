/* Sorts packets into kinds, by nearest-neighbour chaining.
 *
 * A packet follows the recent packet that it differs from least. If that is the latest of its kind,
 * and the difference is a usual one, it extends the kind. Otherwise it may be from another sender,
 * or come after a long gap, and only later packets can tell. So the kind branches: a copy gets the
 * packet, the original stays as it is, and whichever is not continued fades away.
 */
#include "link/transport/model/kinds.h"

#include "base/bits.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Distances and costs are rough counts of bits. Two random bytes are 7.6 apart. */
#define UNRELATED_DISTANCE 6.0 /* for each byte */

/* A distance or a cost is unusual beyond this many times the usual one, plus this many bits. */
#define UNUSUAL_FACTOR 2.0
#define UNUSUAL_BITS 16.0

/* A gap of more than one packet must save this many bits, since one counter fits any gap. */
#define GAP_PENALTY 3.0

/* The means of the period and of the interval give their latest value this weight. */
#define SMOOTHING 0.2

enum {
    /* A packet is compared with this many of each kind's latest packets. */
    COMPARED_PACKETS = 8,

    SHORT_GAP = 8,

    /* A history beyond its first packets chooses its forecasters anew after so many packets. */
    CHOOSING_PERIOD = 8
};

static void free_kind(const jscc_kind *kind)
{
    free(kind->history.packets);
    free(kind->history.bytes);
}

void jscc_kinds_free(jscc_kinds *self)
{
    while (self->count > 0)
        free_kind(&self->kinds[--self->count]);
}

/* A kind that is overdue becomes ever less likely, and one that has had few packets is unproven. */
double jscc_kind_probability(const jscc_kinds *self, const jscc_kind *kind)
{
    const double age = (double)(self->packets - kind->heard) + 1;
    const double count = (double)kind->history.count;
    const double lateness = fmax(age / (2 * kind->period), 1);
    return count / (count + 2) / (kind->period * lateness * lateness);
}

jscc_kind *jscc_kinds_add(jscc_kinds *self, size_t length, const jscc_kind *kept, jscc_error *error)
{
    const jscc_kind fresh = {.history = {.length = length,
                                         .packets = malloc(JSCC_HISTORY_PACKETS * length),
                                         .bytes = calloc(length, sizeof(jscc_byte_history))},
                             .number = ++self->stamps,
                             .stamp = self->stamps,
                             .heard = self->packets,
                             .period = COMPARED_PACKETS,
                             .time = NAN,
                             .interval = NAN};
    if (!fresh.history.packets || !fresh.history.bytes) {
        free_kind(&fresh);
        jscc_fail(error, "out of memory for a kind of packets of %zu bytes", length);
        return NULL;
    }
    jscc_kind *place = self->count < JSCC_MAX_PACKET_KINDS ? &self->kinds[self->count++] : NULL;
    if (!place) {
        for (jscc_kind *one = self->kinds; one < self->kinds + self->count; one++)
            if (one != kept &&
                (!place || jscc_kind_probability(self, one) < jscc_kind_probability(self, place)))
                place = one;
        free_kind(place);
    }
    *place = fresh;
    return place;
}

jscc_kind *jscc_kinds_add_copy(jscc_kinds *self, const jscc_kind *original, size_t count,
                               jscc_error *error)
{
    const jscc_history *from = &original->history;
    jscc_kind *copy = jscc_kinds_add(self, from->length, original, error);
    if (!copy)
        return NULL;
    memcpy(copy->history.packets, from->packets, count * from->length);
    memcpy(copy->history.gaps, from->gaps, sizeof from->gaps);
    memcpy(copy->history.bytes, from->bytes, from->length * sizeof *from->bytes);
    copy->history.count = count;
    copy->history.usual_cost = from->usual_cost;
    copy->heard = original->heard;
    copy->period = original->period;
    copy->time = original->time;
    copy->interval = original->interval;
    return copy;
}

/* Each byte that differs costs about 2 bits, and the logarithm of the difference. */
static double distance(const uint8_t *one, const uint8_t *other, size_t length)
{
    int bits = 0;
    for (size_t i = 0; i < length; i++) {
        const unsigned difference = (unsigned)abs((int8_t)(one[i] - other[i]));
        bits += difference > 0 ? 34 - __builtin_clz(difference) : 0;
    }
    return bits;
}

static double step_at(const jscc_history *history, size_t index)
{
    return distance(jscc_history_packet(history, index - 1), jscc_history_packet(history, index),
                    history->length);
}

static bool is_unusual(double value, double usual)
{
    return value > UNUSUAL_FACTOR * usual + UNUSUAL_BITS;
}

/* Finds the packet of a history that another follows best, and returns its distance. That is the
 * latest, unless an earlier one is far closer. */
static double find_predecessor(const jscc_history *history, const uint8_t *packet, size_t *kept)
{
    *kept = history->count;
    const double from_latest =
        distance(jscc_history_packet(history, *kept - 1), packet, history->length);
    double least = from_latest;
    for (size_t back = 1; back < jscc_min(history->count, COMPARED_PACKETS); back++) {
        const size_t index = history->count - 1 - back;
        const double own = distance(jscc_history_packet(history, index), packet, history->length);
        if (own < least && from_latest > 1.6 * own + UNUSUAL_BITS) {
            least = own;
            *kept = index + 1;
        }
    }
    return least;
}

/* Returns the gap that explains a packet best, or 0 if none does. */
static unsigned find_gap(const jscc_history *history, const uint8_t *packet)
{
    unsigned best = 1;
    double least = jscc_forecast_cost(history, packet, 1);
    for (unsigned gap = 2; gap <= JSCC_LONGEST_GAP; gap++) {
        if (gap > SHORT_GAP && !is_unusual(least, history->usual_cost))
            break;
        const double cost = jscc_forecast_cost(history, packet, gap) + GAP_PENALTY * log2(gap);
        best = cost < least ? gap : best;
        least = fmin(cost, least);
    }
    /* The first packets of a kind are too few to say what is usual. */
    return history->count > 2 && is_unusual(least, history->usual_cost) ? 0 : best;
}

jscc_placement jscc_kinds_place(jscc_kinds *self, const uint8_t *packet, size_t length)
{
    jscc_placement best = {0};
    double least = UNRELATED_DISTANCE * (double)length;
    for (jscc_kind *kind = self->kinds; kind < self->kinds + self->count; kind++) {
        if (kind->history.length != length)
            continue;
        size_t kept;
        double own = find_predecessor(&kind->history, packet, &kept);
        /* Of two kinds that fit about as well, the one that is alive should go on. */
        own += (kept < kind->history.count) + log2((double)(self->packets - kind->heard) + 1);
        if (own < least) {
            least = own;
            best = (jscc_placement){.kind = kind, .kept = kept};
        }
    }
    if (!best.kind)
        return best;
    best.branches = best.kept < best.kind->history.count;
    best.gap = best.branches ? 1 : find_gap(&best.kind->history, packet);
    best.branches |= best.gap == 0;
    return best;
}

static void drop_oldest(jscc_history *history, size_t count)
{
    history->count -= count;
    memmove(history->packets, jscc_history_packet(history, count),
            history->count * history->length);
    memmove(history->gaps, history->gaps + count, history->count * sizeof *history->gaps);
    history->gaps[0] = 0;
}

/* A young kind may have begun with packets of other kinds, whose steps were far larger. */
static void drop_strangers(jscc_history *history)
{
    if (history->count < 3 || history->count > COMPARED_PACKETS)
        return;
    const double latest = step_at(history, history->count - 1);
    size_t first = history->count - 2;
    while (first > 0 && !is_unusual(step_at(history, first), latest))
        first--;
    drop_oldest(history, first);
}

static double smoothed(double mean, double value, size_t count)
{
    return isnan(mean) ? value : mean + fmax(SMOOTHING, 1 / (double)count) * (value - mean);
}

static void note_arrival(const jscc_kinds *self, jscc_kind *kind, unsigned gap, double time)
{
    const size_t count = kind->history.count;
    if (gap > 0) {
        kind->period = smoothed(kind->period, (double)(self->packets - kind->heard), count);
        /* One long silence must not make the next gaps look short. */
        const double interval = fmin((time - kind->time) / gap, 2 * kind->interval);
        if (time > kind->time)
            kind->interval = smoothed(kind->interval, interval, count);
    }
    kind->heard = self->packets;
    kind->time = time;
}

jscc_kind *jscc_kinds_append(jscc_kinds *self, jscc_placement place, const uint8_t *packet,
                             size_t length, double time, jscc_error *error)
{
    jscc_kind *kind = !place.kind      ? jscc_kinds_add(self, length, NULL, error)
                      : place.branches ? jscc_kinds_add_copy(self, place.kind, place.kept, error)
                                       : place.kind;
    if (!kind)
        return NULL;
    self->packets++;
    note_arrival(self, kind, place.gap, time);
    jscc_history *history = &kind->history;
    if (history->count == JSCC_HISTORY_PACKETS)
        drop_oldest(history, 1);
    memcpy(history->packets + history->count * length, packet, length);
    history->gaps[history->count++] = (uint16_t)place.gap;
    drop_strangers(history);
    kind->stamp = ++self->stamps;
    kind->unchosen = history->count <= 2 * CHOOSING_PERIOD || place.branches
                         ? 0
                         : (kind->unchosen + 1) % CHOOSING_PERIOD;
    jscc_history_analyse(history, kind->unchosen == 0);
    return kind;
}
