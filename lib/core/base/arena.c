/* An arena, as a list of objects with their destructors. */
#include "base/arena.h"

#include "base/error.h"

#include <stdlib.h>

typedef struct jscc_arena_entry {
    struct jscc_arena_entry *earlier;
    void *object;
    void (*destroy)(void *);
} entry;

void *jscc_arena_allocate(jscc_arena *arena, size_t count, size_t size)
{
    if (arena->has_failed)
        return NULL;
    return jscc_arena_adopt(arena, jscc_allocate(count, size, &arena->error), free);
}

void *jscc_arena_reserve(jscc_arena *arena, size_t count, size_t size)
{
    if (arena->has_failed)
        return NULL;
    void *memory = calloc(count, size);
    if (!memory)
        jscc_fail(&arena->error, "out of memory for %zu items of %zu bytes", count, size);
    return jscc_arena_adopt(arena, memory, free);
}

void *jscc_arena_adopt(jscc_arena *arena, void *object, void (*destroy)(void *))
{
    entry *own = object ? jscc_allocate(1, sizeof *own, &arena->error) : NULL;
    if (!own) {
        if (object)
            destroy(object);
        arena->has_failed = true;
        return NULL;
    }
    *own = (entry){arena->latest, object, destroy};
    arena->latest = own;
    return object;
}

bool jscc_arena_check(const jscc_arena *arena, jscc_error *error)
{
    if (arena->has_failed && error)
        *error = arena->error;
    return !arena->has_failed;
}

void jscc_arena_free(jscc_arena *arena)
{
    entry *next = arena ? arena->latest : NULL;
    if (arena)
        *arena = (jscc_arena){0};
    while (next) {
        entry *own = next;
        next = own->earlier;
        own->destroy(own->object);
        free(own);
    }
}

void *jscc_arena_create(size_t size, jscc_error *error)
{
    jscc_arena arena = {0};
    jscc_arena *first_member = jscc_arena_allocate(&arena, 1, size);
    if (jscc_arena_check(&arena, error))
        *first_member = arena;
    return first_member;
}

void *jscc_arena_finish(jscc_arena *arena, jscc_error *error)
{
    if (jscc_arena_check(arena, error))
        return arena;
    jscc_arena_free(arena);
    return NULL;
}
