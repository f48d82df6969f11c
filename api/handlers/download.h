/* Finds one of a world's files, has a worker derive it if nobody asked for it before, and sends it. */
#ifndef API_HANDLERS_DOWNLOAD_H
#define API_HANDLERS_DOWNLOAD_H

#include "api/http/exchange.h"

/* Never waits. `without_world` takes over if the world is not stored, and may come back with
 * download_find once it is. */
Next download_begin(Exchange *exchange, const char *world, const char *name, Step *without_world);
Step download_find;

/* Goes on to the writing step that gives a worker something to do, unless waiting for it would be in vain. */
Next download_await_worker(Exchange *exchange, Step *enqueue);

/* Call from a reading step, with the file's world held; or from anywhere, if the exchange has a copy of the file. */
Next transfer_begin(Exchange *exchange, const StoreFile *file, const char *media_type);

#endif
