/* The table of the modes of link format 3. docs/link-format.md has the same. */
#include "link/packet_modes.h"

#include "base/names.h"

static const jscc_packet_mode_row modes[JSCC_PACKET_MODES] = {
    {"robust", {1, 512, {128, 128}, 32, 1056}, 0.03},
    {"normal", {2, 112, {32, 32}, 32, 304}, 0.03},
    {"fast", {3, 64, {16, 16}, 16, 304}, 0.06}};

const jscc_packet_mode_row *jscc_packet_mode_at(jscc_packet_mode mode)
{
    return &modes[mode];
}

const char *jscc_packet_mode_name(jscc_packet_mode mode)
{
    return (size_t)mode < JSCC_PACKET_MODES ? modes[mode].name : NULL;
}

bool jscc_packet_mode_parse(const char *name, jscc_packet_mode *mode, jscc_error *error)
{
    size_t index;
    const char *names[JSCC_PACKET_MODES];
    for (size_t i = 0; i < JSCC_PACKET_MODES; i++)
        names[i] = modes[i].name;
    if (!jscc_name_find("packet mode", name, names, JSCC_PACKET_MODES, &index, error))
        return false;
    *mode = (jscc_packet_mode)index;
    return true;
}

size_t jscc_packet_symbols(jscc_packet_mode mode, size_t length)
{
    return jscc_packet_mode_name(mode) ? jscc_packet_burst_symbols(&modes[mode].burst, length) : 0;
}
