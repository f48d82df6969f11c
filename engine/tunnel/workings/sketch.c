#include "engine/tunnel/workings/sketch.h"

#include "engine/tunnel/resolve.h"

uint32_t sketch_node(Sketch *sketch, Vec3 position)
{
    array_push(sketch->run, &sketch->drawing->nodes, position);
    return (uint32_t)sketch->drawing->nodes.count - 1;
}

Vec3 sketch_position(const Sketch *sketch, uint32_t node)
{
    return sketch->run->failed ? (Vec3){0, 0, 0} : sketch->drawing->nodes.items[node];
}

uint32_t sketch_tunnel(Sketch *sketch, uint32_t from, ProfileSpec profile)
{
    Chain chain = {.radius = {NAN, NAN}, .roughness = {NAN, NAN}, .profile = profile};

    if (array_push(sketch->run, &chain.nodes, from))
        array_push(sketch->run, &sketch->drawing->chains, chain);
    return (uint32_t)sketch->drawing->chains.count - 1;
}

uint32_t sketch_end(const Sketch *sketch, uint32_t tunnel)
{
    if (sketch->run->failed)
        return 0;

    const Chain *chain = &sketch->drawing->chains.items[tunnel];
    return (uint32_t)chain->nodes.items[chain->nodes.count - 1];
}

uint32_t sketch_extend(Sketch *sketch, uint32_t tunnel, uint32_t to)
{
    sketch->left -= vec_distance(sketch_position(sketch, sketch_end(sketch, tunnel)), sketch_position(sketch, to));
    if (sketch->run->failed)
        sketch->left = -INFINITY; /* which ends every loop */
    else
        array_push(sketch->run, &sketch->drawing->chains.items[tunnel].nodes, to);
    return to;
}

uint32_t sketch_branch(Sketch *sketch, uint32_t from, Vec3 to, ProfileSpec profile)
{
    uint32_t tunnel = sketch_tunnel(sketch, from, profile);

    return sketch_extend(sketch, tunnel, sketch_node(sketch, to));
}

ProfileSpec sketch_small_profile(const Sketch *sketch, double width, double height)
{
    const TunnelSpec *spec = sketch->spec;
    ProfileShape shape = spec->profile.shape == SPEC_ABSENT ? PROFILE_ROUND : (ProfileShape)spec->profile.shape;

    while (width < sketch->width
           && (height < 5 * spec->resolution
               || !tunnel_section_fits(spec, shape, section_of(shape, 0.9 * width, 0.9 * height)))) {
        width *= 1.1;
        height *= 1.1;
    }
    return (ProfileSpec){shape, thousandths(lesser(width, sketch->width)), thousandths(lesser(height, sketch->height))};
}
