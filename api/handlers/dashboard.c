/* Serves the dashboard's page and its files, which are embedded in the binary. server/web builds each file with a
 * gzipped copy, and puts a hash of the contents in every name except the page's. So a browser can cache all but the
 * page for ever. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "api/embedded.h"
#include "api/handlers/handlers.h"
#include "api/http/headers.h"
#include "api/http/reply.h"

#define PAGE "index.html"

/* Pictures are loaded as blobs, because an <img> cannot send a token. Requiring Trusted Types without any policy stops
 * scripts from turning text into markup. */
#define CONTENT_POLICY                                                                                                 \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; "              \
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; "                \
    "trusted-types 'none'"

static const EmbeddedFile *find(const char *name, const char *suffix)
{
    char path[128];

    if ((size_t)snprintf(path, sizeof path, "dashboard/%s%s", name, suffix) >= sizeof path)
        return NULL;
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

/* Returns NULL for the page and for the gzipped copies, which have no URL under /assets. */
static const char *asset_type(const char *name)
{
    static const struct {
        const char *extension, *media_type;
    } types[] = {
        {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".svg", "image/svg+xml"},
    };
    const char *extension = strrchr(name, '.');

    for (size_t i = 0; extension && i < sizeof types / sizeof *types; i++)
        if (strcmp(extension, types[i].extension) == 0)
            return types[i].media_type;
    return NULL;
}

static Next send_file(Exchange *exchange, const char *name, const char *media_type, const char *cache_control)
{
    const char *const *headers = exchange->request.headers;
    const EmbeddedFile *gzipped = header_prefers_gzip(headers[HEADER_ACCEPT_ENCODING]) ? find(name, ".gz") : NULL;
    const EmbeddedFile *file = gzipped ? gzipped : find(name, "");
    Reply *reply = &exchange->reply;
    char tag[32];

    snprintf(tag, sizeof tag, "\"%zx-%08" PRIx32 "\"", file->size, file->checksum);
    bool unchanged = header_matches_tag(headers[HEADER_IF_NONE_MATCH], tag);
    if (!unchanged) {
        reply->whole = (const char *)file->bytes;
        reply->media_type = media_type;
        if (gzipped)
            reply_header(exchange, "Content-Encoding", "gzip");
    }
    reply->length = file->size;
    reply->cache_control = cache_control;
    reply_header(exchange, "ETag", "%s", tag);
    reply_header(exchange, "Content-Security-Policy", CONTENT_POLICY);
    return reply_empty(exchange, unchanged ? 304 : 200);
}

Next dashboard_page(Exchange *exchange)
{
    reply_header(exchange, "Vary", "Accept, Accept-Encoding");
    if (!header_prefers_html(exchange->request.headers[HEADER_ACCEPT]) || !find(PAGE, ""))
        return about_index(exchange);
    return send_file(exchange, PAGE, "text/html; charset=utf-8", "no-cache");
}

Next dashboard_asset(Exchange *exchange)
{
    const char *name = exchange->arguments[0], *media_type = asset_type(name);

    if (!find(PAGE, ""))
        return reply_problem(exchange, 404, "this server was built without the dashboard; build it without WEB=0");
    if (!media_type || !find(name, ""))
        return reply_problem(exchange, 404,
                             "the dashboard has no such file; reload its page, which may be out of date");
    reply_header(exchange, "Vary", "Accept-Encoding");
    return send_file(exchange, name, media_type, "max-age=31536000, immutable");
}
