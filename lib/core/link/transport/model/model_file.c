/* Model files, which hold the latest packets of each kind. docs/formats.md has the format. */
#include "base/checkpoint.h"
#include "base/error.h"
#include "base/text.h"
#include "link/transport/model/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FILE_FORMAT "jscc-model"
#define FILE_VERSION 1

/* A byte frequency is stored as a whole number of these parts. */
#define FREQUENCY_PARTS 1e9

static json_t *store_kind(const jscc_kinds *kinds, const jscc_kind *kind)
{
    const jscc_history *history = &kind->history;
    json_t *packets = json_array();
    for (size_t index = 0; index < history->count; index++) {
        char text[2 * JSCC_MAX_PACKET_BYTES + 1];
        for (size_t byte = 0; byte < history->length; byte++) {
            text[2 * byte] = "0123456789abcdef"[jscc_history_packet(history, index)[byte] >> 4];
            text[2 * byte + 1] = "0123456789abcdef"[jscc_history_packet(history, index)[byte] & 15];
        }
        if (json_array_append_new(packets, json_pack("[i s%]", (int)history->gaps[index], text,
                                                     2 * history->length)) != 0) {
            json_decref(packets);
            return NULL;
        }
    }
    return json_pack("{sI sf so}", "age", (json_int_t)(kinds->packets - kind->heard), "period",
                     kind->period, "packets", packets);
}

bool jscc_source_model_save(const jscc_source_model *model, const char *path, jscc_error *error)
{
    json_t *frequencies = json_array();
    json_t *kinds = json_array();
    int failed = 0;
    for (size_t value = 0; value < 256; value++)
        failed |= json_array_append_new(
            frequencies, json_integer(llround(FREQUENCY_PARTS * model->frequencies[value])));
    for (size_t i = 0; i < model->kinds.count; i++)
        failed |= json_array_append_new(kinds, store_kind(&model->kinds, &model->kinds.kinds[i]));
    json_t *json = json_pack("{ss si sI so so}", "format", FILE_FORMAT, "version", FILE_VERSION,
                             "packets", (json_int_t)model->kinds.packets, "byte_frequencies",
                             frequencies, "kinds", kinds);
    const bool ok = json && !failed ? jscc_json_save_checked(json, path, error)
                                    : jscc_fail(error, "out of memory");
    json_decref(json);
    return ok;
}

static bool read_packet(json_t *entry, jscc_history *history)
{
    int gap;
    const char *text;
    if (json_unpack(entry, "[i s !]", &gap, &text) != 0 || gap < 0 || gap > JSCC_LONGEST_GAP ||
        strlen(text) != 2 * history->length || text[strspn(text, "0123456789abcdef")])
        return false;
    for (size_t byte = 0; byte < history->length; byte++) {
        const char digits[3] = {text[2 * byte], text[2 * byte + 1]};
        history->packets[history->count * history->length + byte] =
            (uint8_t)strtoul(digits, NULL, 16);
    }
    history->gaps[history->count++] = (uint16_t)gap;
    return true;
}

static bool read_kind(json_t *json, jscc_kinds *kinds, jscc_error *error)
{
    const size_t number = kinds->count + 1;
    json_t *packets = json_object_get(json, "packets");
    const json_int_t age = json_integer_value(json_object_get(json, "age"));
    const double period = json_number_value(json_object_get(json, "period"));
    const size_t length = json_string_length(json_array_get(json_array_get(packets, 0), 1)) / 2;
    if (length < 1 || length > JSCC_MAX_PACKET_BYTES || !(period >= 1 && period < 1e18) ||
        age < 0 || (uint64_t)age > kinds->packets ||
        json_array_size(packets) > JSCC_HISTORY_PACKETS)
        return jscc_reject(error, "kind %zu has a value that is out of range", number);
    jscc_kind *kind = jscc_kinds_add(kinds, length, NULL, error);
    if (!kind)
        return false;
    kind->heard = kinds->packets - (uint64_t)age;
    kind->period = period;
    for (size_t index = 0; index < json_array_size(packets); index++)
        if (!read_packet(json_array_get(packets, index), &kind->history))
            return jscc_reject(error, "packet %zu of kind %zu is not a gap and %zu bytes in hex",
                               index + 1, number, length);
    jscc_history_analyse(&kind->history, true);
    return true;
}

static bool read_frequencies(const json_t *list, float frequencies[256], jscc_error *error)
{
    double total = 0;
    for (size_t value = 0; value < 256; value++) {
        const double share = json_number_value(json_array_get(list, value)) / FREQUENCY_PARTS;
        total += share > 0 && share <= 1 ? frequencies[value] = (float)fmax(share, 1e-9) : NAN;
    }
    return fabs(total - 1) < 0.01 || jscc_reject(error, "its byte frequencies do not add up to 1");
}

static bool read_model(json_t *json, jscc_source_model *model, jscc_error *error)
{
    const char *format = json_string_value(json_object_get(json, "format"));
    const json_int_t version = json_integer_value(json_object_get(json, "version"));
    if (!format || strcmp(format, FILE_FORMAT) != 0)
        return jscc_reject(error, "it is not a model file: \"format\" is not \"%s\"", FILE_FORMAT);
    if (version > FILE_VERSION)
        return jscc_reject(error,
                           "the model file has version %lld, and this release reads up to %d",
                           (long long)version, FILE_VERSION);
    if (version < 1 || !jscc_json_checksum_holds(json))
        return jscc_reject(error, "the model file is damaged: its checksum is wrong");
    const json_t *kinds = json_object_get(json, "kinds");
    const json_int_t packets = json_integer_value(json_object_get(json, "packets"));
    if (!json_is_array(kinds) || json_array_size(kinds) > JSCC_MAX_PACKET_KINDS || packets < 0)
        return jscc_reject(error, "it must have a list of at most %d kinds", JSCC_MAX_PACKET_KINDS);
    model->kinds.packets = (uint64_t)packets;
    for (size_t i = 0; i < json_array_size(kinds); i++)
        if (!read_kind(json_array_get(kinds, i), &model->kinds, error))
            return false;
    return read_frequencies(json_object_get(json, "byte_frequencies"), model->frequencies, error);
}

jscc_source_model *jscc_source_model_load(const char *path, jscc_error *error)
{
    char *text = jscc_text_read(path, error);
    json_t *json = text ? jscc_text_parse_json(text, error) : NULL;
    if (text && !json)
        jscc_error_prefix(error, "it is not a model file, or a damaged one");
    jscc_source_model *model = json ? jscc_source_model_create(error) : NULL;
    if (!model || !read_model(json, model, error)) {
        jscc_error_prefix(error, path);
        jscc_source_model_destroy(model);
        model = NULL;
    }
    json_decref(json);
    free(text);
    return model;
}
