/* Removes the receiver's DC offset. */
#ifndef JSCC_LINK_BURST_FRONT_END_DC_H
#define JSCC_LINK_BURST_FRONT_END_DC_H

#include "link/burst/front_end/segment.h"

/* Subtracts one constant from all samples that have a weight. It is the segment's mean, in which
 * each stretch counts by one over its variance, so that a loud stretch cannot spoil a quiet one. */
void jscc_remove_dc(jscc_segment *segment);

#endif
