/* A few released worlds, byte for byte, so that the builds with sanitizers are checked too; tests/released has many
 * more. A mesh's hash never changes. A document's hash may change only because world.json has gained a member or a
 * warning, which `make test-permanence` confirms. */
#include <inttypes.h>

#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static const struct {
    uint64_t document, mesh;
    const char *spec;
} goldens[] = {
    {0x7105D73F9DB4F736, 0xC6FC7C0B4A822B14, "{'kind': 'tunnel', 'difficulty': 3}"},
    {0xB2580C76C9FD7A14, 0x6B4E32B954811091, "{'kind': 'tunnel', 'difficulty': 10, 'grown': {'count': 3}}"},
    {0x787F2FA8E332C96F, 0x61A36978FF35CE5C,
     "{'nodes': [[0,0,0], [30,5,2], [60,0,0], [30,5,30]], 'tunnels': [[0,1,2], [1,3]], 'goal': 3}"},
    {0x82C065C296D7FAC9, 0x1A738F02A1869B74,
     "{'kind': 'tunnel', 'grid': {'rows': 2, 'columns': 4}, 'cave_ins': {'count': 1, 'mode': 'block'}, "
     "'chambers': {'count': 1}, 'rocks': {'count': 9}, 'mesher': 'poisson'}"},
    {0xEA309D37CF9982AF, 0x4919A0F58C17E5C0, "{'kind': 'cave', 'difficulty': 2}"},
    {0x4BFC0A213542917A, 0x8DE7693B662A7314,
     "{'kind': 'cave', 'axiom': 'TQ', 'iterations': 0, 'connect_dead_ends': 1}"},
    {0xB85AE8B63C3A95E1, 0x5B135550D19AFAA1, "{'kind': 'indoor'}"},
    {0x73F7FBF8FB60D78F, 0xCE3C853F7DFC509C,
     "{'kind': 'indoor', 'difficulty': 9, 'hallways': 'irregular', 'size': [15, 9]}"},
    {0x35AAB79755C3D02B, 0x1E1D291463B0D5E4, "{'kind': 'terrain', 'samples': 300, 'difficulty': 7}"},
    {0x325758F9A80C3746, 0xC9D7ECCF52E8B887, "{'kind': 'indoor', 'difficulty': 8, 'calibrate': true, 'seed': 4}"},
    {0x24EB290F1BEC9E28, 0x843FBC99B1F2DA7F, "{'kind': 'tunnel', 'difficulty': 1, 'calibrate': true}"},
};

TEST(each_kind_makes_the_worlds_that_it_always_made)
{
    bool all_match = true;

    for (size_t i = 0; i < COUNT_OF(goldens); i++) {
        World *world = make_world("%s", goldens[i].spec);
        uint64_t document = file_hash(world, "world.json"), mesh = file_hash(world, "mesh.glb");
        if (document != goldens[i].document || mesh != goldens[i].mesh) {
            printf("{0x%016" PRIX64 ", 0x%016" PRIX64 ", \"%s\"},\n", document, mesh, goldens[i].spec);
            all_match = false;
        }
        ww_world_free(world);
    }
    fflush(stdout);
    ck_assert_msg(all_match, "the rows printed above differ from the pinned ones");
}
