/* Code files, matrices and tables of shifts. What opens must carry a frame, and survive saving. */
#include "target.h"

static void try_code(const char *name)
{
    jscc_error error;
    jscc_code *code = jscc_code_open(name, &error);
    if (!code) {
        require_a_cause(&error);
        return;
    }
    carry_a_frame(code);
    REQUIRE(jscc_code_save(code, "saved", NULL));
    jscc_code *again = jscc_code_open("saved", NULL);
    REQUIRE(again && strcmp(jscc_code_fingerprint(code), jscc_code_fingerprint(again)) == 0);
    jscc_code_destroy(again);
    jscc_code_destroy(code);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = as_file(data, size);
    try_code(path);
    char with_circulant[32];
    snprintf(with_circulant, sizeof with_circulant, "%s:z=7", path);
    try_code(with_circulant);
    return 0;
}
