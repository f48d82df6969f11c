#include <stdlib.h>
#include <string.h>

#include "tests/unit/engine/export/sample.h"
#include "tests/unit/unit.h"

TEST(ply_holds_the_mesh_exactly_as_its_header_says)
{
    static const char header[] = "ply\nformat binary_little_endian 1.0\n"
                                 "comment Worldwell: metres, Z up, faces toward the air\n"
                                 "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
                                 "property float nx\nproperty float ny\nproperty float nz\n"
                                 "element face 4\nproperty list uchar int vertex_indices\nend_header\n";
    World world = sample_world();
    Bytes file = exported(&world, "mesh.ply"), expected = {0};

    bytes_append(&expected, header, strlen(header));
    for (size_t i = 0; i < world.mesh.vertex_count; i++) {
        bytes_append(&expected, &world.mesh.positions[i], 12);
        bytes_append(&expected, &world.mesh.normals[i], 12);
    }
    for (size_t i = 0; i < world.mesh.triangle_count; i++) {
        bytes_append(&expected, "\3", 1);
        bytes_append(&expected, &world.mesh.triangles[i], 12);
    }
    ck_assert_uint_eq(file.size, expected.size);
    ck_assert_mem_eq(file.data, expected.data, file.size);
    free(file.data);
    free(expected.data);
}
