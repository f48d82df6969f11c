#include <stdlib.h>
#include <string.h>

#include "tests/unit/engine/export/sample.h"
#include "tests/unit/unit.h"

/* In `expected`, a single quote stands for a double quote. */
static void expect_file(const World *world, const char *name, const char *expected)
{
    Bytes file = exported(world, name);

    for (char *quote = file.data; (quote = strchr(quote, '"'));)
        *quote = '\'';
    ck_assert_str_eq(file.data, expected);
    free(file.data);
}

TEST(world_json_holds_every_member_in_order)
{
    World world = sample_world();

    expect_file(&world, "world.json",
                "{'format':1,'id':'0b5c1e52-7d0a-5c3e-9f41-2a6b8d90c7e3','kind':'tunnel','revision':3,"
                "'spec':{'kind':'tunnel','seed':7},'resolved':{'radius':1.5},"
                "'bounds':{'min':[0,0,-0.1],'max':[40,20,7]},'warnings':['One.','Two.'],"
                "'graph':{'nodes':[[2,2,1],[12,2,1.5]],'edges':[{'from':0,'to':1,'length':10.012}]},"
                "'missions':[{'travel':'drive','start':[2,2,0],'yaw':12.5,'goal':[3,2.125,0],'length':1.015,"
                "'route':[[2,2,0],[2.5,2,0],[3,2.125,0]]},"
                "{'travel':'fly','start':[2,2,1],'yaw':-90,'goal':[12,2,1.5],'route':null}],"
                "'metrics':{'difficulty':2},'checks':{'closed':true},'tunnels':[]}\n");
}

TEST(world_json_leaves_out_an_empty_graph_and_keeps_other_empty_members)
{
    World world = {.id = "a", .kind = "b", .spec = "{}", .metrics = "", .ground_truth = ""};

    expect_file(&world, "world.json",
                "{'format':1,'id':'a','kind':'b','revision':0,'spec':{},'resolved':{},"
                "'bounds':{'min':[0,0,0],'max':[0,0,0]},'warnings':[],'missions':[],'metrics':{},'checks':{}}\n");
}

TEST(axis_csv_has_a_row_for_each_point)
{
    World world = sample_world();

    expect_file(&world, "axis.csv",
                "tunnel,distance,x,y,z,tx,ty,tz,radius,floor_z,junction\n"
                "0,0,2,2,1,1,0,0,1.5,-0.25,0\n"
                "3,0.5,2.5,-2,1,0.6,-0.8,0,2,0,1\n");
}

TEST(obj_is_z_up_and_counts_from_one)
{
    World world = sample_world();

    expect_file(&world, "mesh.obj",
                "# Worldwell: metres, Z up, faces toward the air\no world\n"
                "v 0 0 -0.1\nv 40 0 0\nv 0 20 0\nv 1.25 2.5 7\n"
                "vn 0 0 1\nvn -0.6 0 0.8\nvn 0 -0.6 0.8\nvn 0 0 -1\n"
                "g rock\nf 1//1 2//2 3//3\nf 1//1 4//4 2//2\nf 2//2 4//4 3//3\nf 3//3 4//4 1//1\n");
}

TEST(obj_spells_indices_of_every_length)
{
    World world = sample_world();

    world.mesh = (Mesh){.triangles = (Triangle[]){{{8, 9, 99}}, {{4294967294, 4294967294, 4294967294}}},
                        .triangle_count = 2,
                        .parts = &(MeshPart){.material.name = "rock", .triangle_count = 2},
                        .part_count = 1};
    expect_file(&world, "mesh.obj",
                "# Worldwell: metres, Z up, faces toward the air\no world\ng rock\nf 9//9 10//10 100//100\n"
                "f 4294967295//4294967295 4294967295//4294967295 4294967295//4294967295\n");
}

TEST(obj_keeps_the_closest_vertices_apart)
{
    const float gap = 0.05F / 64;
    World world = sample_world();

    world.mesh.positions = (Vec3f[]){{100, 0, 0}, {100 + gap, 0, 0}, {100, gap, 0}, {100, 0, -gap}};

    Bytes file = exported(&world, "mesh.obj");
    ck_assert_ptr_nonnull(strstr(file.data, "v 100 0 0\nv 100.00078 0 0\nv 100 0.00078 0\nv 100 0 -0.00078\n"));
    free(file.data);
}
