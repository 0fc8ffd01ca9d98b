// Eigen on matrices of fixed size, by rows and by columns.
#include "../routines.h"

#include <Eigen/Dense>

namespace
{

template <int Rows, int Columns, bool ByColumns>
using Fixed = Eigen::Map<
    Eigen::Matrix<REAL, Rows, Columns,
                  (Rows == 1 || (!ByColumns && Columns > 1)) ? Eigen::RowMajor : Eigen::ColMajor>>;

template <bool ByColumns, bool Lazy>
int call(void (*)(), PeerStorage, REAL *const operand[], REAL *)
{
#if defined(FOR_SYRK)
    const Fixed<N, M, ByColumns> a(operand[0]);
    Fixed<N, N, ByColumns> c(operand[1]);
    if constexpr (Lazy)
        c.template triangularView<Eigen::Lower>() += a.lazyProduct(a.transpose());
    else
        c.template selfadjointView<Eigen::Lower>().rankUpdate(a);
    return 0;
#elif defined(FOR_CHOLESKY)
    // This is what LLT calls, without its copy and its norm.
    Fixed<N, N, ByColumns> a(operand[0]);
    using Factor = Eigen::internal::llt_inplace<REAL, Eigen::Lower>;
    return 1 + static_cast<int>(Lazy ? Factor::unblocked(a) : Factor::blocked(a));
#else
    const Fixed<N, N, ByColumns> l(operand[0]);
    Fixed<N, M, ByColumns> b(operand[1]);
    for (int r = 0; r < (Lazy ? M : 0); r++) {
        l.template triangularView<Eigen::Lower>().solveInPlace(b.col(r));
        l.transpose().template triangularView<Eigen::Upper>().solveInPlace(b.col(r));
    }
    if constexpr (!Lazy) {
        l.template triangularView<Eigen::Lower>().solveInPlace(b);
        l.transpose().template triangularView<Eigen::Upper>().solveInPlace(b);
    }
    return 0;
#endif
}

} // namespace

extern "C" const PeerWay ways[] = {{call<false, true>, {false, false}, nullptr, nullptr},
                                   {call<true, true>, {true, true}, nullptr, nullptr},
                                   {call<true, false>, {true, true}, nullptr, nullptr},
                                   {}};
