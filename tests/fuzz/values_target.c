/* Files of bits and of LLRs, in whichever format their content shows. */
#include "target.h"

#include "frame_reader.h"

#include "base/bits.h"

enum {
    FRAME_VALUES = 100,
    BATCH = 3
};

static void read_all(const char *path, value_kind kind)
{
    const reader_settings settings = {path, kind, FORMAT_AUTO, FRAME_VALUES, BATCH, true};
    frame_reader reader;
    jscc_error error;
    bool ok = frame_reader_open(&reader, &settings, &error);
    const bool has_parsed_bits = ok && kind == BITS && raw_item_bytes(reader.settings.format) == 0;
    while (ok && (ok = frame_reader_next(&reader, &error)) && reader.count > 0) {
        const size_t values = reader.count * FRAME_VALUES;
        REQUIRE(reader.count <= BATCH);
        REQUIRE(!has_parsed_bits || jscc_bits_first_invalid(reader.frames, values) == values);
    }
    if (!ok)
        require_a_cause(&error);
    frame_reader_close(&reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = as_file(data, size);
    read_all(path, BITS);
    read_all(path, LLRS);
    return 0;
}
