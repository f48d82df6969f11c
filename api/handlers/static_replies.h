/* The replies that never change while the server runs, built once from the engine's tables. */
#ifndef API_HANDLERS_STATIC_REPLIES_H
#define API_HANDLERS_STATIC_REPLIES_H

#include <stdbool.h>

typedef struct StaticReplies {
    char *index, *kinds, *openapi;
} StaticReplies;

/* Returns false if memory runs out. Call static_replies_clear after either result. */
bool static_replies_build(StaticReplies *replies);
void static_replies_clear(StaticReplies *replies);

#endif
