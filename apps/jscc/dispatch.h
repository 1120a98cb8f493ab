/* Shares a simulation's frames among the ranks. */
#ifndef JSCC_APP_DISPATCH_H
#define JSCC_APP_DISPATCH_H

#include "command.h"

typedef struct dispatcher dispatcher;

/* Creates the dispatcher, on rank 0. Destroying it ends the other ranks. */
dispatcher *dispatcher_create(jscc_error *error);
void dispatcher_destroy(dispatcher *self);

/* Does what jscc_simulate() does, with the very same counts. */
bool dispatch_simulation(dispatcher *self, const jscc_code *code, const jscc_simulation *simulation,
                         jscc_counts *counts, jscc_error *error);

/* For the other ranks: carries out orders until dismissed. */
void serve_simulation(const jscc_code *code, const jscc_simulation *simulation);

#endif
