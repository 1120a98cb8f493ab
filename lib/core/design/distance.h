/* A quick test of the typical minimum distance ratio, for searches. */
#ifndef JSCC_DESIGN_DISTANCE_H
#define JSCC_DESIGN_DISTANCE_H

#include <jscc/distance.h>

/* Returns false if the ratio is certainly below `ratio`, or absent. If it returns true, the
 * protograph very likely reaches it. */
bool jscc_distance_may_reach(const jscc_protograph *protograph, double ratio);

#endif
