/* The modes that one code gives, with their codes open. Threads may share the table. */
#ifndef JSCC_LINK_FRAME_MODE_TABLE_H
#define JSCC_LINK_FRAME_MODE_TABLE_H

#include "link/frame/format1.h"

enum {
    /* The modes of one frame length use at most this many codes. */
    JSCC_MOST_CODES = 8
};

typedef struct {
    jscc_frame_mode modes[JSCC_MODE_WORDS]; /* by signalling word; `code` is NULL in a free row */
    jscc_format1_layout format1;

    /* The first code is the caller's, and serves link format 1. The table owns the others. */
    const jscc_code *codes[JSCC_MOST_CODES];
    size_t code_count;
} jscc_mode_table;

jscc_mode_table *jscc_mode_table_create(const jscc_code *code, double p, jscc_error *error);
void jscc_mode_table_destroy(jscc_mode_table *table);

#endif
