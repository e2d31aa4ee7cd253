"""The parts of scripts/generate-types."""
