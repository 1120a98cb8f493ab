/* Sorts packets into kinds, each of which is a chain of packets that resemble the one before. */
#ifndef JSCC_LINK_TRANSPORT_MODEL_KINDS_H
#define JSCC_LINK_TRANSPORT_MODEL_KINDS_H

#include "link/transport/model/history.h"

typedef struct {
    jscc_history history;
    uint64_t number;
    uint64_t heard;    /* the count of all packets when its latest came */
    uint64_t stamp;    /* changes whenever its history does */
    double period;     /* the mean growth of that count from one of its packets to the next */
    double time;       /* of its latest packet, or NaN */
    double interval;   /* the mean time from one of its packets to the next, or NaN */
    unsigned unchosen; /* its packets since its forecasters were chosen */
} jscc_kind;

/* A zeroed struct has no kinds. */
typedef struct {
    jscc_kind kinds[JSCC_MAX_PACKET_KINDS];
    size_t count;
    uint64_t packets;
    uint64_t stamps;
} jscc_kinds;

/* Where a packet belongs. */
typedef struct {
    jscc_kind *kind; /* NULL if it resembles no packet */
    size_t kept;     /* the packets of that kind's history that come before it */
    unsigned gap;    /* 0 if unknown */
    bool branches;   /* It begins a new kind with a copy of those packets. */
} jscc_placement;

/* Adds a kind with an empty history, in place of the least likely one if need be, but never in
 * place of `kept`. Returns NULL for want of memory. */
jscc_kind *jscc_kinds_add(jscc_kinds *self, size_t length, const jscc_kind *kept,
                          jscc_error *error);

/* Adds a copy of the first `count` packets of a kind, which may be another model's. */
jscc_kind *jscc_kinds_add_copy(jscc_kinds *self, const jscc_kind *original, size_t count,
                               jscc_error *error);

void jscc_kinds_free(jscc_kinds *self);

/* Returns roughly the probability that the next packet is of a kind. */
double jscc_kind_probability(const jscc_kinds *self, const jscc_kind *kind);

jscc_placement jscc_kinds_place(jscc_kinds *self, const uint8_t *packet, size_t length);

/* Adds a packet where it belongs. Returns its kind, or NULL for want of memory. */
jscc_kind *jscc_kinds_append(jscc_kinds *self, jscc_placement place, const uint8_t *packet,
                             size_t length, double time, jscc_error *error);

#endif
