"""One module for each section of the report, with a function `measure` from a Bench to a Section."""
