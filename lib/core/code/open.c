/* Opens a code or a protograph from what a user types: a catalogue name, or a file.
 * A file that is no code file holds a protograph or a parity-check matrix, so its code is LDPC. */
#include "ldpc/open.h"
#include "base/error.h"
#include "base/names.h"
#include "base/npy.h"
#include "base/numbers.h"
#include "base/text.h"
#include "code/code_file.h"
#include "code/families.h"
#include "code/rate_adaptive.h"
#include "ldpc/files/import.h"
#include "ldpc/packet_code.h"

#include <jscc/kernel.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* `circulant` is 0 unless the file is a table of shifts. */
static jscc_code *open_file(const char *path, size_t circulant, jscc_error *error)
{
    size_t size = 0;
    char *text = jscc_bytes_read(path, &size, error);
    const bool is_binary = text && jscc_is_npy(text, size);
    const bool ok = is_binary || (text && jscc_text_decode(&text, size, error));
    char name[128];
    jscc_code *code = NULL;
    jscc_name_after(path, name, sizeof name);
    if (ok && !is_binary && !circulant && jscc_text_is_json(text))
        code = jscc_code_parse(text, jscc_all_factories(), error);
    else if (ok)
        code = jscc_ldpc_import(name, text, is_binary ? size : 0, circulant, error);
    if (!code)
        jscc_error_prefix(error, path);
    free(text);
    return code;
}

static jscc_code *open_shifts(const char *path, const char *size, jscc_error *error)
{
    uint64_t circulant;
    if (!jscc_parse_count("the circulant size z", size, &circulant, error))
        return NULL;
    if (circulant >= 1 && circulant <= UINT16_MAX)
        return open_file(path, (size_t)circulant, error);
    jscc_reject(error, "z=%.20s is out of range: 1 to %d", size, UINT16_MAX);
    return NULL;
}

/* Opens "NAME:K,key=value,..." or "FILE:z=N". It cuts `text` up in place. */
static jscc_code *open_spec(char *text, jscc_error *error)
{
    char *arguments = strrchr(text, ':');
    if (arguments)
        *arguments++ = '\0';
    const jscc_factory *factory = jscc_factory_of_entry(text);
    if (!factory && access(text, F_OK) != 0) {
        jscc_reject_unknown_name("code", text, error);
        return NULL;
    }
    if (!arguments) {
        jscc_reject(error, "the code \"%.80s\" needs a length, as in \"%.80s:3200\"", text, text);
        return NULL;
    }
    if (!factory && strncasecmp(arguments, "z=", 2) == 0)
        return open_shifts(text, arguments + 2, error);
    jscc_spec spec = {.name = text};
    if (!jscc_spec_parse_arguments(arguments, &spec, error))
        return NULL;
    return factory ? factory->open(&spec, error) : jscc_ldpc_open(&spec, error);
}

jscc_code *jscc_code_open(const char *name, jscc_error *error)
{
    if (!name || !*name) {
        jscc_reject(error, "no code is named; try \"jc04:3200\"");
        return NULL;
    }
    if (!jscc_kernel_default(error)) /* Otherwise the code gets the blame for a bad JSCC_KERNEL. */
        return NULL;
    if (jscc_is_auto_name(name))
        return jscc_auto_open(name, error);
    if (jscc_is_packet_code_name(name))
        return jscc_packet_code_open_named(name, error);
    if (access(name, F_OK) == 0 && !jscc_is_catalogue_name(name))
        return open_file(name, 0, error);
    const size_t size = strlen(name) + 1;
    char *text = jscc_allocate(size, 1, error);
    if (!text)
        return NULL;
    jscc_code *code = open_spec(memcpy(text, name, size), error);
    free(text);
    return code;
}

static bool check_protograph_name(const char *name, jscc_error *error)
{
    const jscc_factory *factory = jscc_factory_of_entry(name);
    if ((factory && strcmp(factory->family, "ldpc") == 0) || access(name, F_OK) == 0)
        return true;
    if (factory)
        return jscc_reject(
            error,
            "%s is not an LDPC code, so it has no protograph; \"jscc simulate %s:512 -p "
            "0.07 --snr -2:0:0.5\" measures it",
            name, name);
    if (strchr(name, ':') && !strpbrk(name, "/."))
        return jscc_reject(
            error, "\"%.80s\" is a code; a protograph has no length, so leave out \"%.40s\"", name,
            strchr(name, ':'));
    jscc_reject_unknown_name("protograph", name, error);
    return false;
}

jscc_protograph *jscc_protograph_open(const char *name, const char *roles, jscc_error *error)
{
    return check_protograph_name(name, error) ? jscc_ldpc_open_protograph(name, roles, error)
                                              : NULL;
}

jscc_code *jscc_code_lift(const char *name, const char *roles, size_t k,
                          const jscc_lifting_settings *settings, jscc_error *error)
{
    if (!jscc_kernel_default(error) || !check_protograph_name(name, error))
        return NULL;
    return jscc_ldpc_lift_named(name, roles, k, settings, error);
}
