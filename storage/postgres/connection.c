/* Values are sent in PostgreSQL's binary form, so a chunk is never escaped. Each statement is prepared on first use.
 *
 * A frozen server still acknowledges packets, so neither its own timeouts nor TCP's would end a wait. All waiting is
 * therefore done here, with a limit, and never inside libpq. */
#include "storage/postgres/connection.h"

#include <assert.h>
#include <endian.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "storage/core/failure.h"

enum {
    MAX_VALUES = 16,
    BINARY = 1,

    /* Milliseconds. */
    POLL_TIME = 100,
    STATEMENT_TIME = 30000,
};

/* The built-in types' numbers, which never change. */
static const Oid type_numbers[] = {
    [SQL_NULL] = 25, [SQL_INTEGER] = 20, [SQL_REAL] = 701, [SQL_TEXT] = 25, [SQL_BYTES] = 17};

/* The timeouts make a node that freezes or vanishes inside a transaction lose its locks well before its lease expires.
 * Table scans are turned off because every statement has an index, and a plan that was made while a table was empty
 * would otherwise keep scanning that table. */
static const char settings[] =
    "SET search_path = worldwell; SET client_min_messages = error;"
    "SET default_transaction_isolation = 'read committed';"
    "SET idle_in_transaction_session_timeout = '5s'; SET tcp_user_timeout = '5s'; SET lock_timeout = '12s';"
    "SET enable_seqscan = off; SET enable_bitmapscan = off; SET jit = off";

struct Prepared {
    Prepared *next;
    char name[24];
    char text[];
};

/* The temporary SQLSTATE codes are, in order: a lost connection, a deadlock, a shutdown, the two timeouts set above, a
 * read-only standby, and too many connections. */
static bool is_transient(const char *code)
{
    static const char *const prefixes[] = {"08", "40", "57", "25P03", "55P03", "25006", "53300"};

    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
        if (strncmp(code, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

static bool fail(const Connection *connection)
{
    const char *code = PQresultErrorField(connection->rows, PG_DIAG_SQLSTATE);
    const char *message = code ? PQresultErrorField(connection->rows, PG_DIAG_MESSAGE_PRIMARY) : NULL;

    message = message ? message : PQerrorMessage(connection->handle);
    failure_set("%.*s", (int)strcspn(message, "\n"), message);
    if (!code || is_transient(code) || PQstatus(connection->handle) != CONNECTION_OK)
        failure_mark_transient();
    return false;
}

void postgres_drop_rows(Connection *connection)
{
    PQclear(connection->rows);
    connection->rows = NULL;
    connection->row = -1;
}

bool postgres_fail_silent(void)
{
    failure_set("it does not answer");
    failure_mark_transient();
    return false;
}

/* Waits until a result can be taken, or the connection has broken. Returns false if the server stays silent. We count
 * the polls and do not read a clock, so that time in which this process was frozen does not count. */
static bool await_result(Connection *connection)
{
    PGconn *handle = connection->handle;

    for (int waited = 0, unsent; (unsent = PQflush(handle)) >= 0 && PQisBusy(handle);) {
        struct pollfd socket = {.fd = PQsocket(handle), .events = unsent ? POLLIN | POLLOUT : POLLIN};

        if (poll(&socket, 1, POLL_TIME) != 0) {
            waited = 0;
            if (!PQconsumeInput(handle))
                break;
        } else if ((waited += POLL_TIME) >= connection->patience || (connection->silent && *connection->silent)) {
            connection->timed_out = true;
            break;
        }
    }
    return !connection->timed_out;
}

/* Keeps the last result of what was sent, or the first error. */
static bool take_result(Connection *connection, bool sent)
{
    postgres_drop_rows(connection);
    for (PGresult *result; sent && await_result(connection) && (result = PQgetResult(connection->handle));) {
        bool keep = PQresultStatus(connection->rows) != PGRES_FATAL_ERROR || !connection->rows;

        PQclear(keep ? connection->rows : result);
        connection->rows = keep ? result : connection->rows;
    }
    if (connection->timed_out)
        return postgres_fail_silent();

    ExecStatusType status = PQresultStatus(connection->rows);
    return status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK || fail(connection);
}

bool postgres_execute(Connection *connection, const char *script)
{
    return take_result(connection, PQsendQuery(connection->handle, script));
}

void postgres_roll_back(Connection *connection)
{
    if (!connection->timed_out && PQsendQuery(connection->handle, "ROLLBACK"))
        for (PGresult *result; await_result(connection) && (result = PQgetResult(connection->handle));)
            PQclear(result);
}

/* ---- Connecting ---- */

static void ignore_notice(void *user, const char *message)
{
    (void)user, (void)message;
}

/* Checks the URL first, because libpq's own error message would quote it with its password. */
static bool check_url(const char *url)
{
    PQconninfoOption *options = PQconninfoParse(url, NULL);

    if (!options)
        failure_set("the URL is malformed; write postgres://USER:PASSWORD@HOST:PORT/DATABASE, with percent-encoding");
    PQconninfoFree(options);
    return options != NULL;
}

static Connection *open_connection(const char *url, const atomic_bool *silent)
{
    /* The URL comes last, so that it can override the rest. */
    const char *const names[] = {"application_name",    "client_encoding",  "connect_timeout", "keepalives_idle",
                                 "keepalives_interval", "tcp_user_timeout", "dbname",          NULL};
    const char *const values[] = {"worldwell", "UTF8", "5", "5", "2", "15000", url, NULL};

    if (!check_url(url))
        return NULL;
    Connection *connection = calloc(1, sizeof *connection);
    if (!connection) {
        store_out_of_memory();
        return NULL;
    }
    connection->silent = silent;
    connection->patience = STATEMENT_TIME;
    connection->handle = PQconnectdbParams(names, values, true);
    PQsetNoticeProcessor(connection->handle, ignore_notice, NULL);
    if (PQstatus(connection->handle) == CONNECTION_OK && PQsetnonblocking(connection->handle, true) == 0)
        return connection;
    if (strstr(PQerrorMessage(connection->handle), "timeout expired"))
        postgres_fail_silent();
    else
        fail(connection);
    postgres_disconnect(connection);
    return NULL;
}

Connection *postgres_connect(const char *url, const atomic_bool *silent)
{
    Connection *connection = open_connection(url, silent);

    if (!connection || postgres_execute(connection, settings))
        return connection;
    postgres_disconnect(connection);
    return NULL;
}

/* Two clients take turns to ask for their session's process. A pooler that shares sessions either gives both the same
 * one, or gives one of them several. This changes no setting, which would reach the pooler's other clients. */
bool postgres_check_sessions(const char *url)
{
    Connection *first = open_connection(url, NULL), *clients[] = {first, first ? open_connection(url, NULL) : NULL};
    long processes[2] = {0};
    bool answered = clients[1], shared = false;

    for (int turn = 0; answered && turn < 12; turn++) {
        int i = turn / 2 % 2;

        answered = postgres_execute(clients[i], "SELECT pg_backend_pid()");
        long process = answered ? strtol(PQgetvalue(clients[i]->rows, 0, 0), NULL, 10) : 0;
        shared |= answered && (process == processes[!i] || (processes[i] && process != processes[i]));
        processes[i] = process;
    }
    postgres_disconnect(clients[0]);
    postgres_disconnect(clients[1]);
    if (shared)
        failure_set("a pooler gives each transaction another session, and Worldwell needs sessions of its own; "
                    "connect to PostgreSQL itself, or set pgbouncer's pool_mode to session");
    return answered && !shared;
}

void postgres_disconnect(Connection *connection)
{
    if (!connection)
        return;
    for (Prepared *next; connection->prepared; connection->prepared = next) {
        next = connection->prepared->next;
        free(connection->prepared);
    }
    PQclear(connection->rows);
    PQfinish(connection->handle);
    free(connection);
}

/* A server writes to an idle connection only to close it, so any waiting input means that the connection is lost. */
bool postgres_is_usable(const Connection *connection)
{
    return !connection->timed_out && PQtransactionStatus(connection->handle) == PQTRANS_IDLE
        && poll(&(struct pollfd){.fd = PQsocket(connection->handle), .events = POLLIN}, 1, 0) == 0;
}

/* ---- Statements ---- */

typedef struct Parameters {
    int count;
    Oid types[MAX_VALUES];
    const char *bytes[MAX_VALUES];
    int sizes[MAX_VALUES], formats[MAX_VALUES];
    uint64_t numbers[MAX_VALUES];
} Parameters;

static void add_parameter(Parameters *parameters, const SqlValue *value)
{
    int i = parameters->count++;
    uint64_t bits = (uint64_t)value->integer;

    assert(i < MAX_VALUES);
    parameters->types[i] = type_numbers[value->type];
    parameters->formats[i] = BINARY;
    if (value->type == SQL_REAL)
        memcpy(&bits, &value->real, sizeof bits);
    if (value->type == SQL_REAL || value->type == SQL_INTEGER) {
        parameters->numbers[i] = htobe64(bits);
        parameters->bytes[i] = (const char *)&parameters->numbers[i];
        parameters->sizes[i] = sizeof bits;
    } else {
        parameters->bytes[i] = value->bytes;
        parameters->sizes[i] = (int)(value->type == SQL_TEXT && value->bytes ? strlen(value->bytes) : value->size);
    }
}

static const Prepared *prepare(Connection *connection, const char *text, const Parameters *parameters)
{
    size_t count = 0, size = strlen(text) + 1;

    for (const Prepared *known = connection->prepared; known; known = known->next, count++)
        if (strcmp(known->text, text) == 0)
            return known;

    Prepared *prepared = malloc(sizeof *prepared + size);
    if (!prepared) {
        store_out_of_memory();
        return NULL;
    }
    snprintf(prepared->name, sizeof prepared->name, "s%zu", count);
    if (!take_result(connection,
                     PQsendPrepare(connection->handle, prepared->name, text, parameters->count, parameters->types))) {
        free(prepared);
        return NULL;
    }
    memcpy(prepared->text, text, size);
    prepared->next = connection->prepared;
    return connection->prepared = prepared;
}

SqlStep postgres_next(void *opaque)
{
    Connection *connection = opaque;

    return ++connection->row < PQntuples(connection->rows) ? SQL_ROW : SQL_DONE;
}

SqlStep postgres_query(void *opaque, const char *text, const SqlValue *values, size_t count)
{
    Connection *connection = opaque;
    Parameters parameters = {0};

    for (size_t i = 1; i < count; i++)
        add_parameter(&parameters, &values[i]);

    const Prepared *prepared = prepare(connection, text, &parameters);
    return prepared
                && take_result(connection,
                               PQsendQueryPrepared(connection->handle, prepared->name, parameters.count,
                                                   parameters.bytes, parameters.sizes, parameters.formats, BINARY))
             ? postgres_next(connection)
             : SQL_FAILED;
}

/* Integers arrive big-endian, in 2, 4 or 8 bytes. Only 8-byte integers are ever negative in this schema. */
bool postgres_column(void *opaque, int index, SqlType type, SqlValue *value)
{
    const Connection *connection = opaque;
    uint64_t bits = 0;

    *value = (SqlValue){.type = type};
    if (PQgetisnull(connection->rows, connection->row, index))
        return true;
    const unsigned char *bytes = (unsigned char *)PQgetvalue(connection->rows, connection->row, index);
    size_t size = (size_t)PQgetlength(connection->rows, connection->row, index);
    if (type == SQL_TEXT || type == SQL_BYTES) {
        value->bytes = bytes;
        value->size = size;
        return true;
    }
    assert(size <= sizeof bits);
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | bytes[i];
    value->integer = (int64_t)bits;
    memcpy(&value->real, &bits, sizeof bits);
    return true;
}
