/**
 * @file
 * Reading packets as other programs write them: as KISS frames, or as lines of hex.
 *
 * docs/formats.md has both formats. A broken frame or line costs only itself.
 */
#ifndef JSCC_PACKET_LOG_H
#define JSCC_PACKET_LOG_H

#include <jscc/source_model.h>

JSCC_BEGIN_DECLS

/** How packets are told apart in a stream of bytes. */
typedef enum {
    JSCC_LOG_KISS, /**< KISS frames. */
    JSCC_LOG_HEX   /**< A packet a line, in hex, with or without a time before it. */
} jscc_log_format;

/**
 * Tells a log's format by its name: .kiss, .kss or "-" for KISS, and .hex, .txt or .csv for hex.
 * @param path The file's name.
 * @param[out] format Receives the format.
 * @param[out] error Receives the cause of a failure.
 * @return False if the name has none of those endings.
 */
JSCC_API bool jscc_log_format_of(const char *path, jscc_log_format *format, jscc_error *error);

/** A packet from a log. */
typedef struct {
    const uint8_t *bytes; /**< The packet. */
    size_t length;        /**< From 1 to JSCC_MAX_PACKET_BYTES. */
    double time;          /**< In seconds since 1970, or NaN if the log does not say. */
} jscc_logged_packet;

/**
 * Takes a packet, or else the reason why a frame or a line gave none. The other one is NULL. Both
 * are valid only during the call.
 */
typedef void (*jscc_log_handler)(const jscc_logged_packet *packet, const char *fault,
                                 void *context);

/** Finds the packets in a stream of bytes, which may come in any chunks. */
typedef struct jscc_log_reader jscc_log_reader;

/**
 * Creates a reader.
 * @param format The stream's format.
 * @param handler Is called for each packet and each fault.
 * @param context Is passed to the handler.
 * @param[out] error Receives the cause of a failure.
 * @return A reader for jscc_log_reader_destroy(), or NULL.
 */
JSCC_API jscc_log_reader *jscc_log_reader_create(jscc_log_format format, jscc_log_handler handler,
                                                 void *context, jscc_error *error);

/**
 * Frees a reader.
 * @param reader The reader, or NULL.
 */
JSCC_API void jscc_log_reader_destroy(jscc_log_reader *reader);

/**
 * Takes the stream's next bytes, and calls the handler for what they complete.
 * @param reader The reader.
 * @param bytes The bytes.
 * @param count Their number. 0 ends the stream.
 */
JSCC_API void jscc_log_reader_write(jscc_log_reader *reader, const uint8_t *bytes, size_t count);

/** A whole log. */
typedef struct {
    /**
     * The packets. If all have times, they are in order of those, and a packet that several
     * stations logged within a second stands once.
     */
    jscc_logged_packet *packets;

    size_t count;           /**< The number of packets, which is at least 1. */
    size_t faults;          /**< The number of frames or lines that gave no packet. */
    jscc_error first_fault; /**< The reason for the first of those. */
} jscc_packet_log;

/**
 * Reads a whole log, in the format that its name says.
 * @param path The file's name, or "-" for standard input.
 * @param[out] error Receives the cause of a failure, which a log without any packet is too.
 * @return A log for jscc_packet_log_destroy(), or NULL.
 */
JSCC_API jscc_packet_log *jscc_packet_log_read(const char *path, jscc_error *error);

/**
 * Frees a log.
 * @param log The log, or NULL.
 */
JSCC_API void jscc_packet_log_destroy(jscc_packet_log *log);

JSCC_END_DECLS
#endif
