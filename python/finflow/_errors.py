"""What the functions raise and warn of."""


class Error(RuntimeError):
    """A command failed, for example because the disk is full. The message is that of the program."""

    __module__ = "finflow"
    code = ""
    """Names the kind of error, as in "unknown_key". It is empty if Python itself refused an argument."""
    key = ""
    """The key or the option at fault, if there is one."""


class InputError(Error, ValueError):
    """Something in the input must change. The message names the file, the line, the key and the fix."""

    __module__ = "finflow"


class ResultWarning(UserWarning):
    """A result is missing or in doubt: it has not converged, or a model is used outside its range."""

    __module__ = "finflow"
