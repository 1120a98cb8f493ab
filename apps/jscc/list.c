/* jscc list: the catalogue. */
#include "command.h"

static bool run(const arguments *given, jscc_error *error)
{
    jscc_catalogue_entry entry;
    if (given->json) {
        json_t *codes = json_array();
        for (size_t i = 0; jscc_catalogue_get(i, &entry); i++)
            json_array_append_new(codes, json_pack("{ss ss sf ss}", "name", entry.name, "family",
                                                   entry.family, "design_p", entry.design_p,
                                                   "summary", entry.summary));
        return print_json(given, json_pack("{so}", "codes", codes), error);
    }
    printf("%-11s %-7s %s\n", "name", "family", "design p");
    for (size_t i = 0; jscc_catalogue_get(i, &entry); i++)
        printf("%-11s %-7s %-9g %s\n", entry.name, entry.family, entry.design_p, entry.summary);
    puts("\nFor files and messages, use auto:12800 or auto:3200; \"jscc info auto\" shows the "
         "rates.");
    return true;
}

const command list_command = {.name = "list", .summary = "List the catalogue's codes", .run = run};
