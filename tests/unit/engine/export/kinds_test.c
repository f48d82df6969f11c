/* Stores and loads a real world of each kind. */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/engine/export/sample.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static bool supply_part(void *user, const char *name, const void **bytes, size_t *size)
{
    const Bytes *part = (const Bytes *)user + (strcmp(name, "world.bin") != 0);

    *bytes = part->data;
    *size = part->size;
    return true;
}

TEST(a_stored_world_of_any_kind_exports_every_file_the_same_and_damage_is_noticed)
{
    static const char *const smaller[] = {"'grown': {'length': 30}", "'axiom': 'FFFF', 'iterations': 0",
                                          "'size': [5, 4]", "'samples': 130"};

    ck_assert_ptr_null(ww_kind(COUNT_OF(smaller)));
    for (size_t k = 0; k < COUNT_OF(smaller); k++) {
        World *world = make_world("{'kind': '%s', 'difficulty': 0.5, %s}", ww_kind(k)->name, smaller[k]);
        Bytes parts[] = {exported(world, ww_world_part(world, 0)), exported(world, ww_world_part(world, 1))};
        World *loaded = ww_world_load(supply_part, parts, NULL, NULL);
        WwError *error = NULL;

        ck_assert(loaded && !ww_world_part(world, 2));
        for (size_t i = 0; ww_file(i); i++)
            if (ww_file(i)->internal || ww_file_available(ww_file(i)->name, world->traits, NULL))
                ck_assert_msg(file_hash(world, ww_file(i)->name) == file_hash(loaded, ww_file(i)->name), "%s",
                              ww_file(i)->name);

        parts[1].data[parts[1].size - 4] ^= 1;
        ck_assert(!ww_world_load(supply_part, parts, NULL, &error) && error->status == WW_DAMAGED);
        ww_error_free(error);
        ww_world_free(world);
        ww_world_free(loaded);
        free(parts[0].data);
        free(parts[1].data);
    }
}
