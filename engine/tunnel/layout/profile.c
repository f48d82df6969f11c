#include "engine/tunnel/layout/profile.h"

Section section_of(ProfileShape shape, double width, double height)
{
    /* A round section is a circle if that leaves a useful floor. An arch is a half circle on upright walls. */
    double rise = shape == PROFILE_ROUND  ? clamp(width / 2, height / 1.7, height / 1.2)
                : shape == PROFILE_ARCHED ? lesser(width / 2, 0.45 * height)
                                          : 0;

    return (Section){width / 2, height / 2, height / 2, rise};
}

double section_half_width(ProfileShape shape, Section section, double height)
{
    double above = height - (section.roof - section.rise);

    if (height > section.roof)
        return -1;
    if (above <= 0 && shape != PROFILE_ROUND)
        return section.half_width;
    return section.half_width * sqrt(greater(0, 1 - square(above / section.rise)));
}

Profile profile_of(const TunnelSpec *spec, const Chain *own, double radius, double roughness)
{
    static const double aspects[] = {[PROFILE_ROUND] = 0.75, [PROFILE_ARCHED] = 0.95, [PROFILE_RECTANGULAR] = 0.7};
    ProfileSpec asked = own ? own->profile : spec->profile;
    double overbreak = greater(spec->blasting.overbreak, 0);

    if (!spec_any_given(tunnel_profile_fields, &asked) && !spec_any_given(tunnel_profile_fields, &spec->profile)) {
        Section section = {radius, radius, spec->floor.off ? radius : spec->floor.depth, radius};
        return (Profile){PROFILE_ROUND,
                         section,
                         false,
                         radius,
                         roughness,
                         radius * (1 + roughness) + overbreak,
                         radius * roughness + overbreak};
    }

    /* A tunnel's own fields come first, and its own radius overrides the width that all tunnels share. */
    choose_integer(&asked.shape, spec->profile.shape);
    choose_integer(&asked.shape, PROFILE_ROUND);
    if (!own || isnan(own->radius.min))
        choose_number(&asked.width, spec->profile.width);
    choose_number(&asked.width, 2 * radius);
    choose_number(&asked.height, spec->profile.height);
    choose_number(&asked.height, greater(aspects[asked.shape] * asked.width, 1.25 * spec->robot.height + 0.5));

    Section section = section_of((ProfileShape)asked.shape, asked.width, asked.height);
    double swell = section_size(section) * roughness + overbreak;
    return (Profile){(ProfileShape)asked.shape,
                     section,
                     true,
                     section_size(section),
                     roughness,
                     hypotenuse(section.half_width, section.depth) + swell,
                     swell};
}

static double pick_rounded(Random *random, Range range)
{
    return clamp(thousandths(random_in(random, range)), range.min, range.max);
}

Profile profile_pick(const TunnelSpec *spec, const Chain *own, Random *random)
{
    Range radii = own ? range_or(own->radius, spec->radius) : spec->radius;
    Range roughnesses = own ? range_or(own->roughness, spec->roughness) : spec->roughness;
    double radius = pick_rounded(random, radii), roughness = pick_rounded(random, roughnesses);
    Profile profile = profile_of(spec, own, radius, roughness);

    /* A drawn tunnel gets the largest possible reach, so that a drawing that is valid for one seed is valid for all. */
    if (own) {
        Profile largest = profile_of(spec, own, radii.max, roughnesses.max);
        profile.reach = largest.reach;
        profile.swell = largest.swell + largest.section.half_width - profile.section.half_width;
    }
    return profile;
}
