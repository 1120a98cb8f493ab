/* The modes of link format 2, for the rest of the link. jscc/modes.h is their public side. */
#ifndef JSCC_LINK_FRAME_MODES_H
#define JSCC_LINK_FRAME_MODES_H

#include <jscc/modes.h>

enum {
    /* No mode's frame carries more bytes, or fewer. */
    JSCC_MAX_MODE_BYTES = 1200,
    JSCC_MIN_MODE_BYTES = 40
};

/* Returns the mode that a signalling word names, or NULL. */
const jscc_mode *jscc_mode_of_word(unsigned word);

#endif
