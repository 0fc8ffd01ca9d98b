/* Seeded flows, against Hall's theorem. */
#include "base/flow.h"
#include "base/random.h"

#include "unit.h"

#include <math.h>

enum { HOLDERS = 7, GOODS = 20 };

typedef struct {
    unsigned holders[GOODS]; /* a bit for each that may have it */
    double amount[GOODS];
} Goods;

/* Some set of holders must share all the goods that can go nowhere else. */
static double least_highest_load(const Goods *goods)
{
    double least = 0;
    for (unsigned set = 1; set < 1 << HOLDERS; set++) {
        double confined = 0;
        for (int good = 0; good < GOODS; good++)
            confined += goods->holders[good] & ~set ? 0 : goods->amount[good];
        least = fmax(least, confined / __builtin_popcount(set));
    }
    return least;
}

/* Each good starts with its first holder. Returns the number of arcs. */
static size_t draw_goods(uint64_t *random, Goods *goods, FlowArc *arc, double *load)
{
    size_t arcs = 0;
    for (size_t good = 0; good < GOODS; good++) {
        goods->holders[good] = 0;
        for (int64_t draws = 1 + random_below(random, 4); draws > 0; draws--)
            goods->holders[good] |= 1U << random_below(random, HOLDERS);
        double amount = goods->amount[good] = pow(random_fraction(random), 3);
        for (size_t holder = 0; holder < HOLDERS; holder++) {
            if (goods->holders[good] >> holder & 1) {
                arc[arcs++] = (FlowArc){good, holder, amount};
                load[holder] += amount;
                amount = 0;
            }
        }
    }
    return arcs;
}

TEST(the_highest_load_is_least_and_few_goods_are_divided)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        uint64_t random = seed;
        Goods goods;
        FlowArc arc[GOODS * HOLDERS];
        double load[HOLDERS] = {0}, held[HOLDERS] = {0}, given[GOODS] = {0}, highest = 0;
        const size_t arcs = draw_goods(&random, &goods, arc, load);
        flow_balance(arc, arcs, load, HOLDERS);
        int parts = 0;
        for (size_t i = 0; i < arcs; i++) {
            assert_true(arc[i].amount >= 0);
            parts += arc[i].amount > 0;
            given[arc[i].good] += arc[i].amount;
            highest = fmax(highest, held[arc[i].holder] += arc[i].amount);
        }
        for (int good = 0; good < GOODS; good++)
            assert_true(fabs(given[good] - goods.amount[good]) < 1e-9);
        assert_true(highest < 1.005 * least_highest_load(&goods));
        assert_true(parts < GOODS + HOLDERS);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_highest_load_is_least_and_few_goods_are_divided),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
