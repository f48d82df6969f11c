/* jansson's parser overruns a buffer, or aborts, if certain of its allocations fail. So in this program none does. */
#ifndef SERVER_JSON_MEMORY_H
#define SERVER_JSON_MEMORY_H

/* Before any thread starts. */
void json_memory_install(void);

#endif
