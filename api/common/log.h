#ifndef API_COMMON_LOG_H
#define API_COMMON_LOG_H

/* Writes one line to standard error. Control characters become "?", so quoted text cannot forge a line. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
