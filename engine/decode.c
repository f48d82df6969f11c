/* Reads JSON that holds specs, with the tolerance and the messages that a spec itself gets. */
#include "engine/spec/document.h"

char *ww_json_decode(const void *text, size_t size, WwError **error)
{
    Run run;

    run_begin(&run, NULL);
    char *decoded = document_decode(text, size, &run);
    return run_end(&run, NULL, error) ? decoded : NULL;
}
