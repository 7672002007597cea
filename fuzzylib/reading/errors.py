"""The one error that reading a file raises."""


class FileError(ValueError):
    """A file cannot be read as a sample. The message names the row, the column and the cause."""
