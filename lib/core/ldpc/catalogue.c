/* The protographs of the papers, by name. docs/papers.md says which paper each is from. */
#include "ldpc/catalogue.h"

#include "base/error.h"
#include "ldpc/shipped.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *summary;
    double design_p;
    const char *roles;
    const char *matrix; /* row after row, a digit an entry */
} listing;

// clang-format off
static const listing listings[] = {
    {"ar3a", "AR3A as a joint code", 0.04,
     "ssptt",
     "11200"
     "01211"
     "02111"},
    {"ar4ja", "AR4JA as a joint code", 0.04,
     "ssptt",
     "10200"
     "01311"
     "02121"},
    {"gp35-1", "3 by 5, lowest channel threshold", 0.04,
     "ssptt",
     "11111"
     "00201"
     "32200"},
    {"gp35-2", "3 by 5, higher source threshold", 0.04,
     "ssptt",
     "32200"
     "00311"
     "01101"},
    {"gp35-3", "3 by 5, with a marginal distance ratio", 0.04,
     "ssptt",
     "10200"
     "02320"
     "01103"},
    {"gp35-4", "3 by 5, for denser sources", 0.04,
     "ssptt",
     "01112"
     "11101"
     "01220"},
    {"gp47-1", "4 by 7, lowest channel threshold", 0.04,
     "ssspttt",
     "1001201"
     "0111210"
     "0213020"
     "1002000"},
    {"gp47-2", "4 by 7, distance grows with length", 0.04,
     "ssspttt",
     "0002201"
     "1002000"
     "1203110"
     "0131120"},
    {"dp01", "double protograph for very sparse sources", 0.01,
     "sssssssstttpt",
     "3131111300010"
     "1313122100001"
     "0000000010020"
     "0000000001131"
     "0000000001131"},
    {"dp01-link", "dp01 with a general linking matrix", 0.01,
     "sssssssstttpt",
     "3131111300011"
     "1313122100020"
     "0000000010020"
     "0000000001131"
     "0000000001131"},
    {"dp04", "double protograph", 0.04,
     "sssssssstttttttt",
     "3211010000001000"
     "2310101000000100"
     "3300000100000010"
     "2012211100000001"
     "0000000010002213"
     "0000000001003003"
     "0000000000112103"
     "0000000011122022"},
    {"dp04-link", "dp04 with a general linking matrix", 0.04,
     "sssssssstttttttt",
     "3211010000000001"
     "2310101000000102"
     "3300000100001001"
     "2012211100000012"
     "0000000010002213"
     "0000000001003003"
     "0000000000112103"
     "0000000011122022"},
    {"dp06-link", "dp04 with a linking matrix for p = 0.06", 0.06,
     "sssssssstttttttt",
     "3211010000000101"
     "2310101000001000"
     "3300000100000001"
     "2012211100000011"
     "0000000010002213"
     "0000000001003003"
     "0000000000112103"
     "0000000011122022"},
    {"dp04-fast", "double protograph for 20 iterations", 0.04,
     "ssssssssttttttttpp",
     "321101000000010000"
     "231010100000001000"
     "330000010000000001"
     "201221110000000010"
     "000000001000001011"
     "000000000100010011"
     "000000000011001000"
     "000000000000110110"
     "000000000010001011"
     "000000000001110111"},
};
// clang-format on

static void unpack(const listing *from, jscc_protograph *protograph)
{
    snprintf(protograph->name, sizeof protograph->name, "%s", from->name);
    snprintf(protograph->roles, sizeof protograph->roles, "%s", from->roles);
    protograph->design_p = from->design_p;
    protograph->columns = strlen(from->roles);
    protograph->rows = strlen(from->matrix) / protograph->columns;
    const char *digit = from->matrix;
    for (size_t row = 0; row < protograph->rows; row++)
        for (size_t column = 0; column < protograph->columns; column++)
            protograph->edges[row][column] = (uint8_t)(*digit++ - '0');
}

bool jscc_ldpc_catalogue_find(const char *name, jscc_protograph *protograph)
{
    for (size_t i = 0; i < JSCC_COUNT(listings); i++) {
        if (strcmp(listings[i].name, name) == 0) {
            unpack(&listings[i], protograph);
            return true;
        }
    }
    return false;
}

bool jscc_ldpc_catalogue_get(size_t index, jscc_catalogue_entry *entry)
{
    if (index < jscc_shipped_count()) {
        *entry = jscc_shipped_entry(index);
        return true;
    }
    if (index - jscc_shipped_count() >= JSCC_COUNT(listings))
        return false;
    const listing *found = &listings[index - jscc_shipped_count()];
    *entry = (jscc_catalogue_entry){found->name, "ldpc", found->summary, found->design_p};
    return true;
}
