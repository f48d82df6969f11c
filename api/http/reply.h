/* The ways in which a step can answer. The functions that return a Next send the reply, and take ownership of any JSON,
 * error or `char *` that they are given. */
#ifndef API_HTTP_REPLY_H
#define API_HTTP_REPLY_H

#include <jansson.h>

#include "api/http/exchange.h"

/* `name` is static. Values hold ids, numbers and our own names, never a client's text. */
void reply_header(Exchange *exchange, const char *name, const char *format, ...) __attribute__((format(printf, 3, 4)));

Next reply_empty(Exchange *exchange, unsigned status);
Next reply_text(Exchange *exchange, unsigned status, const char *media_type, char *text); /* NULL if memory ran out */
Next reply_json(Exchange *exchange, unsigned status, json_t *body);
Next reply_json_text(Exchange *exchange, const char *text);

/* After the headers have gone out, each of these breaks the connection instead. */
Next reply_problem(Exchange *exchange, unsigned status, const char *format, ...) __attribute__((format(printf, 3, 4)));
Next reply_with_problem(Exchange *exchange, json_t *problem); /* NULL if memory ran out */
Next reply_error(Exchange *exchange, WwError *error);
Next reply_no_memory(Exchange *exchange);

/* Sends the problem that a failed run recorded in the store. */
Next reply_run_failure(Exchange *exchange, const char *error);

/* Sends the problem for a status other than STORE_OK. `thing` names what was looked for, such as "job". */
Next reply_store_status(Exchange *exchange, StoreStatus status, const char *thing);

/* Writes JSON on one line, with numbers as short as people typed them. The caller frees the text. */
char *reply_dump(const json_t *json);

#endif
