/* The replies that never change while the server runs, built once from the engine's tables. */
#ifndef API_HANDLERS_STATIC_REPLIES_H
#define API_HANDLERS_STATIC_REPLIES_H

#include <stdbool.h>

typedef struct Documents {
    char *index, *kinds, *openapi;
} Documents;

/* Clear the documents whatever this returns. */
bool documents_build(Documents *documents);
void documents_clear(Documents *documents);

#endif
