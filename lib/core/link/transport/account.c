/* The account of one sender's messages, as a sliding window over their sequence numbers. */
#include "link/transport/account.h"

#include "base/random.h"

enum {
    /* A repeat is recognised among this many messages. The other numbers lie ahead, so an outage is
     * counted exactly if it is shorter than JSCC_SEQUENCES - REPEAT_WINDOW. */
    REPEAT_WINDOW = 1024,

    /* New contents under a remembered number mean a restart or a longer outage. Below this number,
     * a restart whose first messages were lost is the likelier. */
    RESTART_NUMBERS = 64,

    /* In format 1, a longer gap may be only the distance between two senders' numbers. */
    ANONYMOUS_GAP = 16,

    STAMP_MASK = (1 << 30) - 1
};

typedef enum {
    UNHEARD,
    LOST, /* It was reported before any of it arrived. */
    HEARD,
    DELIVERED
} slot_state;

jscc_message_id jscc_message_id_of(const jscc_header *header)
{
    return (jscc_message_id){header->sequence,
                             (uint32_t)jscc_hash(jscc_hash(0, header->digest), header->length)};
}

/* Returns how many steps lead from one sequence number up to another. */
static unsigned distance(unsigned from, unsigned to)
{
    return (to - from) % JSCC_SEQUENCES;
}

static void write_slot(jscc_account *self, jscc_message_id id, slot_state state)
{
    self->slots[id.sequence] = (jscc_account_slot){id.content, state, self->clock & STAMP_MASK};
}

static bool holds_other(jscc_account_slot slot, jscc_message_id id)
{
    return slot.state >= HEARD && slot.content != id.content;
}

static void lose(jscc_account *self, unsigned sequence, jscc_account_step *step)
{
    const jscc_message_id id = {.sequence = sequence % JSCC_SEQUENCES};
    write_slot(self, id, LOST);
    step->lost[step->lost_count++] = (uint16_t)id.sequence;
}

static void begin_step(jscc_account_step *step)
{
    step->lost_count = 0;
    step->predecessor = JSCC_SEQUENCES;
}

static void judge(jscc_account_slot slot, jscc_message_id id, jscc_account_step *step)
{
    step->is_repeat = slot.state == DELIVERED && !holds_other(slot, id);
    step->is_new = slot.state == UNHEARD || holds_other(slot, id);
}

static bool remembers(const jscc_account *self, unsigned sequence)
{
    return distance(sequence, self->latest) < self->span;
}

/* Forgets all numbers from `next` on. The sender is about to send that one. */
static void rewind_to(jscc_account *self, unsigned next)
{
    self->latest = self->cursor = distance(1, next);
    self->span = (unsigned)jscc_min(next, REPEAT_WINDOW);
    self->restarted_messages = 0;
}

/* Moves the cursor to `sequence`. Each number on the way that is not accounted for is lost. */
static void advance(jscc_account *self, unsigned sequence, jscc_account_step *step)
{
    do {
        const bool leads = self->cursor == self->latest;
        self->cursor = (self->cursor + 1) % JSCC_SEQUENCES;
        if (leads) {
            self->latest = self->cursor;
            self->span += self->span < REPEAT_WINDOW;
            self->slots[self->cursor].state = UNHEARD;
        }
        if (self->cursor != sequence && self->slots[self->cursor].state == UNHEARD)
            lose(self, self->cursor, step);
    } while (self->cursor != sequence);
}

/* A jump back to a number 0 that was never heard is a restart, unless it proves to be a second pass
 * by bringing a known message. Until a gap or a conflict confirms it, the old slots stay. */
static void test_restart(jscc_account *self, jscc_message_id id, bool matches, bool conflicts)
{
    const bool begins = id.sequence == 0 && remembers(self, 0) && !matches && !conflicts;
    const bool goes_on = self->restarted_messages > 0 && id.sequence >= self->restarted_messages;
    if (goes_on && matches) {
        self->restarted_messages = 0;
    } else if (goes_on &&
               (id.sequence > self->restarted_messages || !remembers(self, id.sequence))) {
        rewind_to(self, self->restarted_messages);
    } else if (begins || (goes_on && !conflicts)) {
        self->slots[id.sequence].state = UNHEARD;
        self->restarted_messages = id.sequence + 1;
    }
}

static jscc_account_slot remembered_slot(const jscc_account *self, unsigned sequence)
{
    return remembers(self, sequence) ? self->slots[sequence] : (jscc_account_slot){0};
}

/* Moves the cursor for a frame of a sender that has been heard before. */
static void move(jscc_account *self, jscc_message_id id, jscc_account_step *step)
{
    const unsigned sequence = id.sequence;
    const jscc_account_slot slot = remembered_slot(self, sequence);
    const bool matches = slot.state >= HEARD && slot.content == id.content;
    test_restart(self, id, matches, holds_other(slot, id));

    const bool conflicts = holds_other(remembered_slot(self, sequence), id);
    const bool is_repeating = self->cursor != self->latest;
    const bool goes_back = remembers(self, sequence) &&
                           distance(sequence, self->latest) >= distance(self->cursor, self->latest);
    if (goes_back && !conflicts) {
        self->cursor = sequence;
        return;
    }
    const bool jumps_to_zero = sequence == 0 && distance(self->cursor, 0) != 1 && !matches;
    if (jumps_to_zero || (goes_back && (is_repeating || sequence < RESTART_NUMBERS)))
        rewind_to(self, 0);
    else if (conflicts && !goes_back)
        rewind_to(self, self->cursor + 1);
    advance(self, sequence, step);
}

void jscc_account_follow(jscc_account *account, jscc_message_id id, size_t failed_frames,
                         jscc_account_step *step)
{
    begin_step(step);
    if (account->has_begun) {
        move(account, id, step);
    } else {
        rewind_to(account, id.sequence - (unsigned)jscc_min(id.sequence, failed_frames));
        advance(account, id.sequence, step);
    }
    account->has_begun = true;
    judge(account->slots[id.sequence], id, step);
    if (!step->is_repeat)
        write_slot(account, id, HEARD);
}

/* Returns a slot of format 1, which is empty once a window of further messages has passed. */
static jscc_account_slot recent_slot(const jscc_account *self, unsigned sequence)
{
    const jscc_account_slot slot = self->slots[sequence];
    const bool is_recent = ((self->clock - slot.stamp) & STAMP_MASK) < REPEAT_WINDOW;
    return is_recent ? slot : (jscc_account_slot){0};
}

/* Finds the nearest known number below `sequence`, and returns the gap between the two. */
static unsigned find_predecessor(const jscc_account *self, unsigned sequence, size_t failed_frames,
                                 jscc_account_step *step)
{
    if (!self->has_begun)
        return (unsigned)jscc_min(sequence, failed_frames);
    const size_t longest =
        sequence == 0 ? 0 : jscc_min(jscc_max(failed_frames, ANONYMOUS_GAP), REPEAT_WINDOW);
    for (unsigned gap = 0; gap <= longest; gap++) {
        if (recent_slot(self, distance(gap + 1, sequence)).state != UNHEARD) {
            step->predecessor = distance(gap + 1, sequence);
            return gap;
        }
    }
    return 0;
}

void jscc_account_follow_anonymous(jscc_account *account, jscc_message_id id, size_t failed_frames,
                                   jscc_account_step *step)
{
    const jscc_account_slot slot = recent_slot(account, id.sequence);
    begin_step(step);
    judge(slot, id, step);
    step->is_repeat |= account->has_delivered && jscc_same_message(account->delivered, id);
    step->is_new |= id.sequence == 0 && slot.state == LOST;
    if (step->is_repeat || !step->is_new)
        return;
    unsigned gap = find_predecessor(account, id.sequence, failed_frames, step);
    account->has_begun = true;
    for (; gap > 0; gap--, account->clock++)
        lose(account, id.sequence - gap, step);
    const bool restarts = id.sequence == 0 && step->predecessor == JSCC_SEQUENCES;
    account->clock += restarts ? REPEAT_WINDOW : slot.state == UNHEARD;
    write_slot(account, id, HEARD);
}

void jscc_account_mark_delivered(jscc_account *account, jscc_message_id id)
{
    write_slot(account, id, DELIVERED);
    account->has_delivered = true;
    account->delivered = id;
}
