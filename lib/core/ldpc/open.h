/* Opens LDPC codes and protographs by name: a catalogue entry, or else a protograph file. */
#ifndef JSCC_LDPC_OPEN_H
#define JSCC_LDPC_OPEN_H

#include "code/spec.h"

#include <jscc/protograph.h>

/* This is the `open` of the family's jscc_factory. */
jscc_code *jscc_ldpc_open(const jscc_spec *spec, jscc_error *error);

/* These do the work of jscc_protograph_open() and jscc_code_lift(), for a name that exists. */
jscc_protograph *jscc_ldpc_open_protograph(const char *name, const char *roles, jscc_error *error);
jscc_code *jscc_ldpc_lift_named(const char *name, const char *roles, size_t k,
                                const jscc_lifting_settings *settings, jscc_error *error);

#endif
