// read_gazebo FILE reads a world with sdformat, or a mesh with Gazebo's loader, and prints a line of JSON for each
// thing that it finds.
#include <iostream>

#include <ignition/common/Material.hh>
#include <ignition/common/Mesh.hh>
#include <ignition/common/MeshManager.hh>
#include <ignition/common/SubMesh.hh>
#include <sdf/sdf.hh>

static void print_point(const char *name, const ignition::math::Vector3d &point)
{
    std::cout << ", \"" << name << "\": [" << point.X() << ", " << point.Y() << ", " << point.Z() << "]";
}

static bool print_mesh(const char *role, const std::string &path)
{
    const auto *mesh = ignition::common::MeshManager::Instance()->Load(path);

    if (!mesh)
        return false;
    std::cout << "{\"role\": \"" << role << "\", \"triangles\": " << mesh->IndexCount() / 3
              << ", \"vertices\": " << mesh->VertexCount() << ", \"normals\": " << mesh->NormalCount()
              << ", \"uvs\": " << mesh->TexCoordCount() << ", \"texture\": \""
              << (mesh->MaterialCount() ? mesh->MaterialByIndex(0)->TextureImage() : "") << "\"";
    print_point("min", mesh->Min());
    print_point("max", mesh->Max());
    std::cout << "}\n";
    return true;
}

static bool print_world(const std::string &path)
{
    std::string folder = path.substr(0, path.rfind('/') + 1);
    sdf::Root root;
    sdf::Errors errors = root.Load(path);

    for (const sdf::Error &error : errors)
        std::cerr << error << "\n";
    if (!errors.empty())
        return false;

    const sdf::World *world = root.WorldByIndex(0);
    const sdf::Model *model = world->ModelByIndex(0);
    const sdf::Link *link = model->LinkByIndex(0);
    const auto &start = world->FrameByName("start")->RawPose();
    std::cout << "{\"role\": \"world\", \"static\": " << model->Static() << ", \"lights\": " << world->LightCount()
              << ", \"yaw\": " << start.Rot().Yaw();
    print_point("start", start.Pos());
    std::cout << "}\n";

    bool read = print_mesh("collision", folder + link->CollisionByIndex(0)->Geom()->MeshShape()->Uri());
    for (uint64_t i = 0; i < link->VisualCount(); i++)
        read = read && print_mesh("visual", folder + link->VisualByIndex(i)->Geom()->MeshShape()->Uri());
    return read;
}

int main(int argc, char **argv)
{
    std::string path = argc == 2 ? argv[1] : "";

    std::cout.precision(10);
    return (path.find(".sdf") != std::string::npos ? print_world(path) : print_mesh("mesh", path)) ? 0 : 1;
}
