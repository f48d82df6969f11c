/* What lies about in tunnels and caves: boulders, heaps of broken rock and puddles. */
#ifndef ENGINE_DRESSING_DEBRIS_H
#define ENGINE_DRESSING_DEBRIS_H

#include "engine/dressing/site.h"

/* How many of each are tried in a kilometre. NAN means none. */
typedef struct DebrisSpec {
    double boulders, heaps, puddles;
} DebrisSpec;

extern const SpecField debris_fields[];

#define DEBRIS_FIELD(Struct)                                                                                           \
    SPEC_FIELD(Struct, debris, SPEC_OBJECT), .added = true, .fields = debris_fields,                                   \
        .help = "Loose rock and water. What would block the robot is left out."

/* Returns about how many solids the debris along `length` metres has. */
static inline double debris_count_solids(const DebrisSpec *spec, double length)
{
    return (greater(spec->boulders, 0) + 12 * greater(spec->heaps, 0) + greater(spec->puddles, 0)) * length / 1000;
}

/* A point in the air on a passage's centre line, which stands for `length` metres of the passage. */
typedef struct Spot {
    Vec3 position, tangent;
    double length;
} Spot;

/* Whether something that comes `per_km` times in a kilometre is at this spot. `per_km` may be NAN. */
static inline bool spot_has(Spot spot, double per_km, Random *random)
{
    return random_unit(random) < per_km * spot.length / 1000;
}

/* Returns the direction of a passage, in degrees. */
static inline double spot_yaw(Spot spot)
{
    return degrees(arc_tangent(spot.tangent.y, spot.tangent.x));
}

/* Returns the distance in metres to the wall on the left (`side` is 1) or the right (-1), at a height above the floor.
 * It is NAN where there is no floor or no wall. */
double spot_wall(const Site *site, Spot spot, double side, double height);

/* Returns the floor at `aside` metres to the left. Its z is NAN if there is none. */
Vec3 spot_floor(const Site *site, Spot spot, double aside);

/* Adds the debris of one spot. Loose rock gets `paint`. */
void debris_scatter(Site *site, const DebrisSpec *spec, Paint paint, Spot spot, Random *random);

/* Adds a heap that fills about `share` of the space between the lane and the wall on one side. */
void debris_add_heap(Site *site, Paint paint, Spot spot, double side, double share, Random *random);

/* Adds a roof fall that closes a passage of a given size just ahead of a spot, with boulders before it. */
void debris_add_fall(Site *site, Paint paint, Spot spot, double half_width, double height, Random *random);

#endif
