"""Each module here that has a `study()` is a benchmark; its docstring says what it measures."""
