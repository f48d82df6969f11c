/* Opens the server's listening socket. */
#ifndef API_HTTP_LISTENER_H
#define API_HTTP_LISTENER_H

#include <stdbool.h>

enum {
    LISTENER_NAME_SIZE = 96
};

/* Listens on "HOST:PORT" or "[IPV6]:PORT", and writes the address that a local client should use; port 0 takes any
 * free port. Returns the socket, or -1 after logging why. */
int listener_open(const char *address, char name[LISTENER_NAME_SIZE]);

/* Whether only this machine can reach it. */
bool listener_is_loopback(int listener);

#endif
