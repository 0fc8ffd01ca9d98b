"""What operands can be, and what each kernel makes of them."""
import os
from typing import Any, NamedTuple, Protocol

from numpy.typing import ArrayLike, NDArray


class Sliceable(Protocol):
    @property
    def shape(self) -> tuple[int, ...]: ...

    @property
    def dtype(self) -> Any: ...

    def __getitem__(self, index: tuple[slice, slice], /) -> Any: ...


Array = NDArray[Any]
Path = str | os.PathLike[str]
Operand = ArrayLike | Path | Sliceable
Memory = int | str | None
Out = Path | Sliceable | None


class Kernel(NamedTuple):
    # Each of these is "general", "symmetric" or "triangular". A second operand is general.
    first: str
    result: str
    # Whether the result starts as a copy of the last operand.
    in_place: bool
    # Multiply-adds over N²M.
    work: float


KERNELS = {"syrk": Kernel("general", "symmetric", False, 1 / 2),
           "syr2k": Kernel("general", "symmetric", False, 1),
           "symm": Kernel("symmetric", "general", False, 1),
           "cholesky": Kernel("symmetric", "triangular", False, 1 / 6),
           "solve": Kernel("triangular", "general", True, 1),
           "trsm": Kernel("triangular", "general", True, 1 / 2),
           "trmm": Kernel("triangular", "general", True, 1 / 2),
           "inverse": Kernel("triangular", "symmetric", True, 1 / 3)}


class Job(NamedTuple):
    """A call whose operands have been checked. Each is a matrix."""
    name: str
    operands: dict[str, Any]
    n: int
    m: int
    dtype: Any
    transpose: bool
    shift: float

    @property
    def kernel(self) -> Kernel:
        return KERNELS[self.name]

    @property
    def shape(self) -> tuple[int, int]:
        return self.n, self.m if self.kernel.result == "general" else self.n

    @property
    def multiply_adds(self) -> float:
        return self.kernel.work * self.n * self.n * self.m

    def is_triangle(self, operand: str) -> bool:
        return operand != "b" and self.kernel.first != "general"
