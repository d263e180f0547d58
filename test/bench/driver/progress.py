"""Shows what a run is doing, on standard error."""
import shutil
import sys
import time


class Progress:
    """Rewrites one line on a terminal. Elsewhere it writes a line for each topic, so that logs stay short."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.is_terminal = sys.stderr.isatty()
        self.topic = ''

    def elapsed(self) -> str:
        minutes, seconds = divmod(int(time.monotonic() - self.started), 60)
        return f'{minutes}:{seconds:02}'

    def begin(self, topic: str) -> None:
        self.topic = topic
        if not self.is_terminal:
            self.note(f'[{self.elapsed()}] {topic}')

    def step(self, activity: str, done: int, total: int) -> None:
        if self.is_terminal:
            line = f'[{self.elapsed()}] {self.topic}: {activity} {done}/{total}'
            print(f'\r\033[K{line[:shutil.get_terminal_size().columns - 1]}', end='', file=sys.stderr, flush=True)

    def note(self, text: str) -> None:
        print('\r\033[K' * self.is_terminal + text, file=sys.stderr, flush=True)
