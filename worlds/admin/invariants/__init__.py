"""What every world that the rules could have made keeps true.

`worldkeep check` and the import of an archive run these. They catch a wrong rule, which the journal would
record as faithfully as a right one.
"""
