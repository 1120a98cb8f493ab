/* jscc exit, for a double polar code. */
#ifndef JSCC_APP_B_EXIT_H
#define JSCC_APP_B_EXIT_H

#include "analysis.h"

bool run_b_exit(const arguments *given, const jscc_code *code, jscc_error *error);

#endif
