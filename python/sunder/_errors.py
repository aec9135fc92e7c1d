"""The command's failures, by its exit codes."""


class SunderError(Exception):
    """The command failed. The message is its own."""


class InputError(SunderError, ValueError):
    """The call or its input is wrong."""
