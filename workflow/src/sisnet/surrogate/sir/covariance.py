"""One step of the linear-noise equation for the covariance of an SIR outbreak's state."""

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper
from sisnet.surrogate.hidden.process import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.surrogate.sir.rates import LINKS, STATE_SIZE, TINY, Sir

Vector = tuple[float, float, float, float]
Matrix = tuple[Vector, Vector, Vector, Vector]


@inner_helper
def spread_over(
    sir: Sir,
    slopes: tuple[float, float],
    noise: tuple[float, float, float, float, float],
    half: float,
    covariance: Floats,
) -> None:
    """The implicit midpoint rule, which keeps a covariance positive at any step.

    With B = (1 − J h/2)⁻¹ it is V ← (2B − 1) V (2B − 1)ᵀ + h B G Bᵀ.
    """
    births, gained, deaths, lost, squares = noise
    jumps = (
        (births + deaths, births, -births, gained + lost),
        (births, births, -births, gained),
        (-births, -births, births, -gained),
        (gained + lost, gained, -gained, squares),
    )
    by_link, by_node, decay = half * sir.ratio, half * sir.outside, 1 / (1 + half)
    on_node, on_link = half * slopes[0], half * slopes[1]
    # The slopes halfway can be steeper than those that chose the step.
    on_link, on_node = min(on_link, 0.5), max(on_node, -0.2 / (by_link + TINY))
    inverse = 1 / ((1 + by_node) * (1 - on_link) + by_link * on_node)
    solver = by_link, by_node, on_node, on_link, inverse, decay
    old = _row(covariance, 0), _row(covariance, 1), _row(covariance, 2), _row(covariance, 3)
    once = _solve_rows(solver, old)
    twice = _solve_rows(solver, once)
    added = _solve_rows(solver, _solve_rows(solver, jumps))
    for one in range(STATE_SIZE):
        for other in range(one + 1):
            moved = 4 * twice[one][other] - 2 * (once[one][other] + once[other][one])
            covariance[one, other] += moved + 2 * half * added[one][other]
            covariance[other, one] = covariance[one, other]


@inner_helper
def _row(matrix: Floats, row: int) -> Vector:
    return matrix[row, 0], matrix[row, 1], matrix[row, 2], matrix[row, 3]


@inner_helper
def _solve_rows(solver: tuple[float, ...], rows: Matrix) -> Matrix:
    """B times the transpose of a matrix."""
    a, b = _solve(solver, rows[0]), _solve(solver, rows[1])
    c, d = _solve(solver, rows[2]), _solve(solver, rows[3])
    return (
        (a[0], b[0], c[0], d[0]),
        (a[1], b[1], c[1], d[1]),
        (a[2], b[2], c[2], d[2]),
        (a[3], b[3], c[3], d[3]),
    )


@inner_helper
def _solve(solver: tuple[float, ...], vector: Vector) -> Vector:
    by_link, by_node, on_node, on_link, inverse, decay = solver
    susceptible = ((1 - on_link) * vector[SUSCEPTIBLE] - by_link * vector[LINKS]) * inverse
    links = (on_node * vector[SUSCEPTIBLE] + (1 + by_node) * vector[LINKS]) * inverse
    cases = by_link * links + by_node * susceptible
    return (vector[INFECTED] + cases) * decay, vector[NEW_CASES] + cases, susceptible, links
