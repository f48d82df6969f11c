/* Field tables as JSON Schema. */
#ifndef ENGINE_SPEC_SCHEMA_H
#define ENGINE_SPEC_SCHEMA_H

#include "engine/spec/table.h"

/* Writes the field's keywords into the object that is open. They describe the canonical form; reading accepts more. */
void schema_emit(Emitter *json, const SpecField *field);

#endif
