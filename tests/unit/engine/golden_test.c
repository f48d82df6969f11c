/* Pins what each revision of each kind makes. When a change moves a hash on purpose, raise that kind's revision, so
 * that caches do not serve the old world under the same id, and then update its rows. */
#include <inttypes.h>

#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static const struct {
    uint32_t revision;
    uint64_t document, mesh;
    const char *spec;
} goldens[] = {
    {1, 0xDB5B4EF58466CB2B, 0xC6FC7C0B4A822B14, "{'kind': 'tunnel', 'difficulty': 3}"},
    {1, 0x7A25D7AE896E361B, 0x6B4E32B954811091, "{'kind': 'tunnel', 'difficulty': 10, 'grown': {'count': 3}}"},
    {1, 0x5A878F1FA62980FC, 0x61A36978FF35CE5C,
     "{'nodes': [[0,0,0], [30,5,2], [60,0,0], [30,5,30]], 'tunnels': [[0,1,2], [1,3]], 'goal': 3}"},
    {1, 0x09F7C6FB375F12A4, 0x1A738F02A1869B74,
     "{'kind': 'tunnel', 'grid': {'rows': 2, 'columns': 4}, 'cave_ins': {'count': 1, 'mode': 'block'}, "
     "'chambers': {'count': 1}, 'rocks': {'count': 9}, 'mesher': 'poisson'}"},
    {1, 0x7D9A49B83B1BDC85, 0x4919A0F58C17E5C0, "{'kind': 'cave', 'difficulty': 2}"},
    {1, 0xFF231E63E31EE950, 0x8DE7693B662A7314,
     "{'kind': 'cave', 'axiom': 'TQ', 'iterations': 0, 'connect_dead_ends': 1}"},
    {1, 0xEB25A8C1465B69DD, 0x5B135550D19AFAA1, "{'kind': 'indoor'}"},
    {1, 0xF82B84914F07605A, 0xCE3C853F7DFC509C,
     "{'kind': 'indoor', 'difficulty': 9, 'hallways': 'irregular', 'size': [15, 9]}"},
    {1, 0x0D26EC61BD670F85, 0x1E1D291463B0D5E4, "{'kind': 'terrain', 'samples': 300, 'difficulty': 7}"},
};

TEST(each_revision_makes_the_worlds_that_it_always_made)
{
    bool all_match = true;

    for (size_t i = 0; i < COUNT_OF(goldens); i++) {
        World *world = make_world("%s", goldens[i].spec);
        uint64_t document = file_hash(world, "world.json"), mesh = file_hash(world, "mesh.glb");
        if (world->revision != goldens[i].revision || document != goldens[i].document || mesh != goldens[i].mesh) {
            printf("{%u, 0x%016" PRIX64 ", 0x%016" PRIX64 ", \"%s\"},\n", world->revision, document, mesh,
                   goldens[i].spec);
            all_match = false;
        }
        ww_world_free(world);
    }
    fflush(stdout);
    ck_assert_msg(all_match, "the rows printed above differ from the pinned ones");
}
