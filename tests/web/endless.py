"""The command line, with searches that never end: one that is gone must have been stopped."""

import sys
import time

from geoseis.cli.main import main
from geoseis.mechanics.slope import analysis


def search(task, *_rest):
    while True:
        task.on_step()
        time.sleep(0.01)


if __name__ == "__main__":
    analysis.search = search
    sys.exit(main(sys.argv[1:]))
