/* Code, alist and QC files. What opens must carry a frame, and survive saving. */
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    jscc_error error;
    jscc_code *code = jscc_code_open(as_file(data, size), &error);
    if (!code) {
        require_a_cause(&error);
        return 0;
    }
    carry_a_frame(code);
    REQUIRE(jscc_code_save(code, "saved", NULL));
    jscc_code *again = jscc_code_open("saved", NULL);
    REQUIRE(again && strcmp(jscc_code_fingerprint(code), jscc_code_fingerprint(again)) == 0);
    jscc_code_destroy(again);
    jscc_code_destroy(code);
    return 0;
}
