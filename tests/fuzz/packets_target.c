/* The packet receiver with a model, on a stream that the input pieces together. */
#include "pieces.h"

static const uint8_t sent[] = "a packet";

static void check(const jscc_received_packet *packet, const jscc_burst *burst, void *context)
{
    (void)context;
    require_finite(burst);
    REQUIRE(!packet->bytes ||
            (packet->length == sizeof sent && memcmp(packet->bytes, sent, sizeof sent) == 0));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static pieces own;
    script input = {data, size};
    const uint32_t choice = next_number(&input, 1);
    jscc_packet_receiver_settings settings = jscc_packet_receiver_defaults();
    settings.samples_per_symbol = JSCC_MIN_SAMPLES_PER_SYMBOL + choice / 64.0;
    settings.symbol_rate = choice % 2 ? 1200 : 9600;
    settings.model = jscc_source_model_create(NULL);
    settings.on_packet = check;
    jscc_packet_receiver *receiver = jscc_packet_receiver_create(&settings, NULL);
    jscc_packet_sender *sender = jscc_packet_sender_create(
        (jscc_packet_mode)(choice % JSCC_PACKET_MODES), settings.samples_per_symbol, 1, NULL);
    REQUIRE(sender && receiver);
    own.burst_samples = jscc_packet_sender_samples(sender, sizeof sent);
    REQUIRE(own.burst_samples <= MOST_SAMPLES &&
            jscc_packet_sender_run(sender, sent, sizeof sent, (float *)own.burst, NULL));
    jscc_packet_sender_destroy(sender);

    for (int piece = 0; piece < MOST_PIECES && input.size > 0; piece++) {
        const size_t length = make_piece(&own, &input);
        REQUIRE(jscc_packet_receiver_write(receiver, (float *)own.piece, length, NULL));
    }
    REQUIRE(jscc_packet_receiver_end(receiver, NULL));
    jscc_packet_receiver_destroy(receiver);
    jscc_source_model_destroy(settings.model);
    return 0;
}
