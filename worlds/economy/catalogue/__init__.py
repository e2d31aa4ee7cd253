"""Item definitions and classifiers."""
