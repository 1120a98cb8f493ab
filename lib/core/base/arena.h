/* Owns the memory and the objects that something is built from, and releases them together.
 *
 * The first failure is kept, so a constructor can ask for all its parts and check once. It must
 * still check a part before it uses that.
 */
#ifndef JSCC_BASE_ARENA_H
#define JSCC_BASE_ARENA_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

/* A zeroed struct is an empty arena. */
typedef struct {
    struct jscc_arena_entry *latest;
    bool has_failed;
    jscc_error error; /* Pass this to the constructor of an object that the arena will adopt. */
} jscc_arena;

/* Returns memory as jscc_allocate() does, or NULL if this or an earlier request has failed. */
void *jscc_arena_allocate(jscc_arena *arena, size_t count, size_t size);

/* Does the same with less alignment, but touches no page until that is used. */
void *jscc_arena_reserve(jscc_arena *arena, size_t count, size_t size);

/* Takes over an object, and returns it. NULL stands for a constructor that failed. */
void *jscc_arena_adopt(jscc_arena *arena, void *object, void (*destroy)(void *));

/* Returns whether all requests succeeded, and otherwise gives the cause. */
bool jscc_arena_check(const jscc_arena *arena, jscc_error *error);

/* Releases everything, latest first. The arena may itself lie in memory that it owns. */
void jscc_arena_free(jscc_arena *arena);

/* Returns zeroed memory for a struct whose first member is an arena, which then owns the struct. */
void *jscc_arena_create(size_t size, jscc_error *error);

/* Returns such a struct if all its requests succeeded. Otherwise it frees it, and returns NULL. */
void *jscc_arena_finish(jscc_arena *arena, jscc_error *error);

#endif
