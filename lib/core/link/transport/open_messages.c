/* The long messages that are being received. */
#include "link/transport/open_messages.h"

enum {
    /* The open messages have at most this length in all. */
    OPEN_BYTES = 4 * JSCC_MAX_MESSAGE_BYTES
};

bool jscc_open_message_is_from(const jscc_open_message *message,
                               const jscc_message_segment *segment)
{
    return message->assembly && message->description.format == segment->format &&
           message->description.sender == segment->header.sender;
}

jscc_open_message *jscc_open_messages_find(jscc_open_messages *table,
                                           const jscc_message_segment *segment)
{
    const jscc_message_id id = jscc_message_id_of(&segment->header);
    for (jscc_open_message *one = table->messages; one < table->messages + JSCC_OPEN_MESSAGES;
         one++)
        if (jscc_open_message_is_from(one, segment) && jscc_same_message(one->id, id) &&
            jscc_message_assembly_takes(one->assembly, segment))
            return one;
    return NULL;
}

void jscc_open_message_report(jscc_open_message *message, jscc_reporter *reporter)
{
    jscc_message outcome = message->description;
    outcome.whole = jscc_message_assembly_is_whole(message->assembly);
    if (message->reported && !outcome.whole)
        return;
    jscc_hole_list holes = {0};
    outcome.bytes = jscc_message_assembly_read(message->assembly, &holes);
    jscc_report_with_holes(reporter, outcome, &holes);
    message->reported = true;
}

/* Returns the first message that has an assembly, or NULL. */
static const jscc_open_message *holder_of(const jscc_open_messages *self,
                                          const jscc_message_assembly *assembly)
{
    for (size_t i = 0; i < JSCC_OPEN_MESSAGES; i++)
        if (self->messages[i].assembly == assembly)
            return &self->messages[i];
    return NULL;
}

void jscc_open_messages_close(jscc_open_messages *table, jscc_open_message *message,
                              jscc_reporter *reporter)
{
    jscc_message_assembly *assembly = message->assembly;
    if (assembly && reporter && !jscc_message_assembly_is_whole(assembly))
        jscc_open_message_report(message, reporter);
    *message = (jscc_open_message){0};
    if (!holder_of(table, assembly))
        jscc_message_assembly_destroy(assembly);
}

/* Messages that have been reported go first, and then those that were heard longest ago. */
static bool gives_way_before(const jscc_open_message *one, const jscc_open_message *other)
{
    return one->reported != other->reported ? one->reported : one->last_heard < other->last_heard;
}

/* Returns an unfinished assembly that a segment fits, or NULL. */
static jscc_message_assembly *find_assembly(const jscc_open_messages *self,
                                            const jscc_message_segment *segment)
{
    for (size_t i = 0; i < JSCC_OPEN_MESSAGES; i++) {
        jscc_message_assembly *assembly = self->messages[i].assembly;
        if (assembly && jscc_message_assembly_takes(assembly, segment) &&
            !jscc_message_assembly_is_whole(assembly))
            return assembly;
    }
    return NULL;
}

/* Returns a free place, after closing messages until the segment's is within the limits. */
static jscc_open_message *make_room(jscc_open_messages *self, const jscc_message_segment *segment,
                                    jscc_reporter *reporter)
{
    for (;;) {
        jscc_open_message *place = NULL;
        jscc_open_message *victim = NULL;
        size_t total = find_assembly(self, segment) ? 0 : segment->header.length;
        for (jscc_open_message *one = self->messages; one < self->messages + JSCC_OPEN_MESSAGES;
             one++) {
            if (!one->assembly) {
                place = one;
                continue;
            }
            total += holder_of(self, one->assembly) == one ? one->description.length : 0;
            victim = !victim || gives_way_before(one, victim) ? one : victim;
        }
        if (!victim || (place && total <= OPEN_BYTES))
            return place;
        jscc_open_messages_close(self, victim, reporter);
    }
}

jscc_open_message *jscc_open_messages_add(jscc_open_messages *table,
                                          const jscc_message_segment *segment,
                                          jscc_reporter *reporter)
{
    jscc_open_message *place = make_room(table, segment, reporter);
    jscc_message_assembly *shared = find_assembly(table, segment);
    place->assembly = shared ? shared : jscc_message_assembly_create(segment);
    place->id = jscc_message_id_of(&segment->header);
    return place->assembly ? place : NULL;
}
