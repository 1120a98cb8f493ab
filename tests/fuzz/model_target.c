/* Model files. The checksum is mended, or no change would get past it. */
#include "target.h"

#include "base/checkpoint.h"

static void use(jscc_source_model *model)
{
    const uint8_t packet[16] = {0};
    for (size_t length = 1; length <= sizeof packet; length++) {
        jscc_packet_context contexts[8];
        const size_t count = jscc_source_model_contexts(model, length, 1, contexts, 8);
        for (size_t i = 0; i < count; i++)
            REQUIRE(jscc_source_model_predict(model, &contexts[i])->entropy >= 0);
        REQUIRE(jscc_source_model_learn(model, packet, length, 1, &(jscc_surprise){0}, NULL));
    }
    REQUIRE(jscc_source_model_save(model, "saved", NULL));
    jscc_source_model *again = jscc_source_model_load("saved", NULL);
    REQUIRE(again);
    jscc_source_model_destroy(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = as_file(data, size);
    json_t *json = json_loadb((const char *)data, size, 0, NULL);
    if (json_is_object(json))
        REQUIRE(jscc_json_save_checked(json, path, NULL));
    json_decref(json);
    jscc_error error;
    jscc_source_model *model = jscc_source_model_load(path, &error);
    if (model)
        use(model);
    else
        require_a_cause(&error);
    jscc_source_model_destroy(model);
    return 0;
}
