"""A line on standard error, for work that takes more than a few seconds."""
import datetime
import sys
import time

QUIET_SECONDS = 2
# A log or a notebook gets whole lines, and fewer of them.
SECONDS_BETWEEN_LINES = 30


class Progress:
    def __init__(self, name: str, multiply_adds: float) -> None:
        self.name, self.total = name, multiply_adds
        self.start = time.monotonic()
        self.due = self.start + QUIET_SECONDS
        self.is_on_screen = False

    def __call__(self, done: float) -> None:
        now = time.monotonic()
        if now < self.due or done <= 0 or sys.stderr is None:
            return
        share = min(done / self.total, 1)
        left = datetime.timedelta(seconds=round((now - self.start) * (1 - share) / share))
        line = f"trigen: {self.name} {share:.0%}, {left} left"
        self.is_on_screen = sys.stderr.isatty()
        self.due = now if self.is_on_screen else now + SECONDS_BETWEEN_LINES
        print(f"\r\033[J{line}" if self.is_on_screen else f"{line}\n", end="", file=sys.stderr,
              flush=True)

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *exception: object) -> None:
        if self.is_on_screen:
            print("\r\033[J", end="", file=sys.stderr, flush=True)
