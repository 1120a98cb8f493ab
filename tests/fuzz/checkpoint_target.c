/* Checkpoints of every kind, under the commands that wrote those in tests/frozen. The checksum is
 * mended, or no change would get past it. */
#include "target.h"

#include "base/checkpoint.h"

static void resume(const command *chosen, const char *words)
{
    char text[256];
    arguments given;
    jscc_error error;
    snprintf(text, sizeof text, "jscc %s --checkpoint input --threads 1", words);
    REQUIRE(parse_words(chosen, text, &given, NULL));
    if (!chosen->run(&given, &error))
        require_a_cause(&error);
}

static const command *search_named(const char *name)
{
    const command *const *member = search_command.members;
    while (strcmp((*member)->name, name) != 0)
        member++;
    return *member;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* The code's file opens far sooner than its name. */
    static jscc_code *code;
    if (!code) {
        code = jscc_code_open("ar4ja:64", NULL);
        REQUIRE(code && jscc_code_save(code, "code", NULL));
    }
    json_t *json = json_loadb((const char *)data, size, 0, NULL);
    jscc_checkpoint mended = {.path = as_file(data, size), .kind = ""};
    json_t *state;
    if (json_unpack(json, "{ss so so}", "kind", &mended.kind, "settings", &mended.settings, "state",
                    &state) == 0)
        REQUIRE(jscc_checkpoint_save(&mended, json_incref(state), NULL));
    if (strcmp(mended.kind, "search") == 0)
        resume(
            search_named("search anneal"),
            "--columns ssptt -p 0.04 --population 4 --generations 20 --finalists 1 --skip-density");
    else if (strcmp(mended.kind, "refinement") == 0)
        resume(&refine_command, "code --rounds 1 -o refined");
    else
        resume(&simulate_command, "code -p 0.04 --snr -4:-3:1 --frames 50");
    json_decref(json);
    return 0;
}
