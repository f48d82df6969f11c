/* The shape of a tunnel across its axis. */
#ifndef ENGINE_TUNNEL_LAYOUT_PROFILE_H
#define ENGINE_TUNNEL_LAYOUT_PROFILE_H

#include "engine/tunnel/spec.h"

/* A cross-section without its roughness, in metres. The roof is the top of an ellipse that is as wide as the section.
 * In a round section the ellipse continues down to the floor, and in the others the walls are upright. */
typedef struct Section {
    double half_width;
    double roof, depth; /* how far the roof is above the axis, and the floor below it */
    double rise;        /* the ellipse's vertical half-axis; 0 for a flat roof */
} Section;

typedef struct Profile {
    ProfileShape shape;
    Section section; /* wherever the spec's `sections` give no other */
    bool sized;      /* by a `profile` in the spec, and not by a radius and `floor.depth` */
    double radius;   /* m: the size of its smallest section */
    double roughness;
    double reach; /* m: the farthest that the wall can be from the axis, whatever the seeds */
    double swell; /* m: the farthest that the wall can be outside its section, whatever the seeds */
} Profile;

/* Returns the radius of the largest ball around the axis, if there were no floor. A shaft has this radius. */
static inline double section_size(Section section)
{
    return lesser(section.half_width, section.roof);
}

static inline Section section_mix(Section a, Section b, double share)
{
    return (Section){mix(a.half_width, b.half_width, share), mix(a.roof, b.roof, share), mix(a.depth, b.depth, share),
                     mix(a.rise, b.rise, share)};
}

/* Returns a section whose middle is on the axis. */
Section section_of(ProfileShape shape, double width, double height);

/* Returns half of the section's width at a `height` above the axis. It is negative above the roof. */
double section_half_width(ProfileShape shape, Section section, double height);

/* Returns the profile of a drawn tunnel, or of a generated one if `own` is NULL. `radius` counts only where no width is
 * given. */
Profile profile_of(const TunnelSpec *spec, const Chain *own, double radius, double roughness);

/* Like profile_of, but picks the radius and the roughness at random. */
Profile profile_pick(const TunnelSpec *spec, const Chain *own, Random *random);

#endif
