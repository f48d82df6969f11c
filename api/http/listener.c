#include "api/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "api/common/log.h"
#include "api/common/number.h"

static bool split(const char *address, char host[NI_MAXHOST], const char **port)
{
    const char *colon = strrchr(address, ':');
    uint64_t number;

    if (!colon || !number_parse(colon + 1, 0, UINT16_MAX, &number))
        return false;
    int length = (int)(colon - address);
    int bracket = address[0] == '[' && colon[-1] == ']';
    *port = colon + 1;
    return snprintf(host, NI_MAXHOST, "%.*s", length - 2 * bracket, address + bracket) > 0;
}

static int bind_to(const struct addrinfo *endpoint)
{
    int listener = socket(endpoint->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    int on = 1, idle = 60, interval = 10; /* seconds */

    if (listener < 0)
        return -1;

    /* Connections inherit these, so that a client whose machine has vanished is noticed while it waits. */
    setsockopt(listener, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
    setsockopt(listener, IPPROTO_TCP, TCP_KEEPIDLE, &idle, sizeof idle);
    setsockopt(listener, IPPROTO_TCP, TCP_KEEPINTVL, &interval, sizeof interval);
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0
        && bind(listener, endpoint->ai_addr, endpoint->ai_addrlen) == 0 && listen(listener, SOMAXCONN) == 0)
        return listener;
    int reason = errno;
    close(listener);
    errno = reason;
    return -1;
}

static bool describe(int listener, char name[LISTENER_NAME_SIZE])
{
    struct sockaddr_storage endpoint;
    socklen_t size = sizeof endpoint;
    char host[64], port[8];

    if (getsockname(listener, (struct sockaddr *)&endpoint, &size) != 0
        || getnameinfo((struct sockaddr *)&endpoint, size, host, sizeof host, port, sizeof port,
                       NI_NUMERICHOST | NI_NUMERICSERV)
               != 0)
        return false;
    if (strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0)
        snprintf(name, LISTENER_NAME_SIZE, "localhost:%s", port);
    else
        snprintf(name, LISTENER_NAME_SIZE, strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
    return true;
}

int listener_open(const char *address, char name[LISTENER_NAME_SIZE])
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *endpoints;
    char host[NI_MAXHOST];
    const char *port;
    int listener = -1;

    if (!split(address, host, &port)) {
        log_line("cannot listen on \"%s\": give --listen a host and a port, such as 127.0.0.1:8080", address);
        return -1;
    }
    int result = getaddrinfo(host, port, &hints, &endpoints);
    if (result != 0) {
        log_line("cannot listen on %s: %s; give --listen an address of this machine", address, gai_strerror(result));
        return -1;
    }
    for (const struct addrinfo *endpoint = endpoints; endpoint && listener < 0; endpoint = endpoint->ai_next)
        listener = bind_to(endpoint);
    if (listener < 0 || !describe(listener, name)) {
        log_line("cannot listen on %s: %m; choose another address with --listen", address);
        if (listener >= 0)
            close(listener);
        listener = -1;
    }
    freeaddrinfo(endpoints);
    return listener;
}

bool listener_is_loopback(int listener)
{
    union {
        struct sockaddr any;
        struct sockaddr_in four;
        struct sockaddr_in6 six;
    } endpoint = {.six = {0}};

    if (getsockname(listener, &endpoint.any, &(socklen_t){sizeof endpoint}) != 0)
        return false;
    return endpoint.any.sa_family == AF_INET ? ntohl(endpoint.four.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET
                                             : IN6_IS_ADDR_LOOPBACK(&endpoint.six.sin6_addr);
}
