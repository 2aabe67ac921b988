"""The command line."""

import gc


def run() -> int:
    """The program's entry point."""
    # The libraries live as long as the process: collections need not visit them.
    gc.disable()
    from .main import main

    gc.freeze()
    gc.set_threshold(200_000)  # a batch makes millions of rows, and no cycles
    gc.enable()
    return main()
