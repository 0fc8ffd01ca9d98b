// Two threads share the kernels. Each forms min(i, j) in two ways, and factors it into ones.
#include "chol.h"
#include "designed.h"
#include "gram.h"

#include <future>
#include <vector>

static bool round_trips()
{
    const size_t n = GRAM_N;
    std::vector<double> ones(n * n);
    for (size_t i = 0; i < n * n; i++)
        ones[i] = i % n <= i / n;
    for (int round = 0; round < 20; round++) {
        std::vector<double> k(n * n), other(n * n);
        if (gram(n, 1, ones.data(), n, 0, k.data(), n, nullptr) != 0 ||
            designed(1, ones.data(), n, 1, other.data(), n, nullptr) != 0 || k != other ||
            chol(k.data(), n, nullptr) != 0 || k != ones)
            return false;
    }
    return true;
}

int main()
{
    std::future<bool> other = std::async(std::launch::async, round_trips);
    return round_trips() && other.get() ? 0 : 1;
}
