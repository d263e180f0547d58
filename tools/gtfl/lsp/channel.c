// Messages over standard input and output. Neither direction blocks the other, so a client may write as much as it
// likes before it reads.
#include "lsp.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    READ_SIZE = 64 << 10,
    LONGEST_HEADER = 8 << 10,
    LONGEST_MESSAGE = 8 * MAX_SOURCE_BYTES,
    MOST_WAITING_MESSAGES = 256, // more are left unread for now
};

static void add_malformed(Channel *channel, const char *reason) {
    json_array_append_new(channel->messages, json_text(reason));
}

static void add_message(Channel *channel, const char *bytes, size_t length) {
    json_error_t error;
    json_t *message = parse_message(bytes, length, &error);
    if (!message) {
        add_malformed(channel, error.text);
        return;
    }
    json_array_append_new(channel->messages, json_is_object(message) ? message : json_null());
    if (!json_is_object(message))
        json_decref(message);
}

// The header's length with its empty line, or 0 if that has not come.
static size_t header_length(const char *bytes, size_t length) {
    for (size_t at = 0; at + 1 < length; at++) {
        if (bytes[at] == '\n' && bytes[at + 1] == '\n')
            return at + 2;
        if (bytes[at] == '\n' && at + 2 < length && bytes[at + 1] == '\r' && bytes[at + 2] == '\n')
            return at + 3;
    }
    return 0;
}

// The field need not start a line, so that the rest of a malformed message does not spoil the next.
static bool find_content_length(const char *header, size_t length, size_t *content_length) {
    static const char field[] = "content-length:";
    for (size_t end = length; end >= strlen(field); end--) {
        if (strncasecmp(header + end - strlen(field), field, strlen(field)) != 0)
            continue;
        const char *digits = header + end + strspn(header + end, " \t");
        char *rest;
        *content_length = strtoull(digits, &rest, 10);
        return *digits >= '0' && *digits <= '9' && strchr(" \t\r\n", *rest) && *content_length <= LONGEST_MESSAGE;
    }
    return false;
}

// Returns how many bytes it took, which is 0 if it needs more.
static size_t take_message(Channel *channel, const char *bytes, size_t length) {
    size_t blanks = strspn(bytes, "\r\n"), header = header_length(bytes, length), content;
    if (blanks)
        return blanks;
    if (!header)
        return length > 2 * (size_t)LONGEST_HEADER ? length - LONGEST_HEADER : 0;
    if (!find_content_length(bytes, header, &content)) {
        add_malformed(channel, "the header has no valid Content-Length");
        return header;
    }
    if (length - header < content)
        return 0;
    add_message(channel, bytes + header, content);
    return header + content;
}

static void receive(Channel *channel) {
    char bytes[READ_SIZE];
    ptrdiff_t count = read_some(STDIN_FILENO, bytes, sizeof bytes);
    channel->has_ended = count <= 0;
    Text *input = &channel->input;
    if (count <= 0) {
        if (input->length)
            add_malformed(channel, "the input ends inside a message");
        return;
    }
    text_append_bytes(input, bytes, (size_t)count);
    size_t used = 0;
    for (size_t taken; (taken = take_message(channel, input->bytes + used, input->length - used));)
        used += taken;
    if (used)
        memmove(input->bytes, input->bytes + used, input->length - used);
    text_truncate(input, input->length - used);
}

// A pipe that is ready takes PIPE_BUF bytes without blocking.
static void transmit(Channel *channel) {
    Text *output = &channel->output;
    ssize_t count =
        write(STDOUT_FILENO, output->bytes + channel->sent, min_size(output->length - channel->sent, PIPE_BUF));
    if (count < 0 && errno != EINTR && errno != EAGAIN)
        die("cannot write to standard output: %s", strerror(errno));
    channel->sent += count < 0 ? 0 : (size_t)count;
    if (channel->sent == output->length) {
        text_truncate(output, 0);
        channel->sent = 0;
    }
}

bool exchange(Channel *channel, int file, int timeout_ms) {
    bool wants_input = !channel->has_ended && json_array_size(channel->messages) < MOST_WAITING_MESSAGES;
    struct pollfd files[] = {{wants_input ? STDIN_FILENO : -1, POLLIN},
                             {channel->output.length ? STDOUT_FILENO : -1, POLLOUT},
                             {file, POLLIN}};
    if (poll(files, COUNT_OF(files), timeout_ms) < 0 && errno != EINTR)
        die("cannot wait for the client: %s", strerror(errno));
    if (files[0].revents)
        receive(channel);
    if (files[1].revents)
        transmit(channel);
    return files[2].revents;
}

void send_bytes(Channel *channel, const char *bytes, size_t length) {
    text_format(&channel->output, "Content-Length: %zu\r\n\r\n", length);
    text_append_bytes(&channel->output, bytes, length);
}

void send_message(Channel *channel, json_t *message) {
    Text text = {0};
    append_json(&text, message);
    send_bytes(channel, text_string(&text), text.length);
    text_free(&text);
    json_decref(message);
}

void send_notification(Channel *channel, const char *method, json_t *params) {
    send_message(channel, json_pack("{s:s, s:s, s:o}", "jsonrpc", "2.0", "method", method, "params", params));
}

void close_channel(Channel *channel) {
    channel->has_ended = true;
    while (channel->output.length)
        exchange(channel, -1, -1);
    text_free(&channel->input);
    text_free(&channel->output);
    json_decref(channel->messages);
}
