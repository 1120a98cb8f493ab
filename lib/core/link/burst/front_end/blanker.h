/* A noise blanker for impulses of a few samples. */
#ifndef JSCC_LINK_BURST_FRONT_END_BLANKER_H
#define JSCC_LINK_BURST_FRONT_END_BLANKER_H

#include "link/burst/front_end/segment.h"

/* Sets the samples that are far louder than their neighbours to zero, and their weights too. The
 * segment's powers must be up to date, and stay so. */
void jscc_blank_impulses(jscc_segment *segment);

#endif
