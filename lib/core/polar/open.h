/* The functions of the double polar family's jscc_factory. */
#ifndef JSCC_POLAR_OPEN_H
#define JSCC_POLAR_OPEN_H

#include "code/factory.h"

bool jscc_polar_catalogue_get(size_t index, jscc_catalogue_entry *entry);
jscc_code *jscc_polar_open(const jscc_spec *spec, jscc_error *error);
jscc_code *jscc_polar_load(const jscc_code *common, json_t *stored, jscc_error *error);

#endif
