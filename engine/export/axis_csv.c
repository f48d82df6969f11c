/* axis.csv: the centre lines of the tunnels, with one row for each point. */
#include "engine/export/formats.h"
#include "engine/export/progress.h"

enum {
    LENGTH_DECIMALS = 3,
    TANGENT_DECIMALS = 6,
};

static void write_cell(Output *output, double value, int decimals)
{
    output_decimal(output, value, decimals);
    output_char(output, ',');
}

static void write_vector(Output *output, Vec3 vector, int decimals)
{
    write_cell(output, vector.x, decimals);
    write_cell(output, vector.y, decimals);
    write_cell(output, vector.z, decimals);
}

static void write_row(Output *output, const AxisPoint *point)
{
    write_cell(output, point->tunnel, 0);
    write_cell(output, point->distance, LENGTH_DECIMALS);
    write_vector(output, point->position, LENGTH_DECIMALS);
    write_vector(output, point->tangent, TANGENT_DECIMALS);
    write_cell(output, point->radius, LENGTH_DECIMALS);
    write_cell(output, point->floor_z, LENGTH_DECIMALS);
    output_integer(output, point->junction);
    output_char(output, '\n');
}

bool export_axis_csv(const World *world, Run *run, Output *output)
{
    if (!export_stage(run, 1))
        return false;
    output_text(output, "tunnel,distance,x,y,z,tx,ty,tz,radius,floor_z,junction\n");
    for (size_t i = 0; i < world->axes.count && poll_progress(run, i, world->axes.count); i++)
        write_row(output, &world->axes.items[i]);
    return !run->failed;
}
