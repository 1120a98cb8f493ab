/* Protographs in every notation. What opens must be saved, and open again as the same. */
#include "target.h"

#include "ldpc/protograph.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = as_file(data, size);
    const char *roles[] = {NULL, "ssptt"};
    for (size_t i = 0; i < JSCC_COUNT(roles); i++) {
        jscc_error error;
        jscc_protograph *first = jscc_protograph_open(path, roles[i], &error);
        if (!first) {
            require_a_cause(&error);
            continue;
        }
        REQUIRE(jscc_protograph_save(first, "saved", NULL));
        jscc_protograph *second = jscc_protograph_open("saved", NULL, NULL);
        REQUIRE(second && strcmp(first->roles, second->roles) == 0 && first->rows == second->rows &&
                memcmp(first->edges, second->edges, first->rows * sizeof *first->edges) == 0);
        jscc_protograph_destroy(second);
        jscc_protograph_destroy(first);
    }
    return 0;
}
