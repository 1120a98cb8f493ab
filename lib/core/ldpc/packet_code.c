/* The codes of link format 3. Each is lifted from a seed that was chosen for its length. */
#include "ldpc/packet_code.h"

#include "base/embedded.h"
#include "base/error.h"
#include "base/numbers.h"
#include "base/random.h"
#include "base/text.h"
#include "ldpc/assembly.h"

#include <jscc/source_model.h>
#include <stdlib.h>

#define PREFIX "packet-"

enum {
    /* The first lifting makes this many copies of the protograph, with any permutations. Circulants
     * alone would bound the minimum distance whatever the length. */
    COPIES = JSCC_PACKET_SOURCE_COLUMNS / 2
};

static const char *name_of(size_t expansion)
{
    return expansion == 2 ? PREFIX "half" : PREFIX "quarter";
}

/* Draws a permutation of the copies, and a shift for each edge. The result is `shifts[row][column]`
 * for the copies of one entry of the protograph, which is the shift plus 1, or 0 for no edge. */
static void draw_entry(jscc_random *random, unsigned edges, uint32_t circulant,
                       uint32_t shifts[COPIES][COPIES])
{
    uint32_t permutation[COPIES] = {0};
    for (uint32_t i = 0; i < COPIES; i++) {
        const uint32_t other = jscc_random_below(random, i + 1);
        permutation[i] = permutation[other];
        permutation[other] = i;
    }
    for (size_t row = 0; row < COPIES; row++)
        for (size_t edge = 0; edge < edges; edge++)
            shifts[row][permutation[(row + edge) % COPIES]] =
                1 + jscc_random_below(random, circulant);
}

static bool draw_matrix(const jscc_protograph *protograph, size_t length, unsigned seed,
                        jscc_matrix *matrix, jscc_error *error)
{
    if (!jscc_matrix_init(matrix, COPIES * protograph->rows, COPIES * protograph->columns,
                          length + JSCC_PACKET_CRC_BYTES,
                          COPIES * jscc_protograph_edge_count(protograph), error))
        return false;
    jscc_random random = {.key = jscc_random_at(length, seed)};
    size_t count = 0;
    for (size_t row = 0; row < protograph->rows; row++) {
        uint32_t shifts[JSCC_MAX_PROTOGRAPH_COLUMNS][COPIES][COPIES];
        memset(shifts, 0, protograph->columns * sizeof *shifts);
        for (size_t column = 0; column < protograph->columns; column++)
            if (protograph->edges[row][column] > 0)
                draw_entry(&random, protograph->edges[row][column], (uint32_t)matrix->circulant,
                           shifts[column]);
        for (size_t copy = 0; copy < COPIES; copy++) {
            for (uint32_t column = 0; column < matrix->columns; column++) {
                const uint32_t shift = shifts[column / COPIES][copy][column % COPIES];
                if (shift > 0)
                    matrix->edges[count++] = (jscc_edge){column, shift - 1};
            }
            matrix->row_start[COPIES * row + copy + 1] = count;
        }
    }
    return true;
}

jscc_code *jscc_packet_code_lift(const jscc_protograph *protograph, size_t length, unsigned seed,
                                 jscc_error *error)
{
    jscc_code common = {.k = 8 * (length + JSCC_PACKET_CRC_BYTES), .design_p = 0.5};
    snprintf(common.name, sizeof common.name, "%s:%zu", protograph->name, common.k);
    jscc_ldpc_origin origin = {.method = JSCC_LIFTING_QC, .seed = seed};
    memcpy(origin.roles, protograph->roles, sizeof origin.roles);
    jscc_matrix matrix;
    jscc_code *code = draw_matrix(protograph, length, seed, &matrix, error)
                          ? jscc_ldpc_assemble(&common, &origin, &matrix, error)
                          : NULL;
    jscc_matrix_free(&matrix);
    return code;
}

static void read_protograph(const json_t *json, jscc_protograph *protograph)
{
    const json_t *rows = json_object_get(json, "matrix");
    snprintf(protograph->roles, sizeof protograph->roles, "%s",
             json_string_value(json_object_get(json, "columns")));
    protograph->rows = json_array_size(rows);
    protograph->columns = strlen(protograph->roles);
    for (size_t row = 0; row < protograph->rows; row++)
        for (size_t column = 0; column < protograph->columns; column++)
            protograph->edges[row][column] =
                (uint8_t)json_integer_value(json_array_get(json_array_get(rows, row), column));
}

jscc_code *jscc_packet_code_open(size_t expansion, size_t length, jscc_error *error)
{
    char file[32];
    snprintf(file, sizeof file, "%s.json", name_of(expansion));
    json_t *json = jscc_text_parse_json(jscc_embedded_text(file), error);
    jscc_protograph *protograph = json ? jscc_allocate(1, sizeof *protograph, error) : NULL;
    jscc_code *code = NULL;
    if (protograph) {
        snprintf(protograph->name, sizeof protograph->name, "%s", name_of(expansion));
        read_protograph(json, protograph);
        const json_t *seed = json_array_get(json_object_get(json, "seeds"), length - 1);
        code = jscc_packet_code_lift(protograph, length, (unsigned)json_integer_value(seed), error);
    }
    json_decref(json);
    free(protograph);
    return code;
}

bool jscc_is_packet_code_name(const char *name)
{
    return strncmp(name, PREFIX "half:", strlen(PREFIX "half:")) == 0 ||
           strncmp(name, PREFIX "quarter:", strlen(PREFIX "quarter:")) == 0;
}

jscc_code *jscc_packet_code_open_named(const char *name, jscc_error *error)
{
    const size_t expansion = strncmp(name, name_of(2), strlen(name_of(2))) == 0 ? 2 : 4;
    const int least = 8 * (1 + JSCC_PACKET_CRC_BYTES);
    const int most = 8 * (JSCC_MAX_PACKET_BYTES + JSCC_PACKET_CRC_BYTES);
    uint64_t k;
    if (!jscc_parse_count("the length", strchr(name, ':') + 1, &k, error))
        return NULL;
    if (k % 8 == 0 && k >= (uint64_t)least && k <= (uint64_t)most)
        return jscc_packet_code_open(expansion, (size_t)k / 8 - JSCC_PACKET_CRC_BYTES, error);
    jscc_reject(error, "the k of %s is a packet's bits and 32: a multiple of 8 from %d to %d",
                name_of(expansion), least, most);
    return NULL;
}
