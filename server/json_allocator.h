/* jansson's parser overruns a buffer or aborts if certain allocations fail. So this program gives it an allocator that
 * waits for memory instead of failing. */
#ifndef SERVER_JSON_ALLOCATOR_H
#define SERVER_JSON_ALLOCATOR_H

/* Call this before any thread starts. */
void json_allocator_install(void);

#endif
