/* The time limits, which are too long in the real binary to be waited for. */
#include <arpa/inet.h>
#include <poll.h>
#include <string.h>

#include "api/api.h"
#include "api/http/listener.h"
#include "storage/claims.h"
#include "tests/unit/storage/scratch.h"

enum {
    SHORT = 50, /* milliseconds */
    LONG = 3600000,
};

/* Starts the service and connects to it. */
static Api *start(Store *store, int64_t request_time, int64_t wait_time, int *client)
{
    static Metrics metrics = {.lock = PTHREAD_MUTEX_INITIALIZER};
    char name[LISTENER_NAME_SIZE];
    int listener = listener_open("127.0.0.1:0", name);
    struct sockaddr_in address;
    socklen_t size = sizeof address;

    ck_assert_int_eq(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    Api *api = api_start(&(ApiConfig){store, listener, 1, 16, request_time, wait_time, .metrics = &metrics});
    ck_assert_ptr_nonnull(api);
    *client = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert(*client >= 0 && connect(*client, (struct sockaddr *)&address, size) == 0);
    return api;
}

static void say(int client, const char *text)
{
    ck_assert_int_eq(send(client, text, strlen(text), MSG_NOSIGNAL), (ssize_t)strlen(text));
}

TEST(a_client_that_drips_its_request_is_dropped)
{
    Scratch scratch = scratch_open();
    int client;
    Api *api = start(scratch.store, SHORT, LONG, &client);
    struct pollfd watched = {.fd = client, .events = POLLIN};
    char byte;

    say(client, "GET /healthz HTTP/1.1\r\nX-Slow: ");
    while (poll(&watched, 1, 5) == 0)
        send(client, "x", 1, MSG_NOSIGNAL);
    ck_assert_int_le(recv(client, &byte, 1, 0), 0);
    close(client);
    api_stop(api, 0);
    scratch_close(&scratch);
}

TEST(a_request_that_no_worker_finishes_is_answered_at_its_deadline)
{
    Scratch scratch = scratch_open();
    int client;
    Api *api = start(scratch.store, LONG, SHORT, &client);
    char reply[2048] = "";

    store_set_workers(scratch.store, 1);
    say(client, "GET /v1/generate/mesh.glb?kind=tunnel&seed=7 HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n");
    ck_assert_int_gt(recv(client, reply, sizeof reply - 1, MSG_WAITALL), 0);
    ck_assert_ptr_eq(strstr(reply, "HTTP/1.1 503"), reply);
    ck_assert_ptr_nonnull(strstr(reply, "Retry-After: "));
    ck_assert_ptr_nonnull(strstr(reply, "with seed 7"));
    close(client);
    api_stop(api, 0);
    scratch_close(&scratch);
}
