#include "render/session.h"

#include "render/failure.h"
#include "render/input.h"
#include "render/launch.h"

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>

enum { LOG_BYTES = 4096, LOG_CHECK_MS = 200, MESSAGE_BYTES = 256 };
enum { MAX_ARRAY_FRAMES = 1 << 28 };

/* Pd carries on after an error, so its log is the only sign of one. */
static void check_log(session *running) {
    static const char heading[] = "error: ";
    char text[LOG_BYTES];
    const ssize_t count = pread(fileno(running->log), text, sizeof text - 1, running->log_position);
    text[count > 0 ? count : 0] = '\0';
    char *line = text;
    for (char *end = strchr(line, '\n'); end; line = end + 1, end = strchr(line, '\n')) {
        *end = '\0';
        if (strncmp(line, heading, strlen(heading)) == 0) {
            fail(STATUS_FAILED, "%s%s%s", running->subject ? running->subject : "",
                 running->subject ? ": " : "", line + strlen(heading));
        }
        if (strstr(line, "can't load library") || strstr(line, "couldn't create")) {
            fail(STATUS_FAILED, "Pd says \"%s\"; neiro-render must stay in the library's folder",
                 line);
        }
    }
    running->log_position += line - text;
}

static _Noreturn void fail_with_pd(session *running) {
    int status = 0;
    kill(running->process, SIGKILL); /* in case it only closed the socket */
    waitpid(running->process, &status, 0);
    on_failure_stop(0);
    check_log(running);
    fail(STATUS_FAILED, "Pd stopped before the end (%s %d)",
         WIFSIGNALED(status) ? "signal" : "status",
         WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
}

/* Without its bridge Pd would spin for ever, so the log is watched while waiting. */
static void receive(session *running, void *data, size_t bytes) {
    struct pollfd waiting = {.fd = running->socket, .events = POLLIN};
    while (bytes > 0 && poll(&waiting, 1, LOG_CHECK_MS) == 0) {
        check_log(running);
    }
    if (!transfer(running->socket, data, bytes, false)) {
        fail_with_pd(running);
    }
}

static void await_answer(session *running) {
    packet_header header;
    for (receive(running, &header, sizeof header); header.kind == PACKET_EVENT;
         receive(running, &header, sizeof header)) {
        outlet_event event;
        receive(running, &event, sizeof event);
        if (strcmp(event.selector, "latency") == 0) {
            running->latency = (int)event.numbers[0];
        } else if (running->listener.hear) {
            running->listener.hear(running->listener.context, &event);
        }
    }
    receive(running, running->outputs, header.bytes);
    check_log(running);
}

static void ask(session *running, packet_kind kind, const void *data, size_t bytes) {
    if (!send_packet(running->socket, kind, data, bytes)) {
        fail_with_pd(running);
    }
    await_answer(running);
}

/* A flag becomes the message of the same name. */
static void send_words(session *running, const word *words, int count) {
    char *packet = NULL;
    size_t bytes = 0;
    for (int index = 0; index < count; index++) {
        const char *text = words[index].text + (words[index].is_flag ? 1 : 0);
        packet = resize(packet, bytes + strlen(text) + 2, 1);
        packet[bytes++] = (char)(words[index].is_number ? WORD_NUMBER : WORD_TEXT);
        memcpy(packet + bytes, text, strlen(text) + 1);
        bytes += strlen(text) + 1;
    }
    ask(running, PACKET_MESSAGE, packet, bytes);
    free(packet);
}

void session_tell(session *running, const char *format, ...) {
    char text[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const word_list words = split_words(text);
    send_words(running, words.items, words.count);
    free((void *)words.items);
}

static void send_flags(session *running, const options *given) {
    const word_list words = given->arguments;
    for (int start = 0, end = 1; start < words.count; start = end++) {
        while (end < words.count && !words.items[end].is_flag) {
            end++;
        }
        const bool is_frequency =
            given->object->kind == KIND_OSCILLATOR && words.items[start].is_number && end == 1;
        if (!words.items[start].is_flag && !is_frequency) {
            fail(STATUS_MISUSED, "%s: '%s' is not a flag; write -name value", given->object->name,
                 words.items[start].text);
        }
        send_words(running, words.items + start, end - start);
    }
}

void session_fill_array(session *running, const char *name, const float *samples, size_t count) {
    char padded_name[NAME_BYTES] = "";
    packet_header header = {PACKET_ARRAY, sizeof padded_name + count * sizeof *samples};
    snprintf(padded_name, sizeof padded_name, "%s", name);
    if (!transfer(running->socket, &header, sizeof header, true) ||
        !transfer(running->socket, padded_name, sizeof padded_name, true) ||
        !transfer(running->socket, (void *)samples, count * sizeof *samples, true)) {
        fail_with_pd(running);
    }
    await_answer(running);
}

static void load_array(session *running, const array_option *array) {
    input *sound = input_open(array->path);
    input_prepare(sound, running->rate, 1);
    if (input_length(sound) > MAX_ARRAY_FRAMES) {
        fail(STATUS_FAILED, "%s: too long for an array (at most %d samples)", array->path,
             MAX_ARRAY_FRAMES);
    }
    float *samples = NULL;
    size_t count = 0;
    for (int read = CHUNK_FRAMES; read == CHUNK_FRAMES; count += read) {
        samples = resize(samples, count + CHUNK_FRAMES, sizeof *samples);
        read = input_read(sound, samples + count, 0);
    }
    session_fill_array(running, array->name, samples, count);
    free(samples);
    input_close(sound);
}

static void start_pd(session *running, const options *given) {
    int ends[2];
    running->log = tmpfile();
    if (!running->log || socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        fail(STATUS_FAILED, "cannot set up a connection to Pd: %s", strerror(errno));
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    running->socket = ends[0];
    running->process = launch_pd(given->program, given->object->name, running->rate, ends[1],
                                 fileno(running->log));
    on_failure_stop(running->process);
    close(ends[1]);
    await_answer(running);
}

static size_t lane_floats(const patch_plan *plan, int lanes_per_copy) {
    return (size_t)plan->copies * lanes_per_copy * CHUNK_FRAMES;
}

session session_start(const options *given, int rate, int copies, int fed_inlets,
                      event_listener listener) {
    const object_facts *object = given->object;
    session running = {
        .plan = {"", copies, fed_inlets, object->signal_outlets, object->message_outlets},
        .rate = rate,
        .listener = listener};
    snprintf(running.plan.class_name, NAME_BYTES, "%s", object->name);
    running.inputs = resize(NULL, lane_floats(&running.plan, fed_inlets), sizeof(float));
    running.outputs =
        resize(NULL, lane_floats(&running.plan, object->signal_outlets), sizeof(float));
    char folder[PATH_MAX];
    if (!getcwd(folder, sizeof folder)) {
        fail(STATUS_FAILED, "cannot find the current folder: %s", strerror(errno));
    }
    start_pd(&running, given);
    ask(&running, PACKET_FOLDER, folder, strlen(folder));
    ask(&running, PACKET_BUILD, &running.plan, sizeof running.plan);
    for (int index = 0; index < given->array_count; index++) {
        load_array(&running, &given->arrays[index]);
    }
    if (object->has_seed && copies > 1) { /* the same choices in each channel keep the image */
        session_tell(&running, "seed 0");
    }
    send_flags(&running, given);
    session_tell(&running, "latency");
    return running;
}

void session_run(session *running) {
    ask(running, PACKET_RUN, running->inputs,
        lane_floats(&running->plan, running->plan.fed_inlets) * sizeof(float));
}

void session_end(session *running) {
    close(running->socket);
    on_failure_stop(0);
    waitpid(running->process, NULL, 0);
    fclose(running->log);
    free(running->inputs);
    free(running->outputs);
}
