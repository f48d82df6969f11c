#include "engine/core/maths.h"

#include "engine/core/queue.h"
#include "engine/core/random.h"
#include "tests/unit/unit.h"

TEST(our_functions_agree_with_the_c_library)
{
    Random random = {1};

    for (int i = 0; i < 20000; i++) {
        double x = random_between(&random, -1, 1) * pow(10, i % 7 - 1), y = random_between(&random, -50, 50);
        ck_assert(fabs(sine(x) - sin(x)) < 1e-15 && fabs(cosine(x) - cos(x)) < 1e-15);
        ck_assert(fabs(arc_tangent(y, x) - atan2(y, x)) < 2e-15 && fabs(exponential(y) / exp(y) - 1) < 1e-15);
        ck_assert(fabs(logarithm(fabs(x)) - log(fabs(x))) < 4e-15);
    }
    ck_assert(arc_tangent(0, 0) == 0 && arc_tangent(0, -1) == PI && exponential(-1e9) == 0);
}

TEST(random_numbers_have_their_distributions_and_streams_differ)
{
    enum {
        COUNT = 100000
    };
    Random random = random_stream(7, "a", 0);
    double sum = 0, squares = 0, unit = 0, threes = 0;

    ck_assert(random.state != random_stream(7, "b", 0).state && random.state != random_stream(7, "a", 1).state
              && random.state != random_stream(8, "a", 0).state);
    for (int i = 0; i < COUNT; i++) {
        double gaussian = random_gaussian(&random);
        sum += gaussian;
        squares += square(gaussian);
        unit += random_unit(&random);
        threes += random_below(&random, 4) == 3;
    }
    ck_assert_double_eq_tol(sum / COUNT, 0, 0.01);
    ck_assert_double_eq_tol(squares / COUNT, 1, 0.015);
    ck_assert_double_eq_tol(unit / COUNT, 0.5, 0.003);
    ck_assert_double_eq_tol(threes / COUNT, 0.25, 0.005);
}

TEST(a_queue_gives_its_entries_in_order_with_ties_by_item)
{
    Random random = {2};
    Queue queue = {0};
    Run run;

    run_begin(&run, NULL);
    for (uint32_t i = 0; i < 1000; i++)
        ck_assert(queue_push(&run, &queue, (double)random_below(&random, 50), i * 7 % 1000));
    for (QueueEntry last = {-1, 0}, next; queue.count; last = next) {
        next = queue_pop(&queue);
        ck_assert(last.priority < next.priority || (last.priority == next.priority && last.item < next.item));
    }
    run_end(&run, NULL, NULL);
}
