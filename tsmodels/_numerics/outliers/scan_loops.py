"""A Kalman filter with known gains, run forwards and backwards.

An error v = y - s[0] moves the state to s[i + 1] + ar[i] s[0] + gains[t, i] v, and is
standardised by scales[t]. Both are zero at a gap. Every loop carries its state in its
arguments, so that a long series can come in pieces. States have a last entry of zero.
"""

from numpy import ndarray

# Arithmetic on subnormal numbers is slow, and the trace of a pulse would linger there.
TINY = 1e-100


def forward(ar: ndarray, gains: ndarray, scales: ndarray, states: ndarray, rows: ndarray) -> None:
    """Replace each of `rows` by its standardised errors."""
    for k in range(rows.shape[0]):
        for t in range(rows.shape[1]):
            head = states[k, 0]
            if abs(head) < TINY:
                head = 0.0
            error = rows[k, t] - head
            rows[k, t] = scales[t] * error
            for i in range(ar.shape[0]):
                states[k, i] = states[k, i + 1] + ar[i] * head + gains[t, i] * error


def backward(ar: ndarray, gains: ndarray, scales: ndarray, states: ndarray, rows: ndarray) -> None:
    """Apply the transpose of `forward` to each of `rows`."""
    for k in range(rows.shape[0]):
        for t in range(rows.shape[1] - 1, -1, -1):
            value, head = scales[t] * rows[k, t], 0.0
            for i in range(ar.shape[0] - 1, -1, -1):
                value += gains[t, i] * states[k, i]
                head += ar[i] * states[k, i]
                if i + 1 < ar.shape[0]:
                    states[k, i + 1] = states[k, i]
            rows[k, t] = value
            states[k, 0] = head - value if abs(head - value) > TINY else 0.0


def lengths(
    ar: ndarray,
    gains: ndarray,
    scales: ndarray,
    rates: ndarray,
    square: ndarray,
    cross: ndarray,
    own: ndarray,
    out: ndarray,
    work: ndarray,
) -> None:
    """The sum of squared standardised errors of rate^k from each row on, for each rate.

    With the state at s and the pattern at x, the sum still to come is the quadratic
    form s' square s - 2 x s' cross + x^2 own. It is carried back from the last row.
    """
    size = ar.shape[0]
    for t in range(out.shape[1] - 1, -1, -1):
        weight = scales[t] * scales[t]
        # The transition is a shift beside the column ar - gain.
        spread, mixed, corner = weight, weight, weight
        for i in range(size):
            by_gain = by_column = 0.0
            for j in range(size):
                by_gain += square[i, j] * gains[t, j]
                by_column += square[i, j] * (ar[j] - gains[t, j])
            work[0, i], work[1, i] = by_gain, by_column
            spread += gains[t, i] * by_gain
            mixed -= gains[t, i] * by_column
            corner += (ar[i] - gains[t, i]) * by_column

        for k in range(rates.shape[0]):
            rate, total, head = rates[k], spread + rates[k] * rates[k] * own[k], mixed
            for i in range(size - 1, -1, -1):
                carried = rate * cross[k, i]
                total -= 2.0 * gains[t, i] * carried
                head += (ar[i] - gains[t, i]) * carried
                cross[k, i + 1] = carried - work[0, i]
            cross[k, 0] = head
            own[k] = out[k, t] = total

        for i in range(size - 1, 0, -1):
            for j in range(1, size):
                square[i, j] = square[i - 1, j - 1]
            square[i, 0] = work[1, i - 1]
        for j in range(1, size):
            square[0, j] = work[1, j - 1]
        square[0, 0] = corner
