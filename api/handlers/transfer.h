/* Sends a stored file: its encoding, validators, range and bytes. */
#ifndef API_HANDLERS_TRANSFER_H
#define API_HANDLERS_TRANSFER_H

#include "api/http/exchange.h"
#include "storage/files.h"

/* Call from a reading step, with the file's world held; or from anywhere, if the exchange has a copy of the file. */
Next transfer_begin(Exchange *exchange, const StoreFile *file, const char *media_type);

#endif
