/* The KISS and hex readers, whose packets a source model learns and then predicts from. */
#include "target.h"

static void learn(const jscc_logged_packet *packet, const char *fault, void *model)
{
    REQUIRE(!packet != !fault);
    jscc_surprise surprise = {0};
    jscc_packet_context contexts[4];
    if (!packet)
        return;
    const size_t count =
        jscc_source_model_contexts(model, packet->length, packet->time, contexts, 4);
    for (size_t i = 0; i < count; i++)
        REQUIRE(jscc_source_model_predict(model, &contexts[i])->entropy >= 0);
    REQUIRE(jscc_source_model_learn(model, packet->bytes, packet->length, packet->time, &surprise,
                                    NULL));
    REQUIRE(surprise.bits >= -0.01 && surprise.bits <= 8.0 * (double)packet->length);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    jscc_source_model *model = jscc_source_model_create(NULL);
    const bool is_kiss = size > 0 && data[0] == 0xC0;
    jscc_log_reader *reader =
        jscc_log_reader_create(is_kiss ? JSCC_LOG_KISS : JSCC_LOG_HEX, learn, model, NULL);
    jscc_log_reader_write(reader, data, size);
    jscc_log_reader_write(reader, NULL, 0);
    jscc_log_reader_destroy(reader);
    jscc_source_model_destroy(model);

    const char *name = is_kiss ? "input.kiss" : "input.hex";
    jscc_error error;
    REQUIRE(rename(as_file(data, size), name) == 0);
    jscc_packet_log *log = jscc_packet_log_read(name, &error);
    if (!log)
        require_a_cause(&error);
    jscc_packet_log_destroy(log);
    return 0;
}
