"""The sample world of `--demo`. Each module here with a `@chapter` adds to it."""
