"""The errors that Comity raises on purpose. Each message names the cause and the place."""


class ComityError(Exception):
    """Something that the user can mend. The command line prints it without a traceback."""


class InputError(ComityError):
    """A file, a line or an argument cannot be used."""


class ModelError(ComityError):
    """A model is missing, damaged or did not answer."""
