/* The double polar family's table of functions. */
#ifndef JSCC_POLAR_FAMILY_H
#define JSCC_POLAR_FAMILY_H

#include "polar/code.h"

extern const jscc_family jscc_polar_family;

#endif
