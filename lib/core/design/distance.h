/* A quick test of the typical minimum distance ratio, for searches. */
#ifndef JSCC_DESIGN_DISTANCE_H
#define JSCC_DESIGN_DISTANCE_H

#include <jscc/distance.h>

/* False if the ratio is certainly below `ratio`, or absent. True is very likely, but not proven. */
bool jscc_distance_may_reach(const jscc_protograph *protograph, double ratio);

#endif
