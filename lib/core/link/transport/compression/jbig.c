/* JBIG (ITU-T T.85), for bilevel pictures in binary PBM files.
 *
 * A block is coded as a picture with the file's bytes for each row. The file's header and the spare
 * bits that end a row are pixels like any others, so every byte comes back, and a block may begin
 * anywhere in a row. Only the row's length is sent: the JBIG header follows from it.
 */
#include "link/frame/bytes.h"
#include "link/transport/compression/codecs.h"

#include <jbig85.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROW_FIELD_BYTES = 2,
    LONGEST_ROW = UINT16_MAX,
    JBIG_HEADER_BYTES = 20,
    STRIPE_ROWS = 128,

    /* How far the adaptive template pixel may move, which helps with dithered pictures. */
    TEMPLATE_REACH = 8
};

/* Returns the bytes in a row of a binary PBM file, or 0 for any other file. */
static size_t pbm_row_bytes(const uint8_t *file, size_t length)
{
    if (length < 2 || memcmp(file, "P4", 2) != 0)
        return 0;
    const uint8_t *next = file + 2;
    const uint8_t *end = file + jscc_min(length, JSCC_BLOCK_BYTES);
    for (bool in_comment = false; next < end && (in_comment || *next == '#' || *next <= ' ');
         next++)
        in_comment = (in_comment || *next == '#') && *next != '\n' && *next != '\r';
    size_t width = 0;
    for (; next < end && *next >= '0' && *next <= '9' && width <= 8 * LONGEST_ROW; next++)
        width = 10 * width + (*next - '0');
    return width <= 8 * LONGEST_ROW ? jscc_divide_up(width, 8) : 0;
}

/* A buffer that takes what is written to it, less the first `skipped` bytes, as far as it fits. */
typedef struct {
    uint8_t *bytes;
    size_t capacity;
    size_t skipped;
    size_t count; /* it goes on past `capacity` */
} sink;

static void append(unsigned char *bytes, size_t count, void *context)
{
    sink *self = context;
    const size_t skip = jscc_min(self->skipped, count);
    self->skipped -= skip;
    if (self->count < self->capacity)
        memcpy(self->bytes + self->count, bytes + skip,
               jscc_min(count - skip, self->capacity - self->count));
    self->count += count - skip;
}

size_t jscc_jbig_compress(const jscc_plain_block *block, uint8_t *output, size_t capacity)
{
    const size_t row_bytes = pbm_row_bytes(block->message, block->message_length);
    if (row_bytes == 0 || capacity <= ROW_FIELD_BYTES)
        return 0;
    const size_t rows = jscc_divide_up(block->length, row_bytes);
    uint8_t *picture = calloc(rows, row_bytes);
    if (!picture)
        return 0;
    memcpy(picture, block->bytes, block->length);
    jscc_put_big_endian(output, ROW_FIELD_BYTES, row_bytes);
    sink stream = {output, capacity, JBIG_HEADER_BYTES, ROW_FIELD_BYTES};
    struct jbg85_enc_state encoder;
    jbg85_enc_init(&encoder, 8 * row_bytes, rows, append, &stream);
    jbg85_enc_options(&encoder, JBG_TPBON, STRIPE_ROWS, TEMPLATE_REACH);
    for (size_t y = 0; y < rows && stream.count <= capacity; y++) {
        uint8_t *row = picture + y * row_bytes;
        jbg85_enc_lineout(&encoder, row, y > 0 ? row - row_bytes : NULL,
                          y > 1 ? row - 2 * row_bytes : NULL);
    }
    free(picture);
    return stream.count <= capacity ? stream.count : 0;
}

/* This is the bi-level image header of T.82, for one plane and one resolution. */
static void write_jbig_header(size_t row_bytes, size_t rows, uint8_t *header)
{
    const uint8_t layers_and_planes[] = {0, 0, 1, 0};
    const uint8_t options[] = {TEMPLATE_REACH, 0, 0, JBG_TPBON};
    memcpy(header, layers_and_planes, sizeof layers_and_planes);
    header = jscc_put_big_endian(header + sizeof layers_and_planes, 4, 8 * row_bytes);
    header = jscc_put_big_endian(header, 4, rows);
    header = jscc_put_big_endian(header, 4, STRIPE_ROWS);
    memcpy(header, options, sizeof options);
}

static int append_row(const struct jbg85_dec_state *decoder, unsigned char *row, size_t count,
                      unsigned long y, void *context)
{
    (void)decoder;
    (void)y;
    append(row, count, context);
    return 0;
}

bool jscc_jbig_expand(const uint8_t *input, size_t size, uint8_t *output, size_t length)
{
    const size_t row_bytes =
        size > ROW_FIELD_BYTES ? (size_t)jscc_get_big_endian(input, ROW_FIELD_BYTES) : 0;
    if (row_bytes == 0)
        return false;
    /* The decoder works on three rows. It reads the stream from a copy that has its header. */
    const size_t work_bytes = 3 * row_bytes;
    const size_t stream_bytes = JBIG_HEADER_BYTES + size - ROW_FIELD_BYTES;
    uint8_t *stream = calloc(stream_bytes + work_bytes, 1);
    if (!stream)
        return false;
    write_jbig_header(row_bytes, jscc_divide_up(length, row_bytes), stream);
    memcpy(stream + JBIG_HEADER_BYTES, input + ROW_FIELD_BYTES, size - ROW_FIELD_BYTES);
    sink picture = {.bytes = output, .capacity = length};
    struct jbg85_dec_state decoder;
    jbg85_dec_init(&decoder, stream + stream_bytes, work_bytes, append_row, &picture);
    int status = jbg85_dec_in(&decoder, stream, stream_bytes, NULL);
    if (status == JBG_EAGAIN)
        status = jbg85_dec_end(&decoder);
    free(stream);
    return status == JBG_EOK && picture.count >= length;
}
